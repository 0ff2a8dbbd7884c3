// Values in few words, as they are after some step.

import { Box, behindSlot } from './run/heap.js';
import { briefOf } from './words.js';

/** @import {Value} from './run/heap.js' */

/** The items of a list, or the parts of other data, that its text has. Inner data has fewer. */
const ITEMS_BY_DEPTH = [5, 2, 1];

/**
 * @param {Value} bound
 * @param {number} step
 * @param {number} depth How much data it lies within.
 * @param {boolean} standsAlone There is no diagram beside it, in which to look up a scope or a cell.
 * @returns {string}
 */
export function textOf(bound, step, depth = 0, standsAlone = false) {
  const value = settled(bound, step);
  if (!(value instanceof Box)) return value ?? 'no value yet';
  const env = value.env && !standsAlone ? `, E${value.env.number}` : '';
  const inner = (/** @type {Value} */ part) => textOf(part, step, depth + 1, standsAlone);
  switch (value.kind) {
    case 'scope':
      return `E${value.number}`;
    case 'closure':
      if (value.name && (standsAlone || depth > 0)) return `⟨${value.name}⟩`;
      return `⟨${headOf(value)}${env}⟩`;
    case 'suspension':
      return `⟨${briefOf(value.code)}${env}⟩`;
    case 'string':
      return String(value.partsAt(step)[0][1]);
    case 'cell': {
      if (!standsAlone || depth >= ITEMS_BY_DEPTH.length) return `cell ${value.number}`;
      return `cell ${value.number} (${inner(value.partsAt(step)[0]?.[1] ?? '…')})`;
    }
    case 'lazy':
      if (!value.isForced(step)) return `⟨lazy${env}⟩`;
  }
  if (isWrittenInPlace(value)) return `#${value.parts[0][0]}(())`;
  const most = ITEMS_BY_DEPTH[depth];
  if (!most || value.kind === 'unread') return '…';
  if (isPair(value, step)) return listText(value, step, depth, inner);
  return dataText(value, step, depth, inner);
}

/**
 * @param {Box} data
 * @param {number} step
 * @param {number} depth
 * @param {(part: Value) => string} inner
 */
function dataText(data, step, depth, inner) {
  const { kind, name, isOcaml } = data;
  const parts = data.partsAt(step);
  // A constructor or a tuple means little with a part missing.
  const most = Math.max(ITEMS_BY_DEPTH[depth], kind === 'array' || !isOcaml ? 0 : 4);
  const isNamed = kind === 'record' || (kind === 'constructed' && parts[0][0] !== '');
  const texts = parts.slice(0, most).map(([label, part]) => {
    if (isNamed) return `${label} = ${inner(part)}`;
    return part === null ? '…' : inner(part);
  });
  if (parts.length > most || data.more) texts.push('…');
  const list = texts.join(isOcaml && (isNamed || kind === 'array') ? '; ' : ', ');
  switch (kind) {
    case 'variant':
      return `#${parts[0][0]}(${list})`;
    case 'record':
      return `{${list}}`;
    case 'array':
      return `[|${list}|]`;
    case 'tuple':
      return `(${list})`;
    case 'partial-application':
      return `⟨${texts.map((text) => asArgument(text.replace(/^⟨(\S+)⟩$/, '$1'))).join(' ')}⟩`;
    default:
      if (isNamed) return `${name} {${list}}`;
      return `${name} ${parts.length === 1 ? asArgument(list) : `(${list})`}`;
  }
}

/** @param {string} text */
function asArgument(text) {
  return /^([\w.'…]+|["'[({⟨].*)$/.test(text) ? text : `(${text})`;
}

/**
 * @param {Box} list
 * @param {number} step
 * @param {number} depth
 * @param {(part: Value) => string} inner
 */
function listText(list, step, depth, inner) {
  const items = [];
  /** @type {Value} */
  let rest = list;
  for (; isPair(rest, step) && rest.kind === list.kind; rest = rest.parts[1][1]) {
    if (items.length === ITEMS_BY_DEPTH[depth]) break;
    items.push(inner(rest.parts[0][1]));
  }
  const isCut = rest instanceof Box && (rest.kind === 'unread' || isPair(rest, step));
  if (list.kind === 'cons' && (isCut || rest === '[]')) {
    return `[${[...items, ...(isCut ? ['…'] : [])].join(list.isOcaml ? '; ' : ', ')}]`;
  }
  const text = [...items, isCut ? '…' : inner(rest)].join(list.kind === 'lazy' ? ' :? ' : ' :: ');
  return depth > 0 ? `(${text})` : text;
}

/**
 * Whether it has a head and a tail after `step`.
 * @param {Value} value
 * @param {number} step
 * @returns {value is Box & {kind: 'cons' | 'lazy'}}
 */
export function isPair(value, step) {
  return value instanceof Box && (value.kind === 'cons' || value.forcedAt <= step);
}

/**
 * A variant that holds nothing is a constant, like a number, and so is a function that an earlier
 * phrase has defined. Arrows to those would only tangle.
 * @param {Box} box
 */
export function isWrittenInPlace({ kind, parts, isDefinition }) {
  return kind === 'string' || isDefinition || (kind === 'variant' && parts[0][1] === '()');
}

/**
 * The class that gives a value the colour of its kind.
 * @param {Value} bound
 * @param {number} step
 */
export function tintOf(bound, step) {
  const value = settled(bound, step);
  return value instanceof Box ? value.kind : value === null ? 'unset' : 'plain';
}

/**
 * `fun` and a closure's parameters.
 * @param {Box} closure
 */
export function headOf({ code, isOcaml }) {
  return `fun ${code?.params?.join(isOcaml ? ' ' : ', ') || '()'}`;
}

/**
 * What a binding stands for: a slot or a forced suspension is what it holds.
 * @param {Value} bound
 * @param {number} step
 */
function settled(bound, step) {
  const value = behindSlot(bound, step);
  const forced = value instanceof Box && value.kind === 'suspension' && value.writeAt(step);
  return forced ? forced.parts[0][1] : value;
}
