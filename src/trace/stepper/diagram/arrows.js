// The arrows of a diagram: where each may start, and the way that it takes.

import { Grid, HEADINGS, distance } from './grid.js';

/** @import {Box} from '../run/heap.js' */
/** @import {Start} from './grid.js' */
/** @import {Field, Shape} from './shapes.js' */

/**
 * @typedef {object} Arrow
 * @property {'enclosing' | 'env' | 'holds'} kind
 * @property {Shape} from
 * @property {Shape} to
 * @property {Field | null} field What holds the value, for an arrow that starts with a dot.
 * @property {Start[]} starts
 * @property {[x: number, y: number][]} corners From its tail to its tip, in squares.
 */

const [RIGHT, DOWN, LEFT, UP] = [0, 1, 2, 3];

/**
 * @param {Map<Box, Shape>} shapes
 * @param {{width: number, height: number}} size
 * @param {number} step
 * @param {boolean} mayShare Without it, there are none if two would have to run along each other.
 */
export function arrowsOf(shapes, size, step, mayShare) {
  /** @type {Arrow[]} */
  const arrows = [];
  for (const from of shapes.values()) {
    for (const field of from.fields) {
      const to = field.target && shapes.get(field.target);
      if (!to) continue;
      arrows.push({ kind: 'holds', from, to, field, starts: [exitOf(from, field)], corners: [] });
    }
    const env = from.box.envAt(step);
    const to = env && shapes.get(env);
    if (!to) continue;
    const kind = from.box.kind === 'scope' ? 'enclosing' : 'env';
    arrows.push({ kind, from, to, field: null, starts: exitsAround(from), corners: [] });
  }
  const grid = new Grid(size.width, size.height, [...shapes.values()]);
  for (const { field, starts } of arrows) if (field) grid.reserve(starts[0]);
  // Short arrows go first, so that they are straight and the long ones go round them.
  const length = (/** @type {Arrow} */ { starts, to }) => distance(to, starts[0].x, starts[0].y);
  for (const arrow of arrows.toSorted((a, b) => length(a) - length(b))) {
    const way = grid.connect(arrow.starts, arrow.to, mayShare);
    if (!way) return null;
    arrow.corners = cornersOf(way, arrow.field ? 2 : 0.5);
  }
  return arrows;
}

/**
 * The head of a list and the parts of a tree point down, and everything else to the right.
 * @param {Shape} shape
 * @param {Field} field
 * @returns {Start}
 */
function exitOf({ x, y, width, height }, field) {
  if (field.role === 'head' || field.role === 'part') {
    return { x: x + field.x + (field.width >> 1), y: y + height, heading: DOWN, cost: 0 };
  }
  return { x: x + width, y: y + field.y + 1, heading: RIGHT, cost: 0 };
}

/**
 * An arrow to an environment leaves by the top, near the left, or else by another side.
 * @param {Shape} shape
 * @returns {Start[]}
 */
function exitsAround({ box, x, y, width, height }) {
  const starts = [];
  for (let at = 1; at < width - 1; at++) {
    starts.push({ x: x + at, y: y - 1, heading: UP, cost: at === 2 ? 0 : 1 });
    if (box.kind !== 'scope') starts.push({ x: x + at, y: y + height, heading: DOWN, cost: 2 });
  }
  if (box.kind !== 'scope') {
    for (const row of [0, 2]) starts.push({ x: x - 1, y: y + row, heading: LEFT, cost: row });
  }
  return starts;
}

/**
 * The points at which a way through the middles of squares begins, turns and meets its box.
 * @param {[number, number][]} way
 * @param {number} lead How far behind the first square it begins.
 * @returns {[number, number][]}
 */
function cornersOf(way, lead) {
  const heading = (/** @type {number} */ at) =>
    HEADINGS.findIndex(
      ([x, y]) => way[at][0] + x === way[at + 1][0] && way[at][1] + y === way[at + 1][1],
    );
  /** @type {(at: number, towards: number, back: number) => [number, number]} */
  const point = (at, towards, back) => [
    way[at][0] + 0.5 - back * HEADINGS[towards][0],
    way[at][1] + 0.5 - back * HEADINGS[towards][1],
  ];
  const last = way.length - 1;
  const corners = [point(0, heading(0), lead)];
  for (let at = 1; at < last; at++) {
    if (heading(at) !== heading(at - 1)) corners.push(point(at, 0, 0));
  }
  return [...corners, point(last, heading(last - 1), 0.5)];
}
