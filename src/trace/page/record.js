// What the Rust side writes into the page: the program, and a record of each phrase's run.

/**
 * @typedef {object} Program
 * @property {string} name
 * @property {string} text
 * @property {string} scope
 * @property {string} passing
 * @property {string} tailCalls
 */

/**
 * @typedef {object} PhraseRecord
 * @property {number} root The phrase, as an index into `constructs`.
 * @property {string} order
 * @property {number} start The steps that were taken before the record began.
 * @property {number} from The first step to show.
 * @property {number} depth The frames that there were at `start`.
 * @property {RawFrame[]} frames The highest of those frames, from the top down.
 * @property {Change[]} changes One for each step after `start`.
 * @property {Construct[]} constructs
 * @property {RawScope[]} scopes
 * @property {[cell: number, step: number, content: RawValue][]} writes
 * @property {{result?: string, error?: Failure}} outcome Empty if the window ended first.
 */

/**
 * What a step does after it has popped the top construct. A `Return`, which finds none, is empty.
 * @typedef {object} Change
 * @property {number} [take] How many temporaries it pops.
 * @property {RawValue} [give] The temporary that it pushes.
 * @property {RawEntry[]} [push] The constructs that it pushes.
 * @property {RawFrame} [frame] The frame that it pushes last.
 * @property {boolean} [reused] That frame replaces the top one.
 * @property {string} [print]
 */

/**
 * @typedef {object} RawFrame
 * @property {RawEntry[]} constructs
 * @property {number} [omitted] How many more constructs lie below those.
 * @property {RawValue[]} [temps]
 * @property {number} scope
 */

/**
 * One that is older than the record has no `parent` or `by`, and holds all its visible bindings.
 * @typedef {object} RawScope
 * @property {number} id The empty environment is 0.
 * @property {number} born
 * @property {number} [parent]
 * @property {number} [by] The construct that made it.
 * @property {[name: string, value: RawValue][]} bindings
 * @property {boolean} [more] It may have bindings that are left out.
 */

/**
 * @typedef {object} Construct
 * @property {string} kind Its constructor.
 * @property {string} text
 * @property {Span} span
 * @property {string} [name] Of a `Den`.
 * @property {string[]} [params] Of a `Fun`.
 * @property {string} [body] Of a `Fun`.
 */

/**
 * A string is a value as it prints, and `null` that of a `declrec` name which has none yet.
 * @typedef {string | null | {fun: number, env: number} | {delayed: number, env: number}
 *   | {cell: number} | {slot: number}} RawValue
 */

/** @typedef {'Expr1' | 'Expr2' | 'check' | 'repeat' | 'force' | 'store' | 'define'} Label */
/** @typedef {[label: Label, construct: number]} RawEntry */
/** @typedef {[start: number, end: number]} Span */
/** @typedef {{kind: string, message: string, help: string | null, span: Span | null}} Failure */

const phrases = document.querySelectorAll('script.phrase');

export const phraseCount = phrases.length;

/** @type {Program} */
export const program = JSON.parse(document.querySelector('script.program')?.textContent ?? '');

/**
 * @param {number} index
 * @returns {PhraseRecord}
 */
export function readPhrase(index) {
  return JSON.parse(phrases[index].textContent ?? '');
}
