// What the page calls numbers, values, scopes and rules.

import { Box, behindSlot } from './run/heap.js';

/** @import {Value} from './run/heap.js' */
/** @import {Construct, Rules} from './run/record.js' */
/** @import {Entry} from './run/run.js' */

/** The items of a list, or the fields of a record, that its text has. Inner data has fewer. */
const ITEMS_BY_DEPTH = [5, 2, 1];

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
 * A value as it is after `step`, in few words.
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
  switch (value.kind) {
    case 'scope':
      return `E${value.number}`;
    case 'closure':
      return `⟨${headOf(value)}${env}⟩`;
    case 'suspension':
      return `⟨${briefOf(value.code)}${env}⟩`;
    case 'cell':
      if (!standsAlone) return `cell ${value.number}`;
      return `cell ${value.number} (${textOf(value.partsAt(step)[0]?.[1] ?? '…', step, depth + 1)})`;
    case 'lazy':
      return value.isForced(step) ? dataText(value, step, depth) : `⟨lazy${env}⟩`;
    default:
      return dataText(value, step, depth);
  }
}

/**
 * @param {Box} data
 * @param {number} step
 * @param {number} depth
 */
function dataText(data, step, depth) {
  const most = ITEMS_BY_DEPTH[depth];
  if (isWrittenInPlace(data)) return `#${data.parts[0][0]}(())`;
  if (!most || data.kind === 'unread') return '…';
  const inner = (/** @type {Value} */ value) => textOf(value, step, depth + 1);
  if (data.kind === 'variant') return `#${data.parts[0][0]}(${inner(data.parts[0][1])})`;
  if (data.kind === 'record') {
    const fields = data.parts.slice(0, most).map(([name, value]) => `${name} = ${inner(value)}`);
    return `{${[...fields, ...(data.parts.length > most ? ['…'] : [])].join(', ')}}`;
  }
  const items = [];
  /** @type {Value} */
  let rest = data;
  for (; isPair(rest, step) && rest.kind === data.kind; rest = rest.parts[1][1]) {
    if (items.length === most) break;
    items.push(inner(rest.parts[0][1]));
  }
  const isCut = rest instanceof Box && (rest.kind === 'unread' || isPair(rest, step));
  if (data.kind === 'cons' && (isCut || rest === '[]')) {
    return `[${[...items, ...(isCut ? ['…'] : [])].join(', ')}]`;
  }
  const text = [...items, isCut ? '…' : inner(rest)].join(data.kind === 'lazy' ? ' :? ' : ' :: ');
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
 * What a binding stands for: a slot or a forced suspension is what it holds.
 * @param {Value} bound
 * @param {number} step
 */
function settled(bound, step) {
  const value = behindSlot(bound, step);
  const forced = value instanceof Box && value.kind === 'suspension' && value.writeAt(step);
  return forced ? forced.parts[0][1] : value;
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
export function headOf(closure) {
  return `fun ${closure.code?.params?.join(', ') || '()'}`;
}

/** @param {Construct | null} construct */
export function briefOf(construct) {
  return construct?.brief ?? construct?.text ?? '';
}

/**
 * An entry of `cstack`: its rule, and what follows that.
 * @param {Entry} entry
 */
export function wordsOfEntry({ label, construct }) {
  const rule = label === 'Expr1' ? 'Expr1' : 'Expr2';
  return { rule, stage: label === rule ? '' : `${label} `, text: construct.text };
}

/** @param {Rules} rules */
export function semantics({ scope, passing, order, tailCalls }) {
  const direction = order === 'left' ? 'left to right' : 'right to left';
  const frames = tailCalls === 'reuse' ? ' · tail calls reuse frames' : '';
  return `${scope} scope · by ${passing} · ${direction}${frames}`;
}

/** Characters that take two columns in a font of fixed width. */
const WIDE = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}]/gu;

/** @param {string} text */
export function columnsOf(text) {
  return [...text].length + (text.match(WIDE)?.length ?? 0);
}

/**
 * @param {string} text
 * @param {number} most
 */
export function clipped(text, most) {
  const characters = [...text];
  return characters.length > most ? `${characters.slice(0, most - 1).join('')}…` : text;
}

/**
 * Names that begin alike mostly end differently, so a long one loses its middle.
 * @param {string} name
 * @param {number} most
 */
export function shortName(name, most) {
  const characters = [...name];
  if (characters.length <= most) return name;
  const half = Math.floor(most / 2);
  return [...characters.slice(0, most - half - 1), '…', ...characters.slice(-half)].join('');
}

/**
 * A variant that holds nothing is a constant, like a number. Arrows to it would only tangle.
 * @param {Box} box
 */
export function isWrittenInPlace({ kind, parts }) {
  return kind === 'variant' && parts[0][1] === '()';
}
