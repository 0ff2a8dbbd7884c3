// Where each way of moving through a run leads.

import { sizeOf } from './run.js';

/** @import {Span} from './record.js' */
/** @import {Frame, Run} from './run.js' */

/** @typedef {{span: Span, steps: number[]}} Place A construct's text, and each `Expr1` of it. */

/**
 * The step that gives the construct on top its value.
 * @param {Run} run
 * @param {number} step
 */
export function stepOver(run, step) {
  const { depth, constructs } = run.stateAfter(step);
  return firstAfter(run, step, (state) => {
    return state.depth === depth
      ? sizeOf(state.constructs) < sizeOf(constructs)
      : state.depth < depth;
  });
}

/**
 * The `Return` of the frame on top.
 * @param {Run} run
 * @param {number} step
 */
export function stepOut(run, step) {
  const { depth } = run.stateAfter(step);
  return firstAfter(run, step, (state) => state.depth < depth);
}

/**
 * The next step that begins the construct, or the previous one. Past an end it goes round.
 * @param {Place} place
 * @param {number} step
 * @param {boolean} backward
 */
export function runTo({ steps }, step, backward) {
  if (backward) return steps.findLast((visit) => visit < step) ?? steps[steps.length - 1];
  return steps.find((visit) => visit > step) ?? steps[0];
}

/**
 * Each construct that the run begins, in the order of the text, an outer one before its parts.
 * @param {Run} run
 */
export function placesOf(run) {
  /** @type {Map<string, Place>} */
  const places = new Map();
  for (let step = Math.max(run.first, run.record.start + 1); step <= run.last; step++) {
    const entry = run.stateAfter(step - 1).constructs?.top;
    if (entry?.label !== 'Expr1') continue;
    const { span } = entry.construct;
    const key = span.join();
    const place = places.get(key) ?? { span, steps: [] };
    place.steps.push(step);
    places.set(key, place);
  }
  return [...places.values()].sort((a, b) => a.span[0] - b.span[0] || b.span[1] - a.span[1]);
}

/**
 * @param {Run} run
 * @param {number} step
 * @param {(state: Frame) => boolean} isReached
 */
function firstAfter(run, step, isReached) {
  while (step < run.last) {
    if (isReached(run.stateAfter(++step))) break;
  }
  return step;
}
