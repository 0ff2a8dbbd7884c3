// Gives each box one place for its whole life, so that the diagram holds still from step to step.
//
// Scopes go in one column, each below the scope that encloses it, and values in a second, each beside
// the first binding of it. A place is used again once its box has gone. Lengths are in 16ths of a rem.

import { Box, behindSlot } from './heap.js';

export const HEAD = 24;
export const ROW = 22;
export const SCOPE_GAP = 22;
const VALUE_GAP = 8;
const CODE_LINE = 18;
const MARGIN = 12;

/** Code that is longer than this gets a second line. */
const SHORT_CODE = 16;

/**
 * @typedef {object} Spot
 * @property {number} top
 * @property {number} height
 * @property {number} level How many scopes enclose a scope.
 */

/** @typedef {Map<Box, Spot>} Layout */

/**
 * @param {Box[]} boxes
 * @param {number} first The first step that is shown.
 * @param {boolean} keepsUnreachable
 * @returns {Layout}
 */
export function layOut(boxes, first, keepsUnreachable) {
  const lastShown = (/** @type {Box} */ box) => (keepsUnreachable ? Infinity : box.lastAlive);
  const drawn = boxes.filter(
    (box) => box.kind !== 'slot' && lastShown(box) >= Math.max(first, box.born),
  );
  drawn.sort((a, b) => a.born - b.born);
  /** @type {Layout} */
  const layout = new Map();
  const scopes = drawn.filter((box) => box.kind === 'scope');
  fillColumn(scopes, SCOPE_GAP, lastShown, layout, (scope) => {
    const parent = scope.env && layout.get(scope.env);
    return parent ? parent.top + parent.height : 0;
  });
  const rows = firstBindings(scopes, layout);
  const values = drawn.filter((box) => box.kind !== 'scope');
  fillColumn(values, VALUE_GAP, lastShown, layout, (box) => {
    const row = rows.get(box);
    return row === undefined ? ((box.env && layout.get(box.env))?.top ?? 0) : row - entranceOf(box);
  });
  return layout;
}

/**
 * How far below its top the arrows to a value arrive.
 * @param {Box} box
 */
export function entranceOf(box) {
  return box.kind === 'cell' ? heightOf(box) / 2 : middleOfRow(0);
}

/** @param {number} row */
export function middleOfRow(row) {
  return HEAD + (row + 0.5) * ROW;
}

/** @param {Box} box */
export function codeOfBox(box) {
  return (box.kind === 'closure' ? box.code?.body : box.code?.text) ?? '';
}

/** @param {Box} box */
function heightOf(box) {
  if (box.kind === 'cell') return ROW + 6;
  if (box.kind === 'scope') {
    const rows = box.bindings.length + Number(box.more);
    return rows === 0 ? HEAD + 2 : HEAD + rows * ROW + 4;
  }
  return HEAD + (codeOfBox(box).length > SHORT_CODE ? 2 : 1) * CODE_LINE + 4;
}

/**
 * The height of the first row that binds each value.
 * @param {Box[]} scopes
 * @param {Layout} layout
 */
function firstBindings(scopes, layout) {
  /** @type {Map<Box, number>} */
  const rows = new Map();
  for (const scope of scopes) {
    for (const [row, [, bound]] of scope.bindings.entries()) {
      const value = behindSlot(bound, Infinity);
      if (!(value instanceof Box) || rows.has(value)) continue;
      rows.set(value, (layout.get(scope)?.top ?? 0) + middleOfRow(row));
    }
  }
  return rows;
}

/**
 * Puts each box in the highest gap, at or below the place that it wants, that is free at its birth.
 * @param {Box[]} boxes In the order of their births.
 * @param {number} spacing
 * @param {(box: Box) => number} lastShown
 * @param {Layout} layout
 * @param {(box: Box) => number} wanted
 */
function fillColumn(boxes, spacing, lastShown, layout, wanted) {
  const gaps = new Gaps();
  const leaving = boxes
    .filter((box) => lastShown(box) < Infinity)
    .sort((a, b) => b.lastAlive - a.lastAlive);
  for (const box of boxes) {
    for (let gone; (gone = leaving.at(-1)) && gone.lastAlive < box.born; leaving.pop()) {
      const spot = layout.get(gone);
      if (spot) gaps.free(spot.top, spot.top + spot.height + spacing);
    }
    const height = heightOf(box);
    const level = ((box.env && layout.get(box.env))?.level ?? -1) + 1;
    layout.set(box, { top: gaps.take(wanted(box), height + spacing), height, level });
  }
}

/** The free stretches of a column, from the top down. The last has no end. */
class Gaps {
  #gaps = [{ from: MARGIN, to: Infinity }];

  /**
   * @param {number} highest
   * @param {number} length
   */
  take(highest, length) {
    const at = this.#gaps.findIndex(({ from, to }) => Math.max(from, highest) + length <= to);
    const { from, to } = this.#gaps[at];
    const top = Math.max(from, highest);
    // What is left above is joined to its neighbour again when this box has gone.
    const rest = [
      { from, to: top },
      { from: top + length, to },
    ];
    this.#gaps.splice(at, 1, ...rest.filter((gap) => gap.from < gap.to));
    return top;
  }

  /**
   * @param {number} from
   * @param {number} to
   */
  free(from, to) {
    let at = this.#gaps.findIndex((gap) => gap.from >= to);
    if (this.#gaps[at].from === to) to = this.#gaps.splice(at, 1)[0].to;
    if (this.#gaps[at - 1]?.to === from) from = this.#gaps.splice(--at, 1)[0].from;
    this.#gaps.splice(at, 0, { from, to });
  }
}
