// Where the stepper gets its steps from.

import { printedBy } from './output.js';

/** @import {Goal} from './moves.js' */
/** @import {Printed} from './output.js' */
/** @import {Outcome} from './record.js' */
/** @import {Run} from './run.js' */

/**
 * All the steps of one run. Only some of them need be at hand.
 * @typedef {object} Tape
 * @property {number} first
 * @property {number} last The last step that is known so far.
 * @property {boolean} canGrow Later steps can be had, if the run has any.
 * @property {boolean} isCounting They are being looked for.
 * @property {{outcome: Outcome, printed: Printed} | undefined} ending If `last` is the run's end.
 * @property {number[]} depths The number of frames, at even distances from `first` to `last`.
 * @property {number} greatestDepth
 * @property {(step: number) => Run | undefined} loaded A record that has the step, if one is at hand.
 * @property {(step: number) => Promise<unknown>} load Brings one to hand, unless that is stopped.
 * @property {(goal: Goal, from: number, direction: 1 | -1) => Promise<number | null>} seek
 *   Looks through the steps that are not at hand.
 * @property {() => void} stopSeeking
 */

/** A longer run is plotted as the greatest depth in each of this many stretches. */
const BARS = 1000;

/**
 * The tape of a run that is recorded whole.
 * @param {Run} run
 * @returns {Tape}
 */
export function wholeTape(run) {
  const { first, last } = run;
  const states = last - first + 1;
  const depths = Array.from({ length: Math.min(states, BARS) }, () => 0);
  for (let at = 0; at < states; at++) {
    const bar = Math.floor((at * depths.length) / states);
    depths[bar] = Math.max(depths[bar], run.stateAfter(first + at).depth);
  }
  const extent = { first, last, depths, greatestDepth: Math.max(...depths) };
  const { outcome } = run.record;
  return {
    ...extent,
    canGrow: false,
    isCounting: false,
    ending: run.isFinal ? { outcome, printed: printedBy(run, last) } : undefined,
    loaded: () => run,
    load: async () => {},
    seek: async () => null,
    stopSeeking: () => {},
  };
}

/**
 * Whether the run may go on after the last step that is known.
 * @param {Tape} tape
 */
export function isOpenEnded({ canGrow, ending }) {
  return canGrow && !ending;
}
