// Replays a record once. The states share all that a step leaves alone, so each can be kept.

import { Box, Heap } from './heap.js';

/** @import {Value} from './heap.js' */
/** @import {Change, Construct, Label, PhraseRecord, Program, RawEntry, RawFrame} from './record.js' */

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
 */

export class Run {
  /** @type {Frame[]} */
  #states = [];
  /** @type {{step: number, line: string}[]} */
  output = [];

  /**
   * @param {PhraseRecord} record
   * @param {Program} program
   */
  constructor(record, program) {
    this.record = record;
    this.first = record.from;
    this.last = record.start + record.changes.length;
    this.heap = new Heap(record, program.scope === 'static');
    let state = this.#firstState();
    this.#states.push(state);
    for (const [at, change] of record.changes.entries()) {
      const step = record.start + at + 1;
      state = state.constructs ? this.#apply(state, change, step) : returned(state, step);
      this.#states.push(state);
      if (change.print !== undefined) this.output.push({ step, line: change.print });
    }
    for (const frame of framesOf(state)) {
      for (const root of [frame.scope, ...topmost(frame.temps)]) keepAlive(root, this.last);
    }
    this.maxDepth = this.#states.reduce((most, { depth }) => Math.max(most, depth), 0);
    this.heap.settleLives(record.start, this.last);
  }

  /** @param {number} step */
  stateAfter(step) {
    return this.#states[step - this.record.start];
  }

  /**
   * @param {number} number
   * @returns {Step}
   */
  step(number) {
    const after = this.stateAfter(number);
    if (number === this.record.start) {
      return { number, rule: 'Start', entry: null, taken: [], change: {}, before: after, after };
    }
    const before = this.stateAfter(number - 1);
    const change = this.record.changes[number - this.record.start - 1];
    const entry = before.constructs?.top ?? null;
    const rule = !entry ? 'Return' : entry.label === 'Expr1' ? 'Expr1' : 'Expr2';
    const taken = topmost(before.temps, entry ? (change.take ?? 0) : 1);
    return { number, rule, entry, taken, change, before, after };
  }

  #firstState() {
    const { depth, frames } = this.record;
    const floor = { depth: depth - frames.length, scope: this.heap.scope(0) };
    /** @type {Frame} */
    let state = { ...floor, below: null, constructs: null, temps: null, origin: null };
    for (const raw of frames.toReversed()) state = this.#frame(raw, state, null);
    return state;
  }

  /**
   * @param {Frame} before
   * @param {Change} change
   * @param {number} step
   * @returns {Frame}
   */
  #apply(before, change, step) {
    let temps = before.temps;
    for (let taken = 0; temps && taken < (change.take ?? 0); taken++, temps = temps.below) {
      keepAlive(temps.top, step - 1);
    }
    if (change.give !== undefined) temps = pushed(temps, this.heap.value(change.give, step));
    const constructs = this.#withEntries(before.constructs?.below ?? null, change.push ?? []);
    const after = { ...before, constructs, temps };
    if (!change.frame) return after;
    if (change.reused) keepAlive(before.scope, step - 1);
    const below = (change.reused && before.below) || after;
    return this.#frame(change.frame, below, before.constructs?.top.construct ?? null);
  }

  /**
   * @param {RawFrame} raw
   * @param {Frame} below
   * @param {Construct | null} origin
   * @returns {Frame}
   */
  #frame(raw, below, origin) {
    const constructs = this.#withEntries(null, raw.constructs, raw.omitted);
    /** @type {Stack<Value>} */
    let temps = null;
    for (const value of raw.temps ?? []) temps = pushed(temps, this.heap.value(value, 0));
    const scope = this.heap.scope(raw.scope);
    return { below, depth: below.depth + 1, constructs, temps, scope, origin };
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
 * @param {Frame} frame
 * @param {number} step
 * @returns {Frame}
 */
function returned({ below, temps, scope }, step) {
  if (!below || !temps) throw new RangeError(`step ${step} has no frame or no value to return`);
  keepAlive(scope, step - 1);
  return { ...below, temps: pushed(below.temps, temps.top) };
}

/**
 * @param {Value} value
 * @param {number} step
 */
function keepAlive(value, step) {
  if (value instanceof Box) value.lastAlive = Math.max(value.lastAlive, step);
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
 * The top frame first, and the one that takes the result last.
 * @param {Frame | null} frame
 */
export function framesOf(frame) {
  const frames = [];
  for (; frame; frame = frame.below) frames.push(frame);
  return frames;
}
