// What the library has made of the text, before anything runs: its phrases, types and errors.

import { button, make, part, withCode } from '../../src/trace/stepper/dom.js';

/** @import {Failure, Rules, Span} from '../../src/trace/stepper/run/record.js' */
/** @import {Notation} from '../../src/trace/stepper/tokens.js' */
/** @import {Problem} from './editor.js' */

/**
 * @typedef {object} Phrase
 * @property {Span | null} span
 * @property {string | null} [title] In OCaml, how it begins. It has none if it has no steps.
 * @property {string} [type] Of its value.
 * @property {string} [defines] In OCaml, each name that it defines, with its type.
 * @property {Failure} [typeFailure] Why it has no type, though it may run.
 * @property {Failure} [failure] Why it cannot run.
 */

/** @typedef {{text: string, notation: Notation | null, phrases: Phrase[], notes: Failure[]}} Reading */

/**
 * An OCaml file ends with what it is there to do, so its last phrase is the first to be shown.
 * @param {Reading} reading
 * @param {number | null} chosen
 */
export function phraseToStep({ notation, phrases }, chosen) {
  const wanted = chosen ?? (notation === 'ocaml' ? Infinity : 0);
  const nearest = phrases.findLastIndex(({ title }, at) => at <= wanted && title !== null);
  const first = phrases.findIndex(({ title }) => title !== null);
  return Math.max(nearest, first, 0);
}

/**
 * A program with no type may still run, so that is only a warning.
 * @param {Reading} reading
 * @param {Rules[]} rules
 * @returns {Problem[]}
 */
export function problemsOf({ phrases, notes }, rules) {
  const places = new Map(phrases.map(({ failure }) => [failure?.span?.join(), failure]));
  const errors = [...places.values()].flatMap((failure) => failure ?? []);
  const misfits = rules.some(isStatic) ? phrases.flatMap((it) => it.typeFailure ?? []) : [];
  return [
    ...errors.map((error) => ({ ...error, severity: /** @type {const} */ ('error') })),
    ...[...notes, ...misfits].map((it) => ({ ...it, severity: /** @type {const} */ ('warning') })),
  ];
}

/**
 * @param {Reading} reading
 * @param {number} phrase
 * @param {Rules[]} rules
 * @param {(span: Span) => void} reveal
 */
export function showType({ phrases, notes }, phrase, rules, reveal) {
  const { type, defines, typeFailure } = phrases[phrase];
  // An error in another phrase may be out of sight.
  const failure = phrases.find((it) => it.failure?.span)?.failure;
  /** @type {(lead: string, failure: Failure) => HTMLElement} */
  const remark = (lead, { message, span, line }) => {
    const place = span && line ? [' ', button(`line ${line}`, () => reveal(span))] : [];
    return make('div', 'note', `${lead}: `, ...withCode(message), ...place);
  };
  const under = rules.every(isStatic) ? '' : ' under static scope';
  const lines = notes.slice(0, 1).map((note) => remark(note.kind, note));
  if (failure) lines.unshift(remark(`error[${failure.kind}]`, failure));
  else if (!rules.some(isStatic)) lines.unshift(make('div', '', 'Dynamic scope promises no type.'));
  else if (typeFailure) lines.unshift(remark(`no type${under}`, typeFailure));
  else if (type || defines) {
    const lead = `${type ? 'type' : 'defines'}${under}: `;
    lines.unshift(make('div', '', lead, make('code', '', type ?? defines ?? '')));
  }
  part('#type').replaceChildren(...lines);
}

/** @param {Rules} rules */
function isStatic({ scope }) {
  return scope === 'static';
}
