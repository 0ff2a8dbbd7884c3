// The three stacks as a table: a row for each frame, with the top frame and its top entries first.

import { button, make, part } from '../dom.js';
import { saveFigure } from '../figure.js';
import { counted } from '../words.js';
import { framesBelow, poppedBy, rowsOf } from './frames.js';
import { drawStacks } from './stacks-figure.js';

/** @import {Step} from '../run/run.js' */
/** @import {Line, Row} from './frames.js' */

const FRAMES_AT_FIRST = 16;

export class StacksView {
  #pane;
  #body;
  #popped;
  #count = FRAMES_AT_FIRST;
  /** @type {Step | undefined} */
  #step;

  /** @param {HTMLElement} root */
  constructor(root) {
    this.#pane = part('.stacks', root);
    this.#body = part('tbody', this.#pane);
    this.#popped = part('.popped', root);
    part('.save-stacks', root).addEventListener('click', () => {
      if (!this.#step) return;
      saveFigure(drawStacks(this.#step, this.#count), `stacks-${this.#step.number}.svg`);
    });
  }

  /** @param {Step} step */
  show(step) {
    this.#step = step;
    // Scrolling comes first, since after a change it would lay the page out once more.
    this.#pane.scrollTop = 0;
    this.#pane.style.setProperty('--digits', `${String(step.after.depth).length}`);
    this.#drawFrames(step, FRAMES_AT_FIRST);
    // What was popped is on no stack, so it is shown apart, and a stack's first line is its top.
    this.#popped.replaceChildren(...poppedBy(step).map(lineItem));
  }

  /**
   * @param {Step} step
   * @param {number} count
   */
  #drawFrames(step, count) {
    this.#count = count;
    const rows = rowsOf(step, count);
    this.#body.replaceChildren(...rows.map(rowElement));
    const hidden = framesBelow(step, rows);
    if (hidden <= 0) return;
    const cell = make('td', 'rest', `… ${counted(hidden, 'more frame')} `);
    cell.setAttribute('colspan', '4');
    if (rows.length === count)
      cell.append(button('Show more', () => this.#drawFrames(step, 4 * count)));
    this.#body.append(make('tr', '', cell));
  }
}

/** @param {Row} row */
function rowElement({ depth, isPushed, columns }) {
  const number = make('th', 'number', depth > 0 ? String(depth) : make('span', 'unseen', 'result'));
  number.setAttribute('scope', 'row');
  const cells = columns.map((lines) => {
    return make('td', '', lines.length > 0 ? make('ol', '', ...lines.map(lineItem)) : '');
  });
  if (depth === 0) cells[0].append(make('span', 'rest', 'no frame is left'));
  return make('tr', isPushed ? 'frame pushed' : 'frame', number, ...cells);
}

/** @param {Line} line */
function lineItem({ classes, words }) {
  const item = make('li', classes, ...words.map(([tint, text]) => make('code', tint, text)));
  item.title = item.textContent ?? '';
  return item;
}
