// A program with all that says how to run it: what a link holds, and what the browser keeps.

import { rulesFrom } from './rules.js';

/** @import {Rules} from '../../src/trace/stepper/run/record.js' */
/** @import {Notation} from '../../src/trace/stepper/tokens.js' */

/**
 * @typedef {object} Setup
 * @property {string} name
 * @property {string} text Its lines end in `\n`.
 * @property {'\n' | '\r\n'} lineEnd How they end in its file.
 * @property {string} input What the program reads as its standard input.
 * @property {Notation | null} notation The one that it was read in, if that is known.
 * @property {boolean} isGuessed Nobody chose the notation, so an edit may change it.
 * @property {'operand' | 'whole'} println What `println a + b` prints in decl notation.
 * @property {Rules[]} rules One for each run.
 * @property {number | null} phrase Counted from 0. Without one the page chooses.
 * @property {number} step
 * @property {boolean} entersLibrary
 * @property {string | null} tab
 */

/** @type {Record<Notation, string>} */
export const NOTATIONS = { ocaml: 'OCaml', decl: 'decl', brace: 'brace', term: 'term' };

export const LONGEST_NAME = 100;

/**
 * The setup that has these fields, with the default in place of any that is missing or wrong.
 * @param {Record<string, any>} fields
 * @returns {Setup}
 */
export function setupFrom(fields) {
  const string = (/** @type {string} */ name) =>
    typeof fields[name] === 'string' ? fields[name] : '';
  const count = (/** @type {string} */ name) => (fields[name] >= 0 ? Math.floor(fields[name]) : 0);
  const runs = Array.isArray(fields.rules) && fields.rules.length > 0 ? fields.rules : [{}];
  const notation = Object.hasOwn(NOTATIONS, string('notation')) ? fields.notation : null;
  return {
    name: string('name').slice(0, LONGEST_NAME) || 'program',
    text: string('text').replace(/\r\n?/g, '\n'),
    lineEnd: fields.lineEnd === '\r\n' || string('text').includes('\r\n') ? '\r\n' : '\n',
    input: string('input'),
    notation,
    isGuessed: !notation || fields.isGuessed === true,
    println: fields.println === 'whole' ? 'whole' : 'operand',
    rules: runs.slice(0, 2).map((run) => rulesFrom((rule) => run?.[rule])),
    phrase: typeof fields.phrase === 'number' ? count('phrase') : null,
    step: count('step'),
    entersLibrary: fields.entersLibrary === true,
    tab: string('tab') || null,
  };
}
