// What the three stacks hold after a step, as rows of lines. The table and the figure both show these.

import { framesOf, sizeOf, topmost } from '../run/run.js';
import { textOf, tintOf } from '../values.js';
import { grouped, wordsOfEntry } from '../words.js';

/** @import {Value} from '../run/heap.js' */
/** @import {Entry, Frame, Stack, Step} from '../run/run.js' */

const LINES_IN_TOP_FRAME = 12;
const LINES_IN_LOWER_FRAME = 5;
const BINDINGS_IN_FRAME = 3;
const POPPED_SHOWN = 4;

/**
 * @typedef {object} Line
 * @property {string} classes `entry`, with `pushed` if the step pushed it; `rest` for a count.
 * @property {[tint: string, text: string][]} words
 */

/**
 * @typedef {object} Row
 * @property {number} depth 0 for the result, which is below every frame.
 * @property {boolean} isPushed
 * @property {Line[][]} columns `cstack`, `tempvalstack` and `envstack`, each with its top first.
 */

/**
 * A row for each of the top frames.
 * @param {Step} step
 * @param {number} count
 * @returns {Row[]}
 */
export function rowsOf({ after, change, rule, number }, count) {
  const edited = change.frame && !change.reused ? 1 : 0;
  return (after.below ? framesOf(after, count) : [after]).map((frame, at) => {
    if (frame.library !== null) {
      /** @type {Line} */
      const line = { classes: 'rest', words: [['unset', `in the library: ${frame.library}`]] };
      return { depth: frame.depth, isPushed: false, columns: [[line], [], []] };
    }
    const isPushed = at === 0 && !!change.frame;
    const most = at <= edited ? LINES_IN_TOP_FRAME : LINES_IN_LOWER_FRAME;
    const newConstructs = isPushed ? Infinity : at === edited ? (change.push?.length ?? 0) : 0;
    const gives = (rule === 'Return' && !change.frame) || 'give' in change;
    const newTemps = at !== edited ? 0 : Number(gives) + (change.hold?.length ?? 0);
    const columns = [
      linesOf(frame.constructs, most, newConstructs, entryWords),
      linesOf(frame.temps, most, newTemps, (value) => valueWords(value, number)),
      frame.below ? envLines(frame, number) : [],
    ];
    return { depth: frame.depth, isPushed, columns };
  });
}

/**
 * How many frames lie below the lowest of these rows.
 * @param {Step} step
 * @param {Row[]} rows
 */
export function framesBelow({ after }, rows) {
  let frame = after;
  while (frame.below && frame.depth > (rows.at(-1)?.depth ?? 0)) frame = frame.below;
  while (frame.library !== null && frame.below && frame.below.library !== null) frame = frame.below;
  return Math.max(0, frame.depth - 1);
}

/**
 * @param {Step} step
 * @returns {Line[]}
 */
export function poppedBy({ entry, taken, change, before, rule, number, library }) {
  const then = number - (library?.steps ?? 1);
  const popped = taken.slice(0, POPPED_SHOWN).map((value) => valueWords(value, then));
  if (taken.length > POPPED_SHOWN) popped.push([['unset', '…']]);
  const passed = change.unwinds && before.constructs?.below?.top;
  if (passed) popped.unshift(entryWords(passed));
  else if (entry && !change.unwinds) popped.unshift(entryWords(entry));
  if (rule === 'Return' || change.unwinds === 'frame' || (change.reused && !library)) {
    popped.push([['plain', `frame ${grouped(before.depth)}`]]);
  }
  return popped.map((words) => ({ classes: 'entry', words }));
}

/**
 * @param {Entry} entry
 * @returns {Line['words']}
 */
function entryWords(entry) {
  const { rule, stage, text } = wordsOfEntry(entry);
  return [
    [rule, rule],
    ['plain', ` ${stage}${text}`],
  ];
}

/**
 * @param {Value} value
 * @param {number} step
 * @returns {Line['words']}
 */
function valueWords(value, step) {
  return [[tintOf(value, step), textOf(value, step)]];
}

/**
 * @template T
 * @param {Stack<T>} stack
 * @param {number} most
 * @param {number} fresh How many of the top items the step pushed.
 * @param {(item: T) => Line['words']} wordsOf
 * @returns {Line[]}
 */
function linesOf(stack, most, fresh, wordsOf) {
  const items = topmost(stack, sizeOf(stack) > most ? most - 1 : most);
  const lines = items.map((item, at) => {
    return { classes: at < fresh ? 'entry pushed' : 'entry', words: wordsOf(item) };
  });
  const rest = sizeOf(stack) - items.length;
  if (rest > 0) lines.push({ classes: 'rest', words: [['unset', `… ${grouped(rest)} more`]] });
  return lines;
}

/**
 * The frame's scope, with the first of its own bindings. The diagram has the rest.
 * @param {Frame} frame
 * @param {number} step
 * @returns {Line[]}
 */
function envLines({ scope }, step) {
  const name = `E${scope.number} `;
  if (scope.name && scope.number === 0) {
    return [
      {
        classes: '',
        words: [
          ['scope', name],
          ['unset', scope.name],
        ],
      },
    ];
  }
  /** @type {Line['words'][]} */
  const lines = scope.parts
    .slice(0, BINDINGS_IN_FRAME)
    .map(([bound, value]) => [['plain', `${bound} = `], ...valueWords(value, step)]);
  if (scope.parts.length > BINDINGS_IN_FRAME) lines[BINDINGS_IN_FRAME - 1] = [['unset', '…']];
  if (lines.length === 0) lines.push([['unset', scope.more ? '…' : 'empty']]);
  return lines.map((words, at) => {
    return { classes: '', words: [['scope', at === 0 ? name : ' '.repeat(name.length)], ...words] };
  });
}
