// The three stacks: a row for each frame that is in view, the top frame and its top entries first.

import { find, make, remPixels, whenViewChanges } from './dom.js';
import { framesOf, sizeOf, topmost } from './run.js';
import { counted, grouped, nameOf, valueElement } from './words.js';

/** @import {Entry, Frame, Run, Stack, Step} from './run.js' */

/** In `rem`, as the styles have them. */
const LINE = 1.6;
const ROW_PADDING = 0.6;

const LINES_IN_TOP_FRAME = 12;
const LINES_IN_LOWER_FRAME = 5;
const POPPED_SHOWN = 4;

/**
 * A frame, with what the step did to it.
 * @typedef {object} Row
 * @property {Frame} frame
 * @property {'' | 'pushed' | 'popped'} fate
 * @property {Step | null} edit The step, if it popped from this frame's own stacks.
 * @property {number} newConstructs
 * @property {number} newTemps
 */

export class StacksView {
  #pane = find('stacks', HTMLElement);
  #list = find('frames', HTMLElement);
  /** @type {Row[]} */
  #rows = [];
  #step = 0;

  constructor() {
    whenViewChanges(this.#pane, () => this.#draw());
  }

  /** @param {Run} run */
  load(run) {
    find('stacks-panel', HTMLElement).style.setProperty(
      '--digits',
      `${String(run.maxDepth).length}`,
    );
  }

  /** @param {Step} step */
  show(step) {
    this.#rows = rowsOf(step);
    this.#step = step.number;
    this.#pane.scrollTop = 0;
    this.#draw();
  }

  #draw() {
    const [from, to] = [0, this.#pane.clientHeight].map(
      (y) => (this.#pane.scrollTop + y) / remPixels(),
    );
    const drawn = [];
    let top = 0;
    for (const [at, row] of this.#rows.entries()) {
      const most = at === 0 || row.edit ? LINES_IN_TOP_FRAME : LINES_IN_LOWER_FRAME;
      const height = linesOf(row, most) * LINE + ROW_PADDING;
      if (top + height > from && top < to) {
        const element = row.frame.below
          ? frameElement(row, most, this.#step)
          : floorElement(row, this.#step);
        Object.assign(element.style, { top: `${top}rem`, height: `${height}rem` });
        drawn.push(element);
      }
      top += height;
    }
    this.#list.style.height = `${top}rem`;
    this.#list.replaceChildren(...drawn);
  }
}

/** @param {Step} step */
function rowsOf(step) {
  const { before, after, change, rule } = step;
  const frames = framesOf(after).filter((frame) => frame.depth > 0 || frame === after);
  const rows = frames.map((frame) => rowOf(frame, ''));
  if (rule === 'Return') {
    rows[0].newTemps = 1;
    rows.unshift(rowOf(before, 'popped'));
  } else if (rule !== 'Start') {
    if (change.reused)
      rows.splice(1, 0, rowOf({ ...before, constructs: null, temps: null }, 'popped'));
    if (change.frame) Object.assign(rows[0], { fate: 'pushed', newConstructs: Infinity });
    const [newConstructs, newTemps] = [change.push?.length ?? 0, change.give === undefined ? 0 : 1];
    Object.assign(rows[change.frame ? 1 : 0], { edit: step, newConstructs, newTemps });
  }
  return rows;
}

/**
 * @param {Frame} frame
 * @param {Row['fate']} fate
 * @returns {Row}
 */
function rowOf(frame, fate) {
  return { frame, fate, edit: null, newConstructs: 0, newTemps: 0 };
}

/**
 * @param {Row} row
 * @param {number} most
 */
function linesOf({ frame, edit }, most) {
  const constructs = Math.min(sizeOf(frame.constructs), most) + (edit ? 1 : 0);
  const temps =
    Math.min(sizeOf(frame.temps), most) + Math.min(edit?.taken.length ?? 0, POPPED_SHOWN);
  return Math.max(constructs, temps, 1 + Math.min(frame.scope.bindings.length - 1, 2), 1);
}

/**
 * @param {Row} row
 * @param {number} most
 * @param {number} step
 */
function frameElement({ frame, fate, edit, newConstructs, newTemps }, most, step) {
  const [entry, taken] = [
    edit?.entry ? [edit.entry] : [],
    edit?.taken.slice(0, POPPED_SHOWN) ?? [],
  ];
  const constructs = column(frame.constructs, most, newConstructs, entry, entryElement);
  const temps = column(frame.temps, most, newTemps, taken, (value, wasPopped) => {
    return valueElement(value, wasPopped ? step - 1 : step);
  });
  const number = make('div', 'number', String(frame.depth));
  return make('div', `row frame ${fate}`, number, constructs, temps, envElement(frame, step));
}

/**
 * What is below the lowest frame: the result, or frames that the record leaves out.
 * @param {Row} row
 * @param {number} step
 */
function floorElement({ frame }, step) {
  const note = frame.depth > 0 ? `… ${counted(frame.depth, 'more frame')}` : 'no frame is left';
  const temps = column(frame.temps, 1, 1, [], (value) => valueElement(value, step));
  return make('div', 'row floor', make('div', 'number'), make('div', 'rest', note), temps);
}

/**
 * What was popped, and then the top of the stack.
 * @template T
 * @param {Stack<T>} stack
 * @param {number} most
 * @param {number} fresh How many of the top items the step pushed.
 * @param {T[]} popped
 * @param {(item: T, wasPopped: boolean) => Node} draw
 */
function column(stack, most, fresh, popped, draw) {
  const items = topmost(stack, sizeOf(stack) > most ? most - 1 : most);
  const lines = [
    ...popped.map((item) => make('div', 'entry popped', draw(item, true))),
    ...items.map((item, at) =>
      make('div', at < fresh ? 'entry pushed' : 'entry', draw(item, false)),
    ),
  ];
  const rest = sizeOf(stack) - items.length;
  if (rest > 0) lines.push(make('div', 'rest', `… ${grouped(rest)} more`));
  for (const line of lines) line.title = line.textContent ?? '';
  return make('div', 'column', ...lines);
}

/** @param {Entry} entry */
function entryElement({ label, construct }) {
  const rule = label === 'Expr1' ? 'Expr1' : 'Expr2';
  const stage = label === rule ? '' : make('i', '', `${label} `);
  return make('code', '', make('b', rule, rule), ' ', stage, construct.text);
}

/**
 * The frame's scope, with the first of its own bindings. The diagram has the rest.
 * @param {Frame} frame
 * @param {number} step
 */
function envElement({ scope }, step) {
  const lines = scope.bindings.slice(0, 3).map(([name, value]) => {
    return make('div', '', make('code', '', `${name} = `), valueElement(value, step));
  });
  if (scope.bindings.length > 3) lines[2] = make('div', 'rest', '…');
  if (scope.number === 0) lines.push(make('div', 'rest', 'empty'));
  return make('div', 'env', make('code', 'scope', nameOf(scope)), make('div', 'column', ...lines));
}
