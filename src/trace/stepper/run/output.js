// Puts together the last lines that a run has printed.

import { clipped } from '../words.js';

/** @import {Transcript} from './record.js' */
/** @import {Run} from './run.js' */

/** @typedef {{earlier: number, lines: string[], firstNew?: number}} Printed */

const OUTPUT_LINES = 100;
const OUTPUT_CHARACTERS = 10_000;
const OUTPUT_LINE_WIDTH = 2100;

/**
 * @param {Run} run
 * @param {number} step
 * @param {number} since What was printed after this step is new.
 * @returns {Printed}
 */
export function printedBy(run, step, since = step) {
  const pieces = [
    { ...run.record.printed, step: 0 },
    ...run.output.filter((it) => it.step <= step),
  ];
  let [text, newText, earlier, isWhole] = ['', '', 0, true];
  for (const piece of pieces.reverse()) {
    isWhole &&= text.length < OUTPUT_CHARACTERS;
    if (isWhole) text = piece.text + text;
    if (isWhole && piece.step > since) newText = text;
    earlier += piece.earlier + (isWhole ? 0 : lineEndsIn(piece));
    isWhole &&= piece.earlier === 0;
  }
  const printed = printedIn({ earlier, text });
  if (!newText) return printed;
  return {
    ...printed,
    firstNew: printed.lines.length - newText.replace(/\n$/, '').split('\n').length,
  };
}

/** @type {WeakMap<Transcript, number>} */
const countedLineEnds = new WeakMap();

/** @param {Transcript} piece */
function lineEndsIn(piece) {
  const count = countedLineEnds.get(piece) ?? piece.text.split('\n').length - 1;
  countedLineEnds.set(piece, count);
  return count;
}

/**
 * @param {Transcript} transcript
 * @returns {Printed}
 */
export function printedIn({ earlier, text }) {
  const lines = text.split('\n');
  if (lines.at(-1) === '') lines.pop();
  const last = lines.slice(-OUTPUT_LINES).map((line) => clipped(line, OUTPUT_LINE_WIDTH));
  return { earlier: earlier + lines.length - last.length, lines: last };
}
