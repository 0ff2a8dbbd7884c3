// Starts the playground, and ties its own buttons to it.

import { connectControls } from '../../src/trace/stepper/controls.js';
import { find, make, part } from '../../src/trace/stepper/dom.js';
import { isOpenEnded } from '../../src/trace/stepper/run/tape.js';
import { grouped } from '../../src/trace/stepper/words.js';
import { offerText, showProblem } from './dialogs.js';
import { connectFiles } from './files.js';
import { Channel } from './library.js';
import { setupIn } from './link.js';
import { Playground } from './playground.js';
import { ProgramList } from './program-list.js';
import { setupFrom } from './setup.js';

/** @type {{texts: Record<string, string>, inOcaml: string[]}} */
const examples = JSON.parse(part('#examples-data').textContent ?? '');
const examplesMenu = find('#examples', HTMLSelectElement);
const playground = new Playground();
const programList = new ProgramList(playground);
const { editor, runs, stepper } = playground;

/** @type {Record<string, () => unknown>} By the button's id. */
const BUTTONS = {
  'show-programs': () => programList.open(),
  new: beginProgram,
  write: () => playground.setWriting(!playground.isWriting),
  'copy-unsaved': () => offerText('Your program', 'Copy it from here, into a file.', editor.text),
  licences: showLicences,
  stop: () => Channel.stopAll(),
  'go-to-parting': () => runs.goToParting(),
  'run-to-cursor': () => runToCursor(false),
  'step-phrase': () => playground.stepPhraseAtCursor(),
};
part('#keys .close').after(' ', Object.assign(make('button', '', 'Licences'), { id: 'licences' }));
for (const [id, action] of Object.entries(BUTTONS)) {
  part(`#${id}`).addEventListener('click', action);
}
connectControls(stepper, (phrase) => playground.choosePhrase(phrase), {
  d: BUTTONS['go-to-parting'],
  r: runToCursor,
  i: BUTTONS.write,
});
connectFiles(playground);
listExamples();
examplesMenu.addEventListener('change', openChosenExample);
Channel.onChange = showActivity;
addEventListener('hashchange', followLink);
// `tristack playground FILE` writes a link's fragment into the page.
const opening = document.querySelector('#opening-data')?.textContent ?? '';
if (!(await followLink()) && !(opening && (await openOnce(opening)))) {
  const [name] = examples.inOcaml;
  const first = setupFrom({ name, text: examples.texts[name] });
  playground.open(playground.keeper.resumed() ?? first);
}

/** Gives whether the address has a link that opens. */
async function followLink() {
  return location.hash.length > 1 && openLink(location.hash.slice(1));
}

/**
 * After a reload the tab has its own program, which may be an edit of this one.
 * @param {string} fragment
 */
async function openOnce(fragment) {
  return !playground.keeper.hasOpened && openLink(fragment, false);
}

/** @param {string} fragment */
async function openLink(fragment, isLink = true) {
  try {
    playground.open(await setupIn(fragment), { isLink });
    return true;
  } catch (error) {
    showProblem('The link does not open', error instanceof Error ? error.message : String(error));
    return false;
  }
}

function showLicences() {
  const text = part('#licences-data').textContent?.replaceAll('\\u003c', '<') ?? '';
  offerText('Licences', 'This page holds the work of others, under these terms.', text);
}

function listExamples() {
  const others = Object.keys(examples.texts).filter((name) => !examples.inOcaml.includes(name));
  for (const [label, names] of Object.entries({ OCaml: examples.inOcaml, More: others })) {
    const group = make('optgroup', '', ...names.map((name) => new Option(name)));
    examplesMenu.append(Object.assign(group, { label }));
  }
}

function openChosenExample() {
  const [name, { rules }] = [examplesMenu.value, playground.setup];
  examplesMenu.selectedIndex = 0;
  playground.open(setupFrom({ name, text: examples.texts[name], rules }), { isLink: true });
}

/** It joins the list at its first edit, so a program that stays empty leaves nothing behind. */
function beginProgram() {
  playground.open(setupFrom({ name: playground.keeper.store.freeName('program.ml') }));
  playground.setWriting(true);
  editor.focus();
}

/** @param {boolean} backward */
function runToCursor(backward) {
  const goal = { kind: /** @type {const} */ ('construct'), span: editor.selection };
  stepper.seek(goal, backward ? -1 : 1, 'step that begins the construct at the cursor');
}

function showActivity() {
  const isBusy = Channel.busy.size > 0;
  const steps = `${grouped(stepper.last)} steps`;
  const isStopped = stepper.tapes.some(isOpenEnded);
  const resting = isStopped ? `Stopped after ${steps}` : '';
  const activity = stepper.isCounting ? `Running: ${steps}` : isBusy ? 'Working…' : resting;
  part('#activity').dataset.busy = String(isBusy);
  part('#activity span').textContent = activity;
  part('#stop').hidden = !isBusy;
}
