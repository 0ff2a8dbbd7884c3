// Replays a record once. The states share all that a step leaves alone, so each can be kept.

import { Heap } from './heap.js';
import { Twins } from './twins.js';

/** @import {Box, Value} from './heap.js' */
/** @import {Change, Construct, Label, PhraseRecord, RawEntry, RawFrame, Transcript} from './record.js' */

/**
 * @template T
 * @typedef {{top: T, below: Stack<T>, size: number} | null} Stack
 */

/** @typedef {{label: Label, construct: Construct}} Entry */

/**
 * A state is its top frame. Below the first frame is one of depth 0, which takes the result.
 * @typedef {object} Frame
 * @property {Frame | null} below
 * @property {number} depth
 * @property {Stack<Entry>} constructs
 * @property {Stack<Value>} temps
 * @property {Box} scope
 * @property {Construct | null} origin The construct that pushed it.
 * @property {Call | null} call The call whose body it evaluates a part of.
 * @property {string | null} library The library function that it belongs to, if that is hidden.
 */

/**
 * An activation record. A hidden library function has one, however many calls it makes of its own.
 * @typedef {object} Call
 * @property {string} name
 * @property {number} level How many records there are up to this one.
 * @property {number} depth Of its lowest frame.
 * @property {number} born 0 if it is older than the record.
 * @property {Call | null} caller
 * @property {Call | null} replaced The call whose record this tail call has taken.
 * @property {Construct | null} site
 * @property {Box} scope In which its body begins.
 * @property {Box | null} outer The scope that it extends, if that is known.
 * @property {boolean} isLibrary
 */

/**
 * @typedef {object} Step
 * @property {number} number
 * @property {'Start' | 'Expr1' | 'Expr2' | 'Return'} rule
 * @property {Entry | null} entry The construct that it popped.
 * @property {Value[]} taken The temporaries that it popped, the top one first.
 * @property {Change} change
 * @property {Frame} before
 * @property {Frame} after
 * @property {Run} run
 * @property {{name: string, steps: number | null, last: Step}} [library] It stands for this many
 *   steps, all but the first of them in the library. It begins as the first, and ends as the last.
 */

export class Run {
  /** @type {Frame[]} */
  #states = [];
  /** @type {(Change | null)[]} One for each number after `start`, though some of those are no step. */
  #changes;
  #twins;
  /** @type {Map<Entry, number | undefined>} The arm that each `guard` entry is for. */
  #guardedArms = new Map();
  /** @type {(Transcript & {step: number})[]} */
  output = [];

