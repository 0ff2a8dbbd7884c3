// Opening a file, saving one, and copying a link.

import { download, find, isConfined, notify, part } from '../../src/trace/stepper/dom.js';
import { offerText, showProblem } from './dialogs.js';
import { Channel } from './library.js';
import { MAX_PROGRAM_BYTES } from './link.js';
import { setupFrom } from './setup.js';

/** @import {Reply} from './library.js' */
/** @import {Playground} from './playground.js' */

const decoder = new Channel();

/** @param {Playground} playground */
export function connectFiles(playground) {
  const chooser = find('#file', HTMLInputElement);
  part('#open').addEventListener('click', () => chooser.click());
  part('#save').addEventListener('click', () => save(playground));
  part('#link').addEventListener('click', () => copyLink(playground));
  chooser.addEventListener('change', async () => {
    await open(chooser.files?.[0], playground);
    chooser.value = '';
  });
  for (const type of /** @type {const} */ (['dragover', 'drop'])) {
    // It comes before the editor, which would paste the file into the program that it holds.
    addEventListener(type, (event) => onDrag(event, playground), true);
  }
}

/**
 * @param {DragEvent} event
 * @param {Playground} playground
 */
function onDrag(event, playground) {
  if (!event.dataTransfer?.types.includes('Files')) return;
  event.preventDefault();
  event.stopPropagation();
  if (event.type !== 'drop') return;
  const { files } = event.dataTransfer;
  if (files.length > 1) notify(`One file opens at a time, so this is ${files[0].name}.`);
  open(files[0], playground);
}

/**
 * @param {File | undefined} file
 * @param {Playground} playground
 */
async function open(file, playground) {
  if (!file) return;
  const refuse = (/** @type {string} */ why) => showProblem('The file does not open', why);
  if (file.size > MAX_PROGRAM_BYTES) return refuse(`${file.name} is larger than 1 MB.`);
  const buffer = await file.arrayBuffer().catch(() => null);
  if (!buffer) return refuse(`${file.name} cannot be read. Perhaps it is a folder.`);
  const bytes = [...new Uint8Array(buffer)];
  /** @type {Reply<{text: string}>} */
  const reply = await decoder.ask({ ask: 'decode', name: file.name, bytes });
  if (reply?.failure) return refuse(reply.failure.message);
  // A notebook is opened as the text of its code cells, and must not be saved over itself.
  const name = file.name.replace(/\.ipynb$/i, '.ml');
  const lineEnd = name === file.name && bytes.includes(13) && bytes.includes(10) ? '\r\n' : '\n';
  const { rules } = playground.setup;
  if (reply) playground.open(setupFrom({ name, text: reply.text, lineEnd, rules }));
}

/** @param {Playground} playground */
function save({ setup: { name, text, lineEnd } }) {
  download(name, 'application/octet-stream', text.replaceAll('\n', lineEnd));
  if (!isConfined()) return;
  const why = 'The site that shows this page may forbid saving, and the page cannot tell.';
  offerText('Was the file saved?', `${why} If you got no file, copy the text from here.`, text);
}

/** @param {Playground} playground */
async function copyLink(playground) {
  const link = await playground.link();
  if (!/^(https?|file):/.test(link)) {
    const why = 'This page is written into another one, and has no address of its own.';
    const fragment = link.slice(link.indexOf('#'));
    return offerText('The link', `${why} Add this to the address of a playground.`, fragment);
  }
  try {
    await navigator.clipboard.writeText(link);
    notify('The link is copied. It holds the program, its input, the rules and the step.');
  } catch {
    offerText('The link', 'The browser does not let this page copy it. Copy it from here.', link);
  }
}
