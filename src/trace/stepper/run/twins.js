// Tells apart closures that have the same code and the same environment.
//
// To the machine they are one value, so a record names them alike. Here each evaluation of a `Fun`
// gets a box of its own, and is followed from the stack into the scopes, data and cells it reaches.

import { Box, behindSlot, scopeThatBinds } from './heap.js';

/** @import {Heap, Value} from './heap.js' */
/** @import {Entry} from './run.js' */

export class Twins {
  #heap;
  /** @type {Map<Box, Box>} For each later twin, the box by which the record names it. */
  #eldest = new Map();

  /** @param {Heap} heap */
  constructor(heap) {
    this.#heap = heap;
  }

  /**
   * Puts the right twin into all that the step has made, and returns the value that it has given.
   * @param {number} step
   * @param {Entry} entry
   * @param {Box} scope
   * @param {() => Value[]} taken The top one first.
   * @param {Value | undefined} given
   */
  follow(step, { label, construct }, scope, taken, given) {
    const isMade =
      construct.kind === 'Fun' &&
      given instanceof Box &&
      given.kind === 'closure' &&
      !given.isDefinition;
    if (isMade && given.born < step) return this.#twinOf(given, step);
    if (this.#eldest.size === 0 || label === 'Expr1') return given;
    const operands = this.#heap.isLeftToRight ? taken().reverse() : taken();
    const named = (/** @type {Value} */ holder) => {
      const parts = holder instanceof Box ? holder.partsAt(step - 1) : [];
      return parts.filter(([name]) => !construct.name || name === construct.name).map(([, v]) => v);
    };
    const sources =
      construct.kind === 'Den'
        ? named(scopeThatBinds(scope, construct.name ?? ''))
        : [...operands.slice(construct.kind === 'Appl' ? 1 : 0)];
    if (construct.kind !== 'Appl') sources.push(...sources.flatMap(named));
    const closures = sources.map((value) => behindSlot(value, step));
    const unused = [...closures];
    const twinIn = (/** @type {Value[]} */ values, /** @type {Value} */ eldest) =>
      values.findIndex((it) => it instanceof Box && (this.#eldest.get(it) ?? it) === eldest);
    for (const slot of this.#heap.filledAt(step)) {
      const at = twinIn(unused, slot[1]);
      if (at >= 0) [slot[1]] = unused.splice(at, 1);
    }
    return given === undefined ? given : (closures[twinIn(closures, given)] ?? given);
  }

  /**
   * @param {Box} eldest
   * @param {number} born
   */
  #twinOf(eldest, born) {
    const twin = Object.assign(new Box('closure'), eldest, { born });
    this.#eldest.set(twin, eldest);
    this.#heap.boxes.set(`twin ${born}`, twin);
    return twin;
  }
}