  /** @param {PhraseRecord} record */
  constructor(record) {
    this.record = record;
    this.first = record.from;
    this.#changes = record.changes.flatMap((it) =>
      it.spent ? [...Array(it.spent).fill(null), it] : it,
    );
    this.last = record.start + this.#changes.length;
    this.heap = new Heap(record);
    this.#twins = new Twins(this.heap);
    /** Whether the run ends where the record does. */
    this.isFinal = 'result' in record.outcome || 'error' in record.outcome;
    let state = this.#firstState();
    this.#states.push(state);
    for (const [at, change] of this.#changes.entries()) {
      const step = record.start + at + 1;
      if (change) state = this.#apply(state, change, step);
      this.#states.push(state);
      if (change?.print) this.output.push({ step, ...change.print });
    }
  }

  /** @param {number} step */
  stateAfter(step) {
    return this.#states[step - this.record.start];
  }

  /** @param {number} step */
  #changeOf(step) {
    return this.#changes[step - this.record.start - 1];
  }

  /**
   * The position of the arm whose guard has just given its value.
   * @param {Frame} state
   */
  armOfGuard({ constructs }) {
    return (constructs && this.#guardedArms.get(constructs.top)) ?? 0;
  }

  /**
   * Whether the step leaves the machine in the middle of a library call, or of long work.
   * @param {number} step
   */
  isHidden(step) {
    if (this.#changeOf(step) === null) return true;
    return this.stateAfter(step).library !== null && !(this.isFinal && step === this.last);
  }

  /**
   * @param {number} number
   * @returns {Step}
   */
  step(number) {
    const last = this.#singleStep(number);
    let first = number;
    while (first > this.record.start && this.isHidden(first - 1)) first--;
    while (first < number && this.#changeOf(first) === null) first++;
    if (first === number && last.after.library === null) return last;
    const name = last.before.library ?? last.after.library ?? '';
    if (first === this.record.start) return { ...last, library: { name, steps: null, last } };
    const library = { name, steps: number - first + 1, last };
    const change = last.rule === 'Return' ? { give: null } : { ...last.change, unwinds: undefined };
    return { ...this.#singleStep(first), number, change, after: last.after, library };
  }

  /**
   * The next step that is shown, if the record has it.
   * @param {number} number
   */
  stepAfter(number) {
    let next = number + 1;
    while (next <= this.last && this.isHidden(next)) next++;
    return next <= this.last ? this.step(next) : null;
  }

  /**
   * @param {number} number
   * @returns {Step}
   */
  #singleStep(number) {
    const after = this.stateAfter(number);
    if (number === this.record.start) {
      const nothing = { entry: null, taken: [], change: {} };
      return { number, rule: 'Start', ...nothing, before: after, after, run: this };
    }
    const [before, change] = [this.stateAfter(number - 1), this.#changeOf(number) ?? {}];
    const entry = before.constructs?.top ?? null;
    const rule = !entry ? 'Return' : entry.label === 'Expr1' ? 'Expr1' : 'Expr2';
    const taken = topmost(before.temps, entry ? (change.take ?? 0) : 1);
    return { number, rule, entry, taken, change, before, after, run: this };
  }

  #firstState() {
    const { depth, frames } = this.record;
    const floor = { depth: depth - frames.length, scope: this.heap.scope(0) };
    const nothing = { below: null, constructs: null, temps: null, origin: null };
    /** @type {Frame} */
    let state = { ...floor, ...nothing, call: null, library: null };
    for (const raw of frames.toReversed()) {
      const origin = raw.origin === undefined ? null : this.record.constructs[raw.origin];
      state = this.#frame(raw, state, state, origin, 0);
    }
    return state;
  }

  /**
   * @param {Frame} before
   * @param {Change} change
   * @param {number} step
   * @returns {Frame}
   */
  #apply(before, change, step) {
    if (!before.constructs) return returned(before, step);
    const entry = before.constructs.top;
    const base = change.unwinds === 'frame' && before.below ? before.below : before;
    let { temps, constructs } = base;
    if (base === before) {
      for (let taken = 0; temps && taken < (change.take ?? 0); taken++) temps = temps.below;
      constructs = change.unwinds
        ? (before.constructs.below?.below ?? null)
        : before.constructs.below;
    }
    for (const held of change.hold ?? []) temps = pushed(temps, this.heap.value(held, step));
    const given = change.give === undefined ? undefined : this.heap.value(change.give, step);
    const taken = () => topmost(before.temps, change.take ?? 0);
    const value = this.#twins.follow(step, entry, before.scope, taken, given);
    if (value !== undefined) temps = pushed(temps, value);
    const after = { ...base, constructs, temps };
    if (change.replace) {
      const frame = after.constructs || !after.below ? after : (after.below = { ...after.below });
      frame.constructs = this.#withEntries(frame.constructs?.below ?? null, [change.replace]);
    }
    after.constructs = this.#withEntries(after.constructs, change.push ?? []);
    if (change.hold && after.constructs) this.#guardedArms.set(after.constructs.top, change.arm);
    if (!change.frame) return after;
    const below = (change.reused && before.below) || after;
    const by = (change.unwinds && before.constructs.below?.top) || entry;
    return this.#frame(change.frame, below, before, by.construct, step);
  }

  /**
   * @param {RawFrame} raw
   * @param {Frame} below
   * @param {Frame} maker The frame that was on top.
   * @param {Construct | null} origin
   * @param {number} step
   * @returns {Frame}
   */
  #frame(raw, below, maker, origin, step) {
    const constructs = this.#withEntries(null, raw.constructs, raw.omitted);
    /** @type {Stack<Value>} */
    let temps = null;
    for (const value of raw.temps ?? []) temps = pushed(temps, this.heap.value(value, 0));
    const [scope, depth] = [this.heap.scope(raw.scope), below.depth + 1];
    const library = raw.library ? (maker.library ?? raw.call?.name ?? 'the library') : null;
    let { call } = maker;
    if (raw.call && (library === null || maker.library === null)) {
      const { name, outer } = raw.call;
      const caller = below.call;
      call = {
        ...{ name, depth, born: step, caller, site: origin, scope, isLibrary: library !== null },
        level: (caller?.level ?? (step === 0 ? this.record.callsBelow : 0)) + 1,
        replaced: maker.call === caller ? null : maker.call,
        outer: outer === undefined ? null : this.heap.scope(outer),
      };
    }
    if (scope.born === step && step > 0) scope.owner = call;
    return { below, depth, constructs, temps, scope, origin, call, library };
  }

  /**
   * @param {Stack<Entry>} stack
   * @param {RawEntry[]} entries
   * @param {number} omitted How many entries an empty `stack` stands for.
   */
  #withEntries(stack, entries, omitted = 0) {
    for (const [label, construct] of entries) {
      const top = { label, construct: this.record.constructs[construct] };
      stack = { top, below: stack, size: (stack?.size ?? omitted) + 1 };
    }
    return stack;
  }
}

