// What the page calls numbers, constructs and rules.

/** @import {Construct, Rules} from './run/record.js' */
/** @import {Entry} from './run/run.js' */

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
