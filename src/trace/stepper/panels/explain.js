// Two short sentences for each step: why the rule fired, and what it did.

import { Box, scopeThatBinds } from '../run/heap.js';
import { isUnwinding } from '../run/moves.js';
import { counted, grouped } from '../words.js';
import { explainArms, explainGuard } from './explain-arms.js';
import {
  explainCurrying,
  explainData,
  explainEndOfTry,
  explainFor,
  explainLibrary,
  explainRaise,
  explainUnwinding,
} from './explain-ocaml.js';
import { bindingsOf, code, codeOf, namesOf, newFrame, nextOf, say, shown, topOf } from './say.js';

/** @import {Construct} from '../run/record.js' */
/** @import {Step} from '../run/run.js' */
/** @import {Words} from './say.js' */

/** @param {Step} step */
export function titleOf({ rule, entry, library }) {
  if (library) return 'Library';
  if (!entry) return rule;
  if (entry.label === 'unwind') return `${rule} Raise`;
  const isForcing = entry.label === 'force' || entry.label === 'store';
  return `${rule} ${isForcing ? 'Force' : entry.construct.kind}`;
}

/**
 * @param {Step} step
 * @returns {Words}
 */
export function explain(step) {
  const { entry, taken, number, before, after } = step;
  if (step.library) return explainLibrary(step, step.library);
  if (step.rule === 'Start') {
    if (number > 0) return say`The run has ended before the steps that were asked for.`;
    if (step.run.record.isOcaml) {
      return say`The machine starts with one frame, to evaluate this phrase. What the earlier phrases have defined is in ${after.scope}.`;
    }
    return say`The machine starts with one frame. Its only task is to evaluate the whole program.`;
  }
  const value = shown(taken[0], step);
  if (!entry) {
    const done = say`Frame ${grouped(before.depth)} has no work left, so it is popped.`;
    if (after.depth === 0)
      return say`${done} Its value ${value} is the result of the ${step.run.record.isOcaml ? 'phrase' : 'program'}.`;
    return say`${done} Its value ${value} goes to frame ${grouped(after.depth)}.`;
  }
  const x = codeOf(entry.construct);
  const isList = entry.construct.kind === 'Match';
  switch (entry.label) {
    case 'Expr1':
      return explainExpr1(step, entry.construct);
    case 'check':
      return say`The right side gave ${value}, which is a boolean. So that is the value of ${x}.`;
    case 'repeat':
      return say`The body of the loop has finished. Its value is dropped, and the loop starts again.`;
    case 'force':
      if (isList)
        return say`${newFrame(step)} evaluates the head and the tail of the lazy list. It uses ${after.scope}, where the list was made.`;
      return say`The value of ${x} is needed now. ${newFrame(step)} evaluates the argument ${nextOf(step)} in ${after.scope}, where the call was made.`;
    case 'pair':
      return say`The head and the tail of the lazy list are ready. Together they make ${topOf(step)}.`;
    case 'store':
      if (isList)
        return say`The lazy list keeps its head and its tail, so they are never evaluated again.`;
      return say`${x} keeps the value ${value}, so its argument is never evaluated again.`;
    case 'count':
      return explainFor(step);
    case 'guard':
      return explainGuard(step, entry.construct);
    case 'unwind':
      return explainUnwinding(step);
    case 'argument':
      return explainCall(step);
    case 'rest':
      return say`The result is called on the arguments that were left. ${explainCall(step)}`;
    case 'define':
      return say`The right side of ${x} has finished. In ${after.scope}, ${x} is now ${value}.`;
    default:
      return (isUnwinding(after) ? explainRaise : explainExpr2)(step, entry.construct);
  }
}

/**
 * @param {Step} step
 * @param {Construct} construct
 */
function explainExpr1(step, construct) {
  const operands = (step.change.push?.length ?? 1) - 1;
  const x = codeOf(construct);
  if (operands === 0)
    return say`${x} has no part to evaluate first. It only changes from Expr1 to Expr2.`;
  return say`${needOf(construct, operands, step)} It waits as Expr2, and ${nextOf(step)} is evaluated next.`;
}

/**
 * What a construct needs, before its `Expr2` can fire.
 * @param {Construct} construct
 * @param {number} operands
 * @param {Step} step
 */
