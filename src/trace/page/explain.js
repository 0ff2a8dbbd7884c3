// One sentence for each step: what the rule did, and why.

import { make } from './dom.js';
import { Box, scopeThatBinds } from './heap.js';
import { program } from './record.js';
import { topmost } from './run.js';
import { counted, nameOf, valueElement } from './words.js';

/** @import {Value} from './heap.js' */
/** @import {Construct} from './record.js' */
/** @import {Step} from './run.js' */

/** @typedef {(Node | string)[]} Words */

/**
 * @param {Step} step
 * @param {string} order
 * @returns {Words}
 */
export function explain(step, order) {
  const { entry, taken, number } = step;
  if (step.rule === 'Start') {
    if (number > 0) return say`The run has ended before the steps that were asked for.`;
    return say`The machine starts with one frame: ${make('code', '', 'Expr1')} of the whole phrase, no temporaries and the empty environment.`;
  }
  const operand = shown(taken[0], step);
  if (!entry) {
    const rest = step.after.depth ? `goes to frame ${step.after.depth}` : 'ends the run';
    return say`Frame ${step.before.depth} has no construct left, so it is popped and its value ${operand} ${rest}.`;
  }
  const x = codeOf(entry.construct);
  switch (entry.label) {
    case 'Expr1':
      return explainExpr1(step, entry.construct);
    case 'Expr2':
      return explainExpr2(step, entry.construct, order);
    case 'check':
      return say`The right operand of ${x} is a boolean too, so ${operand} is the value of the whole.`;
    case 'repeat':
      return say`The body has finished, so its value ${operand} is dropped and the loop starts again.`;
    case 'force':
      return say`The value of ${x} is needed, so ${frameOf(step)} evaluates the suspended ${nextOf(step)} in ${step.after.scope}, the environment of the call.`;
    case 'store':
      return say`The suspension of ${x} keeps its value ${operand}, so no later use evaluates it again.`;
    case 'define':
      return say`The right side of ${x} has finished, so ${x} now stands for ${operand} in ${step.after.scope}.`;
  }
}

/**
 * @param {Step} step
 * @param {Construct} construct
 */
function explainExpr1(step, construct) {
  const [x, next] = [codeOf(construct), nextOf(step)];
  const operands = (step.change.push?.length ?? 1) - 1;
  if (operands === 0) return say`${x} has no operands to wait for, so it is only relabelled Expr2.`;
  const waits = say`${x} waits as Expr2`;
  switch (construct.kind) {
    case 'Ifthenelse':
      return say`${waits} under its guard ${next} alone, since only one branch is to run.`;
    case 'While':
      return say`${waits} under its guard ${next}, which decides whether the body runs.`;
    case 'Let':
      return say`${waits} under its right side ${next}, since the body needs that value.`;
    case 'Seq':
      return say`${waits} under ${next}, which must finish before the rest begins.`;
    case 'AndAlso':
    case 'OrElse':
      return say`${waits} under its left operand ${next} alone, which may decide it.`;
    case 'Appl':
      if (operands > 1) {
        return say`${waits} under its function and ${counted(operands - 1, 'argument')}, with ${next} on top to go first.`;
      }
      return say`${waits} under its function ${next}${program.passing === 'value' ? '' : ` alone, since arguments are passed by ${program.passing}`}.`;
    default:
      if (operands === 1) return say`${waits} under its operand ${next}, whose value it needs.`;
      return say`${waits} under its two operands, with ${next} on top to go first.`;
  }
}

/**
 * @param {Step} step
 * @param {Construct} construct
 * @param {string} order
 */
function explainExpr2(step, construct, order) {
  const { after, taken, change } = step;
  const [x, next, value] = [codeOf(construct), nextOf(step), shown(after.temps?.top, step)];
  const [a, b] = (order === 'left' ? taken.slice(0, 2).reverse() : taken.slice(0, 2)).map((v) =>
    shown(v, step),
  );
  switch (construct.kind) {
    case 'Eint':
    case 'Ebool':
      return say`A literal is its own value, so ${value} is pushed on the temporaries.`;
    case 'Den':
      return explainName(step, construct.name ?? '');
    case 'Fun':
    case 'Rec':
      return explainFunction(step, construct);
    case 'Appl':
      return explainCall(step);
    case 'Let':
      return say`The right side has its value, so ${frameOf(step)} runs the body in ${extensionOf(step)}.`;
    case 'Declrec':
      if (after.constructs?.size === 1 && after.scope.bindings.length === 1) {
        return say`The function may call itself, so ${frameOf(step)} runs the body in ${extensionOf(step)}.`;
      }
      if (after.constructs?.size === 1) {
        return say`Each function may call the others and itself, so ${frameOf(step)} runs the body in ${after.scope}, which binds them all${program.scope === 'static' ? ' and is their own environment' : ''}.`;
      }
      return say`Each name is in scope in every right side, so ${after.scope} binds them with no values yet, and ${frameOf(step)} evaluates the right sides in turn.`;
    case 'Ifthenelse':
      return say`The guard is ${a}, so the ${isFalse(taken[0]) ? 'else' : 'then'} branch ${next} takes the conditional's place.`;
    case 'While':
      if (!change.push) return say`The guard is ${a}, so the loop ends and gives ${value}.`;
      return say`The guard is ${a}, so the body ${next} runs, and then the loop is repeated.`;
    case 'AndAlso':
    case 'OrElse':
      if (!change.push)
        return say`The left operand is ${a}, which decides ${x}, so the right one is skipped.`;
      return say`The left operand is ${a}, which does not decide, so ${next} is evaluated.`;
    case 'Seq':
      return say`The first part has finished, so its value ${a} is dropped and ${next} is next.`;
    case 'New':
      return say`${x} makes ${value} to hold ${a}, and pushes the cell.`;
    case 'Deref':
      return say`${a} holds ${value}, so that is pushed in the cell's place.`;
    case 'Assign':
      return say`${a} now holds ${b}, which is also the assignment's value.`;
    case 'Print':
      return say`The operand's value ${a} is printed, and is also the value of ${x}.`;
    default:
      if (!b) return say`The operand of ${x} is ready, so ${a} is popped and ${value} is pushed.`;
      return say`The operands of ${x} are ready, so ${a} and ${b} are popped and ${value} is pushed.`;
  }
}

