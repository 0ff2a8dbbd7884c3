// The scopes, closures, cells and suspensions of a run, and the steps at which each is reachable.

/** @import {Construct, PhraseRecord, RawValue} from './record.js' */

/** @typedef {string | null | Box} Value */

/** Something that has an identity, and that the diagram may draw. */
export class Box {
  /** @type {'scope' | 'closure' | 'cell' | 'suspension' | 'slot'} A slot is a `declrec` name's. */
  kind;
  /** Of a scope or a cell. */
  number = 0;
  born = Infinity;
  /** The last step after which it is reachable. */
  lastAlive = -1;
  /** @type {Construct | null} Its code, or what made a scope. */
  code = null;
  /** @type {Box | null} Its environment, or the scope that encloses a scope. */
  env = null;
  /** @type {[name: string, value: Value][]} */
  bindings = [];
  /** It may have bindings that the record leaves out. */
  more = false;
  /** @type {{step: number, value: Value}[]} What it has been given to hold, the oldest first. */
  history = [];

  /** @param {Box['kind']} kind */
  constructor(kind) {
    this.kind = kind;
  }

  /**
   * The latest write up to `step`, if there is one.
   * @param {number} step
   */
  writeAt(step) {
    return this.history.findLast((write) => write.step <= step);
  }

  /**
   * What it points to, each with the last step after which it does.
   * @returns {[Value, number][]}
   */
  links() {
    const until = (/** @type {number} */ write) => (this.history[write]?.step ?? Infinity) - 1;
    /** @type {[Value, number][]} */
    const links = [[this.env, until(0)]];
    for (const [, value] of this.bindings) links.push([value, Infinity]);
    this.history.forEach(({ value }, at) => links.push([value, until(at + 1)]));
    return links;
  }
}

export class Heap {
  /** @type {Map<string, Box>} */
  boxes = new Map();

  /**
   * @param {PhraseRecord} record
   * @param {boolean} closuresHaveEnvs
   */
  constructor(record, closuresHaveEnvs) {
    this.constructs = record.constructs;
    this.closuresHaveEnvs = closuresHaveEnvs;
    this.scope(0).more = false;
    for (const { id, born, parent, by, bindings, more } of record.scopes) {
      const scope = this.scope(id);
      scope.born = born;
      scope.more = more ?? false;
      scope.env = parent === undefined ? null : this.scope(parent);
      scope.code = by === undefined ? null : this.constructs[by];
      scope.bindings = bindings.map(([name, value]) => [name, this.value(value, born)]);
    }
    for (const [id, step, content] of record.writes) this.#write(id, step, content);
    const cells = [...this.boxes.values()].filter((box) => box.kind === 'cell');
    cells.sort((a, b) => a.born - b.born).forEach((cell, at) => (cell.number = at + 1));
  }

  /** @param {number} id */
  scope(id) {
    const known = this.boxes.get(`scope ${id}`);
    return known ?? Object.assign(this.#box(`scope ${id}`, 'scope', 0), { number: id, more: true });
  }

  /**
   * @param {RawValue} raw
   * @param {number} step A step after which the value exists.
   * @returns {Value}
   */
  value(raw, step) {
    if (raw === null || typeof raw === 'string') return raw;
    if ('cell' in raw) return this.#box(`cell ${raw.cell}`, 'cell', step);
    if ('slot' in raw) {
      const slot = this.#box(`cell ${raw.slot}`, 'slot', step);
      if (slot.kind === 'cell') slot.kind = 'slot';
      return slot;
    }
    const code = 'fun' in raw ? raw.fun : raw.delayed;
    const kind = 'fun' in raw ? 'closure' : 'suspension';
    const box = this.#box(`${kind} ${code} ${raw.env}`, kind, step);
    box.code = this.constructs[code];
    if (kind === 'suspension' || this.closuresHaveEnvs) box.env = this.scope(raw.env);
    return box;
  }

  /**
   * Extends the life of what the stacks held to all that it points to. What is unreachable stays
   * so, which lets one pass from the last step to the first settle every box.
   * @param {number} first
   * @param {number} last
   */
  settleLives(first, last) {
    /** @type {Box[][]} */
    const byLastAlive = Array.from({ length: last - first + 1 }, () => []);
    for (const box of this.boxes.values()) byLastAlive[box.lastAlive - first]?.push(box);
    for (let step = last; step >= first; step--) {
      for (const box of byLastAlive[step - first]) {
        if (box.lastAlive !== step) continue;
        for (const [target, until] of box.links()) {
          if (!(target instanceof Box) || target.lastAlive >= Math.min(step, until)) continue;
          target.lastAlive = Math.min(step, until);
          byLastAlive[target.lastAlive - first]?.push(target);
        }
      }
    }
  }

  /**
   * @param {number} id
   * @param {number} step
   * @param {RawValue} content
   */
  #write(id, step, content) {
    const box = this.#box(`cell ${id}`, 'cell', step);
    if (content !== null && typeof content === 'object' && 'delayed' in content) {
      box.kind = 'suspension';
      box.code = this.constructs[content.delayed];
      box.env = this.scope(content.env);
    } else {
      box.history.push({ step, value: this.value(content, step) });
    }
  }

  /**
   * @param {string} key
   * @param {Box['kind']} kind
   * @param {number} step
   */
  #box(key, kind, step) {
    const box = this.boxes.get(key) ?? new Box(kind);
    box.born = Math.min(box.born, step);
    this.boxes.set(key, box);
    return box;
  }
}

/**
 * The scope whose binding of `name` is visible from `scope`, if the record tells.
 * @param {Box | null} scope
 * @param {string} name
 */
export function scopeThatBinds(scope, name) {
  for (; scope; scope = scope.more ? null : scope.env) {
    if (scope.bindings.some(([bound]) => bound === name)) return scope;
  }
  return null;
}

/**
 * A slot is no value of the language: it stands for what it holds.
 * @param {Value} value
 * @param {number} step
 */
export function behindSlot(value, step) {
  const isSlot = value instanceof Box && value.kind === 'slot';
  return isSlot ? (value.writeAt(step)?.value ?? null) : value;
}