function needOf(construct, operands, step) {
  switch (construct.kind) {
    case 'Ifthenelse':
      return say`The conditional needs its condition, to choose a branch.`;
    case 'While':
      return say`The loop needs its condition, to know whether to go on.`;
    case 'Let':
      return say`The declaration needs the value to give to its name.`;
    case 'Seq':
      return say`The sequence must finish its first part before the rest.`;
    case 'AndAlso':
    case 'OrElse':
      return say`${codeOf(construct)} needs only its left side for now.`;
    case 'Match':
      return say`The match needs a value, to choose an arm.`;
    case 'Try':
      return say`The handler must be on cstack while the body runs.`;
    case 'For':
      return say`The loop needs its first and its last number.`;
    case 'Tuple':
    case 'Array':
    case 'Construct':
      return say`${codeOf(construct)} needs the value of each part.`;
    case 'Record':
      return say`The record needs the value of each field.`;
    case 'Appl':
      if (operands > 1)
        return say`The call needs its function and its argument${operands > 2 ? 's' : ''}.`;
      if (step.run.record.rules.passing === 'value') return say`The call needs its function.`;
      return say`By ${step.run.record.rules.passing}, a call needs only its function.`;
    default:
      return say`${codeOf(construct)} needs ${['one value', 'two values'][operands - 1] ?? counted(operands, 'value')}.`;
  }
}

/**
 * @param {Step} step
 * @param {Construct} construct
 */
function explainExpr2(step, construct) {
  const { taken, change, after } = step;
  const [x, next, value] = [codeOf(construct), nextOf(step), topOf(step)];
  const { rules, isOcaml } = step.run.record;
  // The library keeps OCaml's order, whatever the rules.
  const isReversed = rules.order === 'left' && (construct.span !== null || !isOcaml);
  const operands = (isReversed ? taken.toReversed() : taken).slice(0, 3);
  const [a, b, c] = operands.map((operand) => shown(operand, step));
  switch (construct.kind) {
    case 'Den':
      return explainName(step, construct);
    case 'Fun':
    case 'Rec':
      return explainFunction(step, construct);
    case 'Appl':
      return explainCall(step);
    case 'Let':
      if (after.scope.born !== step.number)
        return say`${a} is kept for ${next}, which is evaluated next.`;
      return say`The new scope ${after.scope} has ${bindingsOf(step)}. ${newFrame(step)} evaluates the body there.`;
    case 'Declrec':
      if (after.constructs?.size === 1)
        return say`The new scope ${after.scope} has ${namesOf(after.scope)}. Each function in it can call itself${after.scope.parts.length > 1 ? ' and the others' : ''}. ${newFrame(step)} evaluates the body there.`;
      return say`The new scope ${after.scope} has ${namesOf(after.scope)}, with no value yet. ${newFrame(step)} evaluates each right side there.`;
    case 'Ifthenelse':
      return say`The condition is ${a}. So the “${['false', '0'].includes(String(taken[0])) ? 'else' : 'then'}” branch ${next} is evaluated next.`;
    case 'While':
      if (!change.push)
        return say`The condition is ${a}. So the loop ends, and its value is ${value}.`;
      return say`The condition is ${a}. So the body runs, and then the loop starts again.`;
    case 'AndAlso':
    case 'OrElse':
      if (!change.push)
        return say`The left side is ${a}, which decides the answer. The right side is not evaluated.`;
      return say`The left side is ${a}, which does not decide the answer. So ${next} is evaluated next.`;
    case 'Seq':
      return say`The first part has finished, and its value ${a} is dropped. ${next} is evaluated next.`;
    case 'Typedef':
      return say`Naming a type does nothing in a run. ${next} is evaluated next.`;
    case 'Match':
      if (isOcaml) return explainArms(step, construct, taken[0]);
      return explainMatch(step);
    case 'Try':
      return explainEndOfTry(step, construct);
    case 'For':
      return explainFor(step);
    case 'Tuple':
    case 'Array':
    case 'Construct':
      return explainData(step, construct);
    case 'SetField':
      return say`The record's field ${code(construct.name ?? '')} now holds ${b}. Whatever shares the record sees that.`;
    case 'New':
      return say`A new cell is made to hold ${a}. It is ${value}, and it is pushed on tempvalstack.`;
    case 'Deref':
      return say`${a} holds ${value}. That value is pushed in place of the cell.`;
    case 'Assign':
      if (isOcaml) return say`${a} now holds ${b}. The value of the assignment is ${value}.`;
      return say`${a} now holds ${b}. That is also the value of the assignment.`;
    case 'Print':
      return say`${a} is printed. It is also the value of ${x}.`;
    case 'Cons':
      return say`The new list has the head ${a} and the tail ${b}. The tail is shared, and not copied.`;
    case 'Lazy':
      return say`Nothing in a lazy list is evaluated yet. ${value} keeps the code and the current environment.`;
    case 'Record':
      return say`Each field has its value. They are popped, and the record ${value} is pushed.`;
    case 'Variant':
      return say`${a} is popped and given a label. The variant ${value} is pushed.`;
    case 'Field':
      return say`The record is popped. Its field ${code(construct.name ?? '')} is ${value}, which is pushed.`;
    case 'Eint':
    case 'Ebool':
    case 'Efloat':
    case 'Echar':
    case 'Estring':
    case 'Unit':
    case 'Nil':
      return say`${value} is already a value. It is pushed on tempvalstack.`;
    default:
      if (
        c &&
        operands[0] instanceof Box &&
        operands[0].writeAt(step.number)?.step === step.number
      ) {
        return say`Item ${b} of the array now holds ${c}. Whatever shares the array sees that.`;
      }
      if (c) return say`${x} has all its values. They are popped, and ${value} is pushed.`;
      if (!b) return say`${x} has the value that it needs. ${a} is popped, and ${value} is pushed.`;
      return say`${x} has both its values. ${a} and ${b} are popped, and ${value} is pushed.`;
  }
}

