// How a `match` or a `try` goes through its arms.

import { make } from '../dom.js';
import { counted } from '../words.js';
import { bindingsOf, code, newFrame, nextOf, say, shown } from './say.js';

/** @import {Value} from '../run/heap.js' */
/** @import {Construct} from '../run/record.js' */
/** @import {Step} from '../run/run.js' */
/** @import {Words} from './say.js' */

const MISFITS_SHOWN = 4;

/**
 * The arms that the step has tried in vain, the one that fits, and what that binds.
 * @param {Step} step
 * @param {Construct} construct
 * @param {Value} subject
 * @param {{from?: number, wasRaised?: boolean}} trial From which arm on it has tried, and which kind.
 * @returns {Words}
 */
export function explainArms(step, { arms = [] }, subject, { from = 0, wasRaised = false } = {}) {
  const { arm: at = arms.length } = step.change;
  const { scope } = step.after;
  const misfits = arms.slice(from, at).filter(({ isHandler }) => isHandler === wasRaised);
  const marks = misfits.slice(-MISFITS_SHOWN).map(({ pattern }) => mark('misfit', `✗ ${pattern}`));
  const earlier = misfits.length - marks.length;
  if (earlier > 0) marks.unshift(mark('misfit', `✗ ${counted(earlier, 'arm')}`));
  const value = shown(subject, step);
  const tried = say`${value} is tried: ${marks.flatMap((it) => [it, ' '])}`;
  if (step.change.arm === undefined) return say`${tried}No arm fits, so the exception goes on.`;
  const arm = arms[at];
  if (!arm && step.after.constructs?.top.construct.text.includes('Match_failure')) {
    return say`${tried}No arm fits, so ${code('Match_failure')} is raised next.`;
  }
  const fits = say`${tried}${mark('fit', `✓ ${arm?.pattern ?? `arm ${at + 1}`}`)}`;
  const binds = scope.born === step.number ? say` binds ${bindingsOf(step)} in ${scope}` : '';
  if (arm?.guard) return say`${fits}${binds}. Its guard ${code(arm.guard)} is evaluated next.`;
  return say`${fits}${binds}. ${newFrame(step)} evaluates ${nextOf(step)}.`;
}

/**
 * @param {Step} step
 * @param {Construct} construct
 */
export function explainGuard(step, construct) {
  const [guard, , subject] = step.taken;
  if (guard === 'true') {
    return say`The guard holds, so this arm is chosen. ${newFrame(step)} evaluates ${nextOf(step)}.`;
  }
  const failed = step.run.armOfGuard(step.before);
  const wasRaised = construct.arms?.[failed]?.isHandler;
  const rest = explainArms(step, construct, subject, { from: failed + 1, wasRaised });
  return say`The guard is false, so the later arms get their turn. ${rest}`;
}

/**
 * @param {string} kind
 * @param {string} text
 */
function mark(kind, text) {
  return make('code', `arm ${kind}`, text);
}
