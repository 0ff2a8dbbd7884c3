// The pieces that sentences about a step are made of.

import { make } from '../dom.js';
import { Box } from '../run/heap.js';
import { textOf, tintOf } from '../values.js';
import { briefOf, clipped, counted } from '../words.js';

/** @import {Value} from '../run/heap.js' */
/** @import {Construct} from '../run/record.js' */
/** @import {Step} from '../run/run.js' */

/** @typedef {(Node | string)[]} Words */

const VALUE_IN_SENTENCE = 32;
const BINDINGS_IN_SENTENCE = 3;

/**
 * The template's text with its parts. An element is copied, so that it may be said twice.
 * @param {TemplateStringsArray} text
 * @param {...(Words | Node | Box | string | number)} parts
 * @returns {Words}
 */
export function say(text, ...parts) {
  const words = parts.flatMap((part, at) => {
    if (part instanceof Box) return [text[at], make('code', 'scope', `E${part.number}`)];
    if (part instanceof Node) return [text[at], part.cloneNode(true)];
    return [text[at], ...(Array.isArray(part) ? part : [String(part)])];
  });
  return [...words, text[parts.length]];
}

/** @param {string} text */
export function code(text) {
  return make('code', '', text);
}

/** @param {Construct} construct */
export function codeOf(construct) {
  return code(briefOf(construct));
}

/**
 * @param {Value | undefined} value
 * @param {Step} step
 */
export function shown(value = null, { number }) {
  return make('code', tintOf(value, number), clipped(textOf(value, number), VALUE_IN_SENTENCE));
}

/** @param {Step} step */
export function topOf(step) {
  return shown(step.after.temps?.top, step);
}

/** @param {Step} step */
export function nextOf({ after }) {
  return after.constructs ? codeOf(after.constructs.top.construct) : '';
}

/** @param {Step} step */
export function newFrame(step) {
  return step.change.reused ? 'The finished frame is used again, and' : 'A new frame';
}

/**
 * The bindings of the top frame's scope.
 * @param {Step} step
 */
export function bindingsOf(step) {
  const { parts, more } = step.after.scope;
  const named = parts.slice(
    0,
    parts.length > BINDINGS_IN_SENTENCE ? BINDINGS_IN_SENTENCE - 1 : parts.length,
  );
  const all = named.map(([name, value]) => say`${code(name)} = ${shown(value, step)}`);
  const rest = parts.length - named.length;
  if (rest > 0) all.push([more ? 'more names' : counted(rest, 'more name')]);
  const last = all.pop() ?? ['no names'];
  if (all.length === 0) return last;
  return say`${all.flatMap((words, at) => (at > 0 ? [', ', ...words] : words))} and ${last}`;
}

/** @param {Box} scope */
export function namesOf({ parts, more }) {
  const [first = 'no names', second] = parts.map(([name]) => code(name));
  if (parts.length <= 2) return second ? say`${first} and ${second}` : say`${first}`;
  return more ? say`many names` : say`${parts.length} names`;
}
