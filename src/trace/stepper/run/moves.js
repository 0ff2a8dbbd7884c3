// Where each way of moving through a run leads. src/playground/seek.rs finds the same goals in the
// steps that are not recorded.

import { sizeOf } from './run.js';

/** @import {Span} from './record.js' */
/** @import {Frame, Run} from './run.js' */

/**
 * A kind of step to look for:
 * - `below` leaves fewer than `depth` frames, or as many with fewer than `constructs` in the top one;
 * - `call` enters the body of a function;
 * - `event` does that, gives a call its result, raises an exception or catches one;
 * - `result` gives the call whose lowest frame is at `depth` its result, or leaves that call;
 * - `own` is any step that does not end inside a hidden library call;
 * - `environment` changes the environment on top;
 * - `construct` begins the construct at `span`.
 * @typedef {{kind: 'below', depth: number, constructs: number} | {kind: 'result', depth: number}
 *   | {kind: 'call' | 'event' | 'own' | 'environment'} | {kind: 'construct', span: Span}} Goal
 */

/**
 * The step that gives the construct on top its value.
 * @param {Frame} state
 * @returns {Goal}
 */
export function goalOver({ depth, constructs }) {
  return { kind: 'below', depth, constructs: sizeOf(constructs) };
}

/**
 * The `Return` of the frame on top, or the end of the call on top.
 * @param {Frame} state
 * @param {boolean} ofCall
 * @returns {Goal}
 */
export function goalOut(state, ofCall) {
  if (!ofCall) return { kind: 'below', depth: state.depth, constructs: 0 };
  const call = isReturning(state) ? state.call?.caller : state.call;
  return { kind: 'result', depth: call?.depth ?? 0 };
}

/**
 * Whether the call on top has its result, so that the next step pops its last frame.
 * @param {Frame} state
 */
export function isReturning({ call, depth, constructs, library }) {
  return call?.depth === depth && !constructs && library === null;
}

/** @param {Frame} state */
export function isUnwinding({ constructs }) {
  return constructs?.top.label === 'unwind';
}

/**
 * An exception counts as raised when it comes out of the library, too.
 * @param {Frame} before
 * @param {Frame} after
 */
export function exceptionEvent(before, after) {
  if (!isUnwinding(after)) return isUnwinding(before) ? 'caught' : null;
  return isUnwinding(before) && before.library === null ? null : 'raised';
}

/**
 * The nearest such step of this record after `from`, or before it.
 * @param {Run} run
 * @param {Goal} goal
 * @param {number} from
 * @param {1 | -1} direction
 */
export function search(run, goal, from, direction) {
  const least = Math.max(run.first, run.record.start + 1);
  for (let step = from + direction; least <= step && step <= run.last; step += direction) {
    if (run.isHidden(step)) continue;
    if (isReached(goal, run.stateAfter(step - 1), run.stateAfter(step), step)) return step;
  }
  return null;
}

/**
 * @param {Goal} goal
 * @param {Frame} before
 * @param {Frame} after
 * @param {number} step
 */
function isReached(goal, before, after, step) {
  const entry = before.constructs?.top;
  switch (goal.kind) {
    case 'below':
      if (after.depth !== goal.depth) return after.depth < goal.depth;
      return sizeOf(after.constructs) < goal.constructs;
    case 'call':
      return after.call?.born === step;
    case 'event':
      return after.call?.born === step || isReturning(after) || !!exceptionEvent(before, after);
    case 'result':
      return after.depth < goal.depth || (after.depth === goal.depth && isReturning(after));
    case 'own':
      return true;
    case 'environment':
      if (before.library !== null && after.depth < before.depth) return false;
      return after.depth > 0 && after.scope !== before.scope;
    case 'construct':
      return entry?.label === 'Expr1' && entry.construct.span?.join() === goal.span.join();
  }
}
