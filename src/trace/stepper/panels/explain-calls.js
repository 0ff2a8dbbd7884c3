// The sentence for someone who steps call by call. It speaks of records, and not of the stacks.

import { withCode } from '../dom.js';
import { exceptionEvent, isReturning, isUnwinding } from '../run/moves.js';
import { grouped } from '../words.js';
import { bindingsOf, code, say, shown, topOf } from './say.js';

/** @import {Call, Step} from '../run/run.js' */
/** @import {Words} from './say.js' */

/**
 * @param {Step} step
 * @returns {[rule: string, title: string, words: Words]}
 */
export function explainCalls(step) {
  const { after, number } = step;
  const { call } = after;
  if (after.depth === 0) {
    return ['Return', 'Result', say`No call is left. The result is ${topOf(step)}.`];
  }
  const last = step.library?.last ?? step;
  if (isUnwinding(after)) {
    const goes = 'It pops the records above the nearest `try`, so those calls never give a result.';
    return ['Error', 'Raise', say`${topOf(step)} is raised. ${withCode(goes)}`];
  }
  if (exceptionEvent(last.before, after) === 'caught') {
    const catcher = call ? code(call.name) : 'the program';
    return [
      'Return',
      'Catch',
      say`A handler in ${catcher} has caught ${shown(last.taken[0], step)}.`,
    ];
  }
  if (!call) {
    if (step.rule !== 'Start') return ['Start', 'Program', say`No call is under way.`];
    return ['Start', 'Start', say`No function has been called. Step goes from call to call.`];
  }
  const name = code(call.name);
  if (call.born === number) return ['Expr2', 'Call', explainNewRecord(call, step)];
  if (!isReturning(after)) return ['Start', 'In a call', say`The body of ${name} is running.`];
  const receiver = call.caller ? say`${code(call.caller.name)}` : say`the program`;
  return [
    'Return',
    'Return',
    say`${name} has its result, ${topOf(step)}. Record ${grouped(call.level)} is popped next, and the result goes along the dynamic link to ${receiver}.`,
  ];
}

/**
 * @param {Call} call
 * @param {Step} step
 */
function explainNewRecord({ name, caller, replaced, scope, born, level }, step) {
  const hasArguments = scope.born === born && scope.parts.length > 0;
  const called = say`${code(name)}${hasArguments ? say` with ${bindingsOf(step)}` : ''}`;
  const maker = replaced ?? caller;
  const calls = say`${maker ? code(maker.name) : 'The program'} calls ${called}.`;
  if (replaced?.isLibrary) return say`${calls} That is its last act, so it hands over its record.`;
  if (!replaced) return say`${calls} Record ${grouped(level)} is pushed.`;
  return say`${calls} It is a tail call: the caller has nothing left to do, so record ${grouped(level)} is used again.`;
}