/**
 * @param {Step} step
 * @param {Construct} construct
 */
function explainName(step, { name = '', isHidden }) {
  const { scope, temps } = step.after;
  if (isHidden) {
    const isLibrary = typeof temps?.top === 'string' && temps.top.startsWith('⟨');
    return say`${code(name)} ${isLibrary ? 'comes from the library' : 'is looked up'}. Its value ${topOf(step)} is pushed.`;
  }
  const [x, binder] = [code(name), scopeThatBinds(scope, name)];
  if (!binder && temps?.top === 'Unbound') {
    return say`${x} is not in ${scope}, or in any scope around it. ${topOf(step)} is pushed, and using it will be an error.`;
  }
  if (!binder && !step.change.push)
    return say`${x} is looked up. Its value ${topOf(step)} is pushed.`;
  if (name === '_')
    return say`The function's last argument has no name. Its value ${topOf(step)} is pushed.`;
  const found =
    binder && binder !== scope
      ? say`${x} is not in ${scope}, but it is found further out, in ${binder}.`
      : say`${x} is found in ${scope}.`;
  if (step.change.push)
    return say`${found} It is an argument that has not been evaluated, so that is done next.`;
  return say`${found} Its value ${topOf(step)} is pushed.`;
}

/**
 * @param {Step} step
 * @param {Construct} construct
 */
function explainFunction(step, construct) {
  const [closure, value] = [step.after.temps?.top, topOf(step)];
  if (typeof closure === 'string')
    return say`The operator is used as a function. ${value} is pushed.`;
  if (!(closure instanceof Box) || !closure.env) {
    return say`Under dynamic scope a function is only its code. ${value} is pushed, with no environment.`;
  }
  if (construct.kind === 'Fun') {
    return say`A function remembers the environment where it is made, here ${closure.env}. The two together are the closure ${value}.`;
  }
  return say`The closure ${value} is pushed. In its own environment ${closure.env}, ${namesOf(closure.env)} is this same closure, so it can call itself.`;
}

/** @param {Step} step */
function explainCall(step) {
  const unusual = step.run.record.isOcaml && explainCurrying(step);
  if (unusual) return unusual;
  const { scope } = step.after;
  const isStatic = step.run.record.rules.scope === 'static';
  const where = isStatic ? 'where the function was made' : 'where it is called';
  if (scope.born !== step.number) {
    return say`The function has no parameters. ${newFrame(step)} evaluates its body in ${scope}, ${where}.`;
  }
  const callee = scope.name === 'call' ? '' : say` of ${code(scope.name)}`;
  return say`The call${callee} makes ${scope}, with ${bindingsOf(step)}. ${scope} lies inside ${scope.env ?? ''}, ${where}. ${newFrame(step)} evaluates the body.`;
}

/** @param {Step} step */
function explainMatch(step) {
  const { scope } = step.after;
  if (!step.change.frame)
    return say`The match must look inside this lazy list. So the list is evaluated first, which is called forcing it.`;
  const fits = say`The first arm that fits ${shown(step.taken[0], step)} is chosen.`;
  if (scope.born !== step.number) return say`${fits} ${newFrame(step)} evaluates ${nextOf(step)}.`;
  return say`${fits} The new scope ${scope} has ${bindingsOf(step)}. ${newFrame(step)} evaluates the arm there.`;
}
