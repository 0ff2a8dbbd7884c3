// What the page calls numbers, values and scopes.

import { make } from './dom.js';
import { Box, behindSlot } from './heap.js';
import { program } from './record.js';

/** @import {Value} from './heap.js' */

const grouping = new Intl.NumberFormat('en');

/** @param {number} n */
export function grouped(n) {
  return grouping.format(n);
}

/**
 * @param {number} n
 * @param {string} noun
 */
export function counted(n, noun) {
  return `${grouped(n)} ${noun}${n === 1 ? '' : 's'}`;
}

/**
 * @param {Value} value
 * @returns {string}
 */
export function nameOf(value) {
  if (!(value instanceof Box)) return value ?? 'no value yet';
  const env = value.env ? `, ${nameOf(value.env)}` : '';
  switch (value.kind) {
    case 'scope':
      return `E${value.number}`;
    case 'closure':
      return `⟨${headOf(value)}${env}⟩`;
    case 'suspension':
      return `⟨${value.code?.text}${env}⟩`;
    default:
      return `cell ${value.number}`;
  }
}

/**
 * `fun` and a closure's parameters.
 * @param {Box} closure
 */
export function headOf(closure) {
  return `fun ${closure.code?.params?.join(', ') || '()'}`;
}

/**
 * A value as it is after `step`, in the colour of its kind.
 * @param {Value} bound
 * @param {number} step
 * @returns {HTMLElement}
 */
export function valueElement(bound, step) {
  const value = behindSlot(bound, step);
  if (!(value instanceof Box))
    return make('code', value === null ? 'unset' : 'plain', nameOf(value));
  const forced = value.kind === 'suspension' && value.writeAt(step);
  return forced ? valueElement(forced.value, step) : make('code', value.kind, nameOf(value));
}

/** @param {string} order */
export function semantics(order) {
  const direction = order === 'left' ? 'left to right' : 'right to left';
  const frames = program.tailCalls === 'reuse' ? ' · tail calls reuse frames' : '';
  return `${program.scope} scope · by ${program.passing} · ${direction}${frames}`;
}
