// The sentences for the rules that only OCaml needs.

import { Box } from '../run/heap.js';
import { isUnwinding } from '../run/moves.js';
import { counted, grouped } from '../words.js';
import { explainArms } from './explain-arms.js';
import { bindingsOf, code, codeOf, newFrame, nextOf, say, shown, topOf } from './say.js';

/** @import {Construct} from '../run/record.js' */
/** @import {Step} from '../run/run.js' */
/** @import {Words} from './say.js' */

/**
 * @param {Step} step
 * @param {NonNullable<Step['library']>} library
 */
export function explainLibrary(step, { name, steps, last }) {
  const { after, rule, run, number } = step;
  const callee = name === 'the library' ? 'The library' : say`The library's ${code(name)}`;
  const back = rule === 'Return' ? say` gets ${shown(step.taken[0], step)} back, and` : '';
  const count = steps ? say` That is ${counted(steps, 'step')} of the machine, shown as one.` : '';
  if (run.isHidden(number) || after.library !== null) return say`${callee} is running.`;
  if (isUnwinding(after)) {
    if (isUnwinding(step.before)) return say`The exception passes through ${code(name)}.${count}`;
    return say`${callee}${back} raises ${topOf(step)}.${count}`;
  }
  if (after.call?.born === number) {
    const given = after.scope.parts.length > 0 ? say` with ${bindingsOf(step)}` : '';
    return say`${callee}${back} calls your ${code(after.call.name)}${given}, in ${after.scope}.${count}`;
  }
  if (last.change.frame) return say`${callee} needs the argument ${nextOf(step)} now.${count}`;
  return say`${callee}${back} gives ${topOf(step)}.${count}`;
}

/**
 * A step that has begun to raise an exception.
 * @param {Step} step
 * @param {Construct} construct
 */
export function explainRaise(step, construct) {
  const how = construct.kind === 'Raise' ? '' : say`${codeOf(construct)} fails. `;
  return say`${how}${topOf(step)} is raised. It will pop constructs and frames until it meets a ${code('try')}.`;
}

/** @param {Step} step */
export function explainUnwinding(step) {
  const { before, change, taken } = step;
  const [exception, passed] = [shown(taken[0], step), before.constructs?.below?.top];
  if (!passed) {
    return say`Frame ${grouped(before.depth)} has no handler. ${exception} pops it, and goes on down.`;
  }
  if (passed.label !== 'Expr2' || passed.construct.kind !== 'Try') {
    return say`${codeOf(passed.construct)} is no handler. ${exception} pops it, so it never gets a value.`;
  }
  const arms = explainArms(step, passed.construct, taken[0], { wasRaised: true });
  return say`The exception has reached ${change.frame ? 'its' : 'a'} handler. ${arms}`;
}

/**
 * A call that does more, or less, than give each parameter an argument.
 * @param {Step} step
 * @returns {Words | undefined}
 */
export function explainCurrying(step) {
  const { change, after } = step;
  const stage = change.push?.[0][0];
  if (stage === 'argument') {
    return say`The library takes only values. So the call waits, until an argument has been evaluated.`;
  }
  if (stage === 'rest') {
    return say`There are more arguments than parameters. The first make ${after.scope}, with ${bindingsOf(step)}. The others wait for the function that this call gives.`;
  }
  if (change.frame) return undefined;
  const partial = after.temps?.top;
  const [callee, ...given] = partial instanceof Box ? partial.parts.map(([, part]) => part) : [];
  const wanted = callee instanceof Box && callee.code?.params?.length;
  const has = wanted ? `${given.length} of its ${wanted} arguments` : 'only some of its arguments';
  return say`The function has ${has}, so its body does not run yet. The partial application ${topOf(step)} keeps what it has, and waits for the rest.`;
}

/** @param {Step} step */
export function explainFor(step) {
  if (!step.change.frame)
    return say`No number is left, so the loop ends. Its value is ${topOf(step)}.`;
  const lead = step.entry?.label === 'count' ? 'The body has finished.' : 'The bounds are known.';
  const names = step.after.scope.born === step.number ? say`, with ${bindingsOf(step)}` : '';
  return say`${lead} ${newFrame(step)} evaluates the body${names}. That number and the last wait on tempvalstack.`;
}

/**
 * @param {Step} step
 * @param {Construct} construct
 */
export function explainEndOfTry(step, construct) {
  if (step.change.frame) {
    return say`Nothing was raised. ${explainArms(step, construct, step.taken[0])}`;
  }
  return say`Nothing was raised, so the handler is popped. ${topOf(step)} is the value of the ${code('try')}.`;
}

/**
 * @param {Step} step
 * @param {Construct} construct
 */
export function explainData(step, { kind, isRecord }) {
  const value = topOf(step);
  if (step.taken.length === 0) return say`${value} has no parts, so it is a value already.`;
  const noun =
    { Tuple: 'the tuple ', Array: 'the array ' }[kind] ?? (isRecord ? 'the record ' : '');
  return say`Each part has its value. They are popped, and ${noun}${value} is pushed.`;
}