/**
 * Where in the program's text the step is. In the library, that is the call which led there.
 * @param {Step} step
 */
export function placeOf({ entry, before, after, change, run, library }) {
  if (change.arm !== undefined && !library && run.record.isOcaml) {
    return after.constructs?.top.construct.span ?? null;
  }
  const passed = change.unwinds && before.constructs?.below?.top.construct.span;
  if (passed) return passed;
  if (entry?.construct.span && change.unwinds !== 'frame') return entry.construct.span;
  for (let frame = before; frame.below; frame = frame.below) {
    if (frame.origin?.span) return frame.origin.span;
  }
  return run.record.constructs[run.record.root].span;
}

/**
 * @param {Frame} frame
 * @param {number} step
 * @returns {Frame}
 */
function returned({ below, temps }, step) {
  if (!below || !temps) throw new RangeError(`step ${step} has no frame or no value to return`);
  return { ...below, temps: pushed(below.temps, temps.top) };
}

/**
 * @template T
 * @param {Stack<T>} below
 * @param {T} top
 * @returns {Stack<T>}
 */
function pushed(below, top) {
  return { top, below, size: sizeOf(below) + 1 };
}

/** @param {Stack<unknown>} stack */
export function sizeOf(stack) {
  return stack?.size ?? 0;
}

/**
 * Up to `count` items, the top one first.
 * @template T
 * @param {Stack<T>} stack
 */
export function topmost(stack, count = Infinity) {
  const items = [];
  for (; stack && items.length < count; stack = stack.below) items.push(stack.top);
  return items;
}

/**
 * Up to `count` frames, the top one first. The one that takes the result is left out, and the
 * frames of a hidden library call count as their highest.
 * @param {Frame} frame
 */
export function framesOf(frame, count = Infinity) {
  const frames = [];
  for (let isInLibrary = false; frame.below; frame = frame.below) {
    const isMerged = isInLibrary && frame.library !== null;
    if (!isMerged && frames.length === count) break;
    if (!isMerged) frames.push(frame);
    isInLibrary = frame.library !== null;
  }
  return frames;
}