/**
 * @param {Step} step
 * @param {string} name
 */
function explainName(step, name) {
  const { scope, temps } = step.after;
  const [x, value, binder] = [
    make('code', '', name),
    shown(temps?.top, step),
    scopeThatBinds(scope, name),
  ];
  if (!binder && temps?.top === 'Unbound') {
    return say`No scope from ${scope} outward binds ${x}, so ${value} is pushed, which is an error only if it is used.`;
  }
  const search =
    binder && binder !== scope ? say`from ${scope} and found in ${binder}` : say`in ${scope}`;
  if (step.change.push)
    return say`${x} is looked up ${search}, but is still the suspension ${value}, so it must be forced.`;
  return say`${x} is looked up ${search}, and its value ${value} is pushed.`;
}

/**
 * @param {Step} step
 * @param {Construct} construct
 */
function explainFunction(step, construct) {
  const closure = step.after.temps?.top;
  const value = shown(closure, step);
  if (!(closure instanceof Box) || !closure.env) {
    return say`Under dynamic scope a function is its code alone, so ${value} is pushed with no environment.`;
  }
  if (construct.kind === 'Fun') {
    return say`The function's code is paired with the current environment ${closure.env}, where its free names will be looked up, and the closure ${value} is pushed.`;
  }
  const name = make('code', '', closure.env.bindings[0][0]);
  return say`makefunrec pushes the closure ${value}, whose environment ${closure.env} binds ${name} to that very closure, so the body can call it.`;
}

/** @param {Step} step */
function explainCall(step) {
  const { scope, origin } = step.after;
  const whose =
    program.scope === 'static' ? "the closure's environment" : "the caller's environment";
  if (scope.born !== step.number) {
    return say`The function has no parameters to bind, so ${frameOf(step)} runs its body in ${scope}, ${whose}.`;
  }
  const ready = program.passing === 'value' ? 'has its values' : 'suspends its arguments';
  return say`The call ${origin ? codeOf(origin) : ''} ${ready}, so ${frameOf(step)} runs the body in ${extensionOf(step, `${whose} `)}.`;
}

/**
 * @param {Step} step
 * @param {string} whose
 */
function extensionOf(step, whose = '') {
  const { scope } = step.after;
  const [[name, value], ...others] = scope.bindings;
  const rest =
    others.length > 0 ? ` and ${scope.more ? 'more' : counted(others.length, 'more binding')}` : '';
  return say`${scope}, which extends ${whose}${scope.env ?? ''} with ${make('code', '', name)} = ${shown(value, step)}${rest}`;
}

/** @param {Step} step */
function frameOf(step) {
  return step.change.reused ? 'the finished frame is reused and' : 'a new frame';
}

/** @param {Step} step */
function nextOf(step) {
  return topmost(step.after.constructs, 1).map((entry) => codeOf(entry.construct));
}

/** @param {Value} guard */
function isFalse(guard) {
  return guard === 'false' || guard === '0';
}

/** @param {Construct} construct */
function codeOf(construct) {
  return make('code', '', construct.text);
}

/**
 * @param {Value | undefined} value
 * @param {Step} step
 */
function shown(value, step) {
  return valueElement(value ?? null, step.number);
}

/**
 * The template's text with its parts. An element is copied, so that it may be said twice.
 * @param {TemplateStringsArray} text
 * @param {...(Words | Node | Box | string | number)} parts
 * @returns {Words}
 */
function say(text, ...parts) {
  const words = parts.flatMap((part, at) => {
    if (part instanceof Box) return [text[at], make('code', 'scope', nameOf(part))];
    if (part instanceof Node) return [text[at], part.cloneNode(true)];
    return [text[at], ...(Array.isArray(part) ? part : [String(part)])];
  });
  return [...words, text[parts.length]];
}
