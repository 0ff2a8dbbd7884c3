// A link holds the program, the rules and the step in its fragment. docs/trace-reference.md gives
// the format. Links are kept in slides and mails for years, so each version must go on opening.

import { rulesFrom } from './rules.js';
import { setupFrom } from './setup.js';

/** @import {Rules} from '../../src/trace/stepper/run/record.js' */
/** @import {Setup} from './setup.js' */

/** The last is the one that is written. Each adds fields to the one before. */
const VERSIONS = ['1', '2'];

/** A short link can unpack to any size, so unpacking stops here. A file has the same limit. */
export const MAX_PROGRAM_BYTES = 1_000_000;

/** @type {Record<keyof Rules, string>} */
const FIELDS = { scope: 'scope', passing: 'passing', order: 'order', tailCalls: 'tail-calls' };
const RUN_SUFFIXES = ['', '2'];

/**
 * @param {Setup} setup
 * @param {{program: string, input: string}} packed From `packTexts`.
 */
export function fragmentOf(setup, packed) {
  const { name, notation, isGuessed, println, rules, phrase, step, entersLibrary, tab } = setup;
  const fields = new URLSearchParams({ v: VERSIONS[VERSIONS.length - 1], name });
  if (notation) fields.set('notation', notation);
  if (notation && isGuessed) fields.set('guessed', '1');
  if (println === 'whole') fields.set('println', println);
  const defaults = rulesFrom(() => undefined);
  for (const [run, chosen] of rules.entries()) {
    for (const rule of /** @type {(keyof Rules)[]} */ (Object.keys(FIELDS))) {
      if (chosen[rule] !== defaults[rule])
        fields.set(FIELDS[rule] + RUN_SUFFIXES[run], chosen[rule]);
    }
  }
  if (rules.length > 1) fields.set('runs', '2');
  if (phrase !== null) fields.set('phrase', String(phrase + 1));
  fields.set('step', String(step));
  if (entersLibrary) fields.set('library', 'enter');
  if (tab && tab !== 'diagram') fields.set('tab', tab);
  if (packed.input) fields.set('input', packed.input);
  fields.set('program', packed.program);
  return fields.toString();
}

/**
 * @param {string} fragment Without its `#`.
 * @returns {Promise<Setup>} It fails with an error that says what is wrong with the link.
 */
export async function setupIn(fragment) {
  const fields = new URLSearchParams(fragment);
  const [version, program] = [fields.get('v'), fields.get('program')];
  if (version !== null && !VERSIONS.includes(version)) {
    throw new Error('This link needs a newer playground than this one.');
  }
  if (version === null || program === null) throw new Error('This link holds no program.');
  const count = (/** @type {string} */ name) =>
    Math.max(0, parseInt(fields.get(name) ?? '', 10) || 0);
  const suffixes = RUN_SUFFIXES.slice(0, count('runs') === 2 ? 2 : 1);
  // In version 1 these names meant nothing.
  const added = version === '1' ? new URLSearchParams() : fields;
  const input = added.get('input');
  return setupFrom({
    name: fields.get('name'),
    text: await unpack(program),
    input: input && (await unpack(input)),
    notation: added.get('notation'),
    isGuessed: added.get('guessed') === '1',
    println: fields.get('println'),
    rules: suffixes.map((suffix) => rulesFrom((rule) => fields.get(FIELDS[rule] + suffix))),
    phrase: fields.has('phrase') ? count('phrase') - 1 : null,
    step: count('step'),
    entersLibrary: added.get('library') === 'enter',
    tab: added.get('tab') ?? 'diagram',
  });
}

/** @param {Setup} setup */
export async function packTexts({ text, input }) {
  return { program: await pack(text), input: input && (await pack(input)) };
}

/**
 * The text's UTF-8, compressed in the zlib format, in the base 64 of URLs.
 * @param {string} text
 */
async function pack(text) {
  const stream = new Blob([text]).stream().pipeThrough(new CompressionStream('deflate'));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
  return base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

/** @param {string} packed */
async function unpack(packed) {
  const chunks = [];
  let size = 0;
  try {
    const binary = atob(packed.replaceAll('-', '+').replaceAll('_', '/'));
    const bytes = new Blob([Uint8Array.from(binary, (c) => c.charCodeAt(0))]);
    const reader = bytes.stream().pipeThrough(new DecompressionStream('deflate')).getReader();
    for (let chunk; size <= MAX_PROGRAM_BYTES && (chunk = (await reader.read()).value);) {
      chunks.push(chunk);
      size += chunk.length;
    }
  } catch {
    throw new Error('This link is damaged. Perhaps a part of it was lost when it was copied.');
  }
  if (size > MAX_PROGRAM_BYTES) throw new Error('The program in this link is larger than 1 MB.');
  return new Blob(chunks).text();
}
