// The types of what src/trace/recorder writes: a record of some steps of one phrase.

/**
 * @typedef {object} PhraseRecord
 * @property {number} root The phrase, as an index into `constructs`.
 * @property {Rules} rules
 * @property {number} start The steps that were taken before the record began.
 * @property {number} from The first step to show.
 * @property {number} depth The frames that there were at `start`.
 * @property {RawFrame[]} frames The highest of those frames, from the top down.
 * @property {number} callsBelow The calls that have their frames below those.
 * @property {Transcript} printed The output by then.
 * @property {Change[]} changes Those of the steps after `start`.
 * @property {Construct[]} constructs
 * @property {RawScope[]} scopes
 * @property {RawData[]} data
 * @property {[cell: number, step: number, content: RawValue][]} writes
 * @property {[lazy: number, step: number, head: RawValue, tail: RawValue][]} forcings
 * @property {[array: number, step: number, items: [string, RawValue][]][]} updates
 * @property {[address: number, step: number, text: string][]} edits Of OCaml's strings.
 * @property {[step: number, bindings: [string, RawValue][]][]} definitions Those of earlier phrases
 *   that are shown from that step on, as the scope 0.
 * @property {boolean} isOcaml
 * @property {Outcome} outcome
 */

/** @typedef {{earlier: number, text: string}} Transcript The last lines, and how many came before. */

/** @typedef {{scope: string, passing: string, order: string, tailCalls: string}} Rules */

/** @typedef {{result?: string, exits?: boolean, error?: Failure}} Outcome Empty if the run goes on. */

/**
 * What a step does after it has popped the top construct. A `Return`, which finds none, is empty.
 * @typedef {object} Change
 * @property {number} [take] How many temporaries it pops.
 * @property {RawValue[]} [hold] The temporaries that it pushes for a later step of its construct.
 * @property {RawValue} [give] The temporary that it pushes.
 * @property {RawEntry} [replace] What takes the place of the next construct, in whichever frame.
 * @property {RawEntry[]} [push] The constructs that it pushes.
 * @property {RawFrame} [frame] The frame that it pushes last.
 * @property {number} [arm] The position of the arm that the frame is for.
 * @property {'construct' | 'frame'} [unwinds] What an exception pops, before anything is pushed.
 * @property {boolean} [reused] That frame replaces the top one.
 * @property {number} [spent] Its work is long, and counts as this many steps more, which come first.
 * @property {Transcript} [print]
 */

/**
 * @typedef {object} RawFrame
 * @property {RawEntry[]} constructs
 * @property {number} [omitted] How many more constructs lie below those.
 * @property {RawValue[]} [temps]
 * @property {number} scope
 * @property {number} [origin] The construct that pushed it, if it is older than the record.
 * @property {{name: string, outer?: number}} [call] If a call pushed it: with the scope it extends.
 * @property {boolean} [library] It runs the library's code, and that is hidden.
 */

/**
 * One that is older than the record has no `by`. If it has no `parent` either, it stands for many.
 * @typedef {object} RawScope
 * @property {number} id The empty environment is 0.
 * @property {number} born
 * @property {number} [parent]
 * @property {number} [by] The construct that made it.
 * @property {string} [callee] The name of the function, if a call made it.
 * @property {[name: string, value: RawValue][]} bindings
 * @property {boolean} [more] It may have bindings that are left out.
 */

/**
 * @typedef {object} RawData
 * @property {number} id
 * @property {number} born
 * @property {'cons' | 'record' | 'variant' | 'lazy' | 'tuple' | 'array' | 'constructed'
 *   | 'partial-application'} kind
 * @property {string} [name] Of OCaml's constructor.
 * @property {[label: string, value: RawValue][]} [parts]
 * @property {boolean} [more] It has parts that are left out.
 * @property {number} [code] Of a lazy list that was not yet forced.
 * @property {number} [env] Of the same.
 */

/**
 * @typedef {object} Construct
 * @property {string} kind Its constructor.
 * @property {string} text
 * @property {string} [brief] A shorter text, if that one is too long for a sentence.
 * @property {Span | null} span The library's code has none.
 * @property {string} [name] The name, label or string that it holds.
 * @property {string[]} [params] Of a `Fun`.
 * @property {string} [body] Of a `Fun`.
 * @property {boolean} [isHidden] Of a name that the program's text does not bind.
 * @property {boolean} [isRecord]
 * @property {{pattern: string, guard: string | null, isHandler: boolean}[]} [arms]
 */

/**
 * A string is a value as it prints, and `null` that of a `declrec` name which has none yet.
 * @typedef {string | null | {fun: number, env: number, isOld?: true} | {delayed: number, env: number}
 *   | {cell: number} | {slot: number} | {data: number} | {bytes: number, text: string}} RawValue
 */

/** @typedef {string} Label `Expr1`, `Expr2`, or the word of a further `Expr2`, such as `force`. */
/** @typedef {[label: Label, construct: number]} RawEntry */
/** @typedef {[start: number, end: number]} Span */

/**
 * @typedef {object} Failure
 * @property {string} kind
 * @property {string} message
 * @property {string | null} help
 * @property {Span | null} span
 * @property {number | null} [line] Where the span begins, counted from 1.
 */

/**
 * The bytes that were compressed with gzip, and then written in base 64.
 * @param {string} base64
 */
export function unpacked(base64) {
  const binary = atob(base64.trim());
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < binary.length; at++) bytes[at] = binary.charCodeAt(at);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip')));
}
