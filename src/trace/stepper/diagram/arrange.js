// Finds the arrangement of a diagram that can be drawn largest in the room that there is.

import { arrowsOf } from './arrows.js';
import { choose } from './choose.js';
import { place } from './place.js';
import { shapeOf } from './shapes.js';

/** @import {Box} from '../run/heap.js' */
/** @import {Run, Step} from '../run/run.js' */
/** @import {Choice} from './choose.js' */
/** @import {Shape} from './shapes.js' */

/**
 * @typedef {object} Room
 * @property {number} width In squares, at full size.
 * @property {number} height
 * @property {number} legible The least scale at which the text can be read.
 */

/** A diagram has fewer boxes, if it would otherwise have to be drawn smaller than is legible. */
const MOST_BOXES = [56, 42, 32, 24, 18, 12];

/** The ways to write the boxes, from the fullest to the smallest. */
const DETAILS = [
  { withCode: true, longestName: 64 },
  { withCode: false, longestName: 64 },
  { withCode: false, longestName: 16 },
];

/** The widths to try for the tree, in squares. */
const WIDTHS = [Infinity, 150, 120, 100, 80, 60, 40];

/** The plain arrangement is kept if it can be drawn this large, where 1 is the page's own text. */
const LARGE_ENOUGH = 0.9;

/** Breaking the tree's rows, or each loss of detail, must gain this much. */
const LEAST_GAIN = 1.12;

const LANES = [0, 1, 2, 4, 8];

/**
 * Finding the arrows' ways is slow, and most steps change no box.
 * @type {WeakMap<Run, {looks: unknown[], routed: ReturnType<typeof route>}>}
 */
const lastRouted = new WeakMap();

/**
 * @param {Step} step
 * @param {boolean} withUnreachable
 * @param {Room} room
 */
export function arrange(step, withUnreachable, room) {
  const attempt = (/** @type {number} */ mostBoxes) =>
    largest(choose(step, withUnreachable, mostBoxes), step.number, room);
  let best = attempt(MOST_BOXES[0]);
  for (const most of MOST_BOXES.slice(1)) {
    if (best.scale < room.legible && best.shapes.size > most) best = attempt(most);
  }
  const { choice, shapes, width } = best;
  const looks = [width, ...[...shapes.values()].flatMap((it) => looksOf(it, choice, step.number))];
  const last = lastRouted.get(step.run);
  const isSame =
    last?.looks.length === looks.length && looks.every((it, at) => it === last.looks[at]);
  const routed = isSame ? last.routed : route(choice, shapes, step.number, width);
  lastRouted.set(step.run, { looks, routed });
  return { ...choice, ...routed };
}

/**
 * All that a shape's place and arrows depend on.
 * @param {Shape} shape
 * @param {Choice} choice
 * @param {number} step
 */
function looksOf({ box, fields }, { holders }, step) {
  const written = fields.flatMap(({ left, right, target }) => [left, right, target]);
  return [box, box.envAt(step), holders.get(box), ...written];
}

/**
 * Moves the boxes apart until each arrow has a way of its own.
 * @param {Choice} choice
 * @param {Map<Box, Shape>} shapes
 * @param {number} step
 * @param {number} width
 */
function route({ holders }, shapes, step, width) {
  for (const lanes of LANES) {
    const size = place(shapes, holders, step, { width, lanes });
    const arrows = arrowsOf(shapes, size, step, lanes === LANES.at(-1));
    if (arrows) return { shapes, size, arrows };
  }
  throw new RangeError('there is free space around every box');
}

/**
 * @param {Choice} choice
 * @param {number} step
 * @param {Room} room
 */
function largest(choice, step, room) {
  const { boxes, holders } = choice;
  const candidates = [];
  let previousArea = Infinity;
  for (const [lost, detail] of DETAILS.entries()) {
    const shapes = new Map([...boxes].map((box) => [box, shapeOf(box, choice, step, detail)]));
    // Placing is most of a step's time, so what cannot give a smaller drawing is not tried.
    const area = [...shapes.values()].reduce((sum, it) => sum + it.width * it.height, 0);
    if (area === previousArea) continue;
    previousArea = area;
    let widest = Infinity;
    for (const width of WIDTHS) {
      if (width >= widest && width < Infinity) continue;
      const size = place(shapes, holders, step, { width, lanes: 0 });
      if (width === Infinity) widest = size.width;
      const scale = Math.min(room.width / size.width, room.height / size.height, LARGE_ENOUGH);
      const losses = lost + Number(width < Infinity);
      candidates.push({ choice, shapes, width, scale, merit: scale / LEAST_GAIN ** losses });
    }
  }
  return candidates.reduce((a, b) => (b.merit > a.merit ? b : a));
}
