// Which boxes the diagram has after a step: those nearest to the top of the stacks.

import { Box, behindSlot, scopeThatBinds } from '../run/heap.js';
import { framesOf, topmost } from '../run/run.js';
import { isPair, isWrittenInPlace } from '../values.js';

/** @import {Value} from '../run/heap.js' */
/** @import {Step} from '../run/run.js' */

const MOST_UNREACHABLE = 16;

/** The scopes of this many frames are drawn, not counting those that enclose another's. */
const MOST_BRANCHES = 6;
/** Those of lower frames leave the rest of the boxes to the values. */
const SHARE_OF_SCOPES = 0.7;
const FRAMES_SEARCHED = 40;
const ENCLOSING_SCOPES = 12;
const TEMPS_IN_FRAME = 6;

/** Data is followed this far from a name or a stack. A list's tail counts 1, any other part more. */
const DATA_REACH = 5;
const PART_DISTANCE = 1.25;

/**
 * @typedef {object} Choice
 * @property {Set<Box>} boxes
 * @property {Map<Box, Box>} holders For each temporary, the scope of its frame.
 * @property {Map<Box, Box>} contents For a variant, the record that is drawn as a part of its box.
 * @property {Set<Box>} unreachable
 * @property {boolean} isPartial Some reachable boxes are left out.
 */

/**
 * @param {Step} step
 * @param {boolean} withUnreachable
 * @param {number} mostBoxes
 * @returns {Choice}
 */
export function choose(step, withUnreachable, mostBoxes) {
  const { after, number } = step;
  /** @type {Map<Box, number>} With the distance of each through data. The map is the queue too. */
  const chosen = new Map();
  /** @type {Map<Box, Box>} */
  const holders = new Map();

  /** @param {Value} value */
  const add = (value, distance = 0) => {
    if (!needsBox(value) || chosen.has(value) || value.kind === 'unread') return;
    if (chosen.size < mostBoxes && distance <= DATA_REACH) chosen.set(value, distance);
  };
  /** @param {Box | null} scope */
  const addScopes = (scope) => enclosing(scope).forEach((it) => add(it));

  addScopes(after.scope);
  add(lookupOf(step)?.scope ?? null);
  const frames = ownFrames(step, FRAMES_SEARCHED);
  let branches = 1;
  for (const { scope, temps } of frames) {
    // A scope without those that it lies inside would hang from nothing.
    const missing = enclosing(scope).filter((it) => !chosen.has(it)).length;
    if (!chosen.has(scope)) {
      if (++branches > MOST_BRANCHES || chosen.size + missing > SHARE_OF_SCOPES * mostBoxes) break;
      addScopes(scope);
    }
    for (const temp of topmost(temps, TEMPS_IN_FRAME)) {
      const value = behindSlot(temp, number);
      if (value instanceof Box && !holders.has(value)) holders.set(value, scope);
    }
  }
  for (const value of holders.keys()) add(value);
  for (const [box, distance] of chosen) {
    if (box.kind !== 'scope') addScopes(box.envAt(number));
    for (const [at, [, value]] of box.partsAt(number).entries()) {
      const isTail = at === 1 && isPair(box, number);
      const length = recordIn(box) ? 0 : isTail ? 1 : PART_DISTANCE;
      add(value, box.kind === 'scope' ? 0 : distance + length);
    }
  }
  const unreachable = new Set(withUnreachable ? latestUnreachable(step) : []);
  const boxes = new Set([...chosen.keys(), ...unreachable]);
  const isPartial = leavesOut(chosen, step);
  const contents = contentsOf(boxes, holders, number);
  for (const record of contents.values()) boxes.delete(record);
  return { boxes, holders, contents, unreachable, isPartial };
}

/**
 * A scope, and the nearest of those that it lies inside.
 * @param {Box | null} scope
 */
function enclosing(scope) {
  const scopes = [];
  for (; scope && scopes.length < ENCLOSING_SCOPES; scope = scope.env) scopes.push(scope);
  return scopes;
}

/**
 * @param {Value} value
 * @returns {value is Box}
 */
function needsBox(value) {
  return value instanceof Box && !isWrittenInPlace(value);
}

/**
 * @param {Step} step
 * @param {number} count
 */
function ownFrames({ after }, count = Infinity) {
  return after.below ? framesOf(after, count).filter(({ library }) => library === null) : [after];
}

/**
 * Whether a frame or a chosen box leads to a box that is not chosen.
 * @param {Map<Box, unknown>} chosen
 * @param {Step} step
 */
function leavesOut(chosen, step) {
  const { number } = step;
  const isLeftOut = (/** @type {Value} */ value) => needsBox(value) && !chosen.has(value);
  const leadsOut = (/** @type {Box} */ box) =>
    isLeftOut(box.envAt(number)) || box.partsAt(number).some(([, value]) => isLeftOut(value));
  return (
    [...chosen.keys()].some(leadsOut) ||
    ownFrames(step).some(({ scope, temps }) => {
      return isLeftOut(scope) || topmost(temps).some((it) => isLeftOut(behindSlot(it, number)));
    })
  );
}

/**
 * The record that a variant holds, if it holds one.
 * @param {Box} box
 */
function recordIn({ kind, parts }) {
  const content = kind === 'variant' && parts[0][1];
  return content instanceof Box && content.kind === 'record' ? content : null;
}

/**
 * A variant and its record are one node of a tree, unless something else points to the record.
 * @param {Set<Box>} boxes
 * @param {Map<Box, Box>} temporaries
 * @param {number} step
 */
function contentsOf(boxes, temporaries, step) {
  const held = [...boxes].flatMap((box) => box.partsAt(step).map(([, value]) => value));
  /** @type {Map<Box, Box>} */
  const contents = new Map();
  for (const box of boxes) {
    const record = recordIn(box);
    if (!record || !boxes.has(record) || temporaries.has(record)) continue;
    if (held.indexOf(record) === held.lastIndexOf(record)) contents.set(box, record);
  }
  return contents;
}

/**
 * The binding that the step has read, if it has looked up a name.
 * @param {Step} step
 */
export function lookupOf({ entry, after }) {
  if (entry?.label !== 'Expr2' || entry.construct.kind !== 'Den' || entry.construct.isHidden)
    return null;
  const name = entry.construct.name ?? '';
  return { scope: scopeThatBinds(after.scope, name), name };
}

/** @param {Step} step */
function latestUnreachable({ after, number, run }) {
  const roots = [after, ...framesOf(after)].flatMap(({ scope, temps }) => [
    scope,
    ...topmost(temps).map((temp) => behindSlot(temp, number)),
  ]);
  const reached = new Set(roots);
  for (const box of reached) {
    if (!(box instanceof Box)) continue;
    reached.add(box.envAt(number));
    for (const [, value] of box.partsAt(number)) reached.add(value);
  }
  // What is older than the record may be held by a frame that the record leaves out.
  const wasMade = (/** @type {Box} */ box) => run.record.start < box.born && box.born <= number;
  const lost = [...run.heap.boxes.values()].filter(
    (box) =>
      wasMade(box) && !reached.has(box) && needsBox(box) && !['slot', 'unread'].includes(box.kind),
  );
  return lost.sort((a, b) => a.born - b.born).slice(-MOST_UNREACHABLE);
}
