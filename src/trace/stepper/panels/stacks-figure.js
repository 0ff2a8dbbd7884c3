// The three stacks after one step, as an SVG drawing.

import { makeSvg } from '../dom.js';
import { columnsOf, counted } from '../words.js';
import { framesBelow, poppedBy, rowsOf } from './frames.js';

/** @import {Step} from '../run/run.js' */
/** @import {Line} from './frames.js' */

const [CHARACTER, LINE, PADDING] = [8, 26, 6];

/**
 * @param {Step} step
 * @param {number} count How many frames the table on the page shows.
 */
export function drawStacks(step, count) {
  const rows = rowsOf(step, count);
  /** @type {(text: string) => Line[]} */
  const note = (text) => [{ classes: '', words: [['heading', text]] }];
  const table = [
    ['frame', 'cstack', 'tempvalstack', 'envstack'].map(note),
    ...rows.map(({ depth, columns }) => [note(depth > 0 ? String(depth) : ''), ...columns]),
  ];
  const hidden = framesBelow(step, rows);
  if (hidden > 0) table.push([note('…'), note(counted(hidden, 'more frame')), [], []]);
  const popped = poppedBy(step).map((line) => ({ ...line, classes: 'entry gone' }));
  if (popped.length > 0) table.push([note('popped'), popped, [], []]);

  const length = (/** @type {Line} */ { words }) =>
    columnsOf(words.map(([, text]) => text).join(''));
  const widths = table[0].map((_, column) => {
    return CHARACTER * Math.max(...table.flatMap((row) => row[column].map(length))) + 2 * PADDING;
  });
  const width = widths.reduce((sum, next) => sum + next + PADDING, PADDING);
  const svg = makeSvg('svg', { class: 'figure' });
  let top = 0;
  for (const row of table) {
    let left = PADDING;
    for (const [column, lines] of row.entries()) {
      for (const [at, line] of lines.entries()) {
        svg.append(lineElement(line, left, top + PADDING + at * LINE, widths[column]));
      }
      left += widths[column] + PADDING;
    }
    top += Math.max(...row.map((lines) => lines.length)) * LINE + 2 * PADDING;
    svg.append(makeSvg('path', { class: 'rule-line', d: `M0 ${top - 1}h${width}` }));
  }
  const size = { viewBox: `0 0 ${width} ${top}`, width, height: top };
  for (const [name, value] of Object.entries(size)) svg.setAttribute(name, String(value));
  return svg;
}

/**
 * @param {Line} line
 * @param {number} x
 * @param {number} y
 * @param {number} width
 */
function lineElement({ classes, words }, x, y, width) {
  const element = makeSvg('g', { class: classes });
  if (classes.startsWith('entry')) {
    element.append(makeSvg('rect', { x, y, width, height: LINE - 3, rx: 4 }));
  }
  let left = x + PADDING;
  for (const [tint, text] of words) {
    const indent = CHARACTER * (text.length - text.trimStart().length);
    element.append(makeSvg('text', { class: tint, x: left + indent, y: y + 16 }, text.trim()));
    left += CHARACTER * columnsOf(text);
  }
  return element;
}
