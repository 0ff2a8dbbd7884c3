// The scopes, closures, cells, suspensions and data of a run.

/** @import {Construct, PhraseRecord, RawData, RawValue} from './record.js' */
/** @import {Call} from './run.js' */

/** @typedef {string | null | Box} Value */
/** @typedef {[name: string, value: Value][]} Parts */

/** Something that has an identity, and that the diagram may draw. */
export class Box {
  /**
   * A slot is a `declrec` name's, or a mutable field. Data is `unread` if it is older than the record and far away.
   * A string of OCaml's has a box only if it is changed.
   * @type {'scope' | 'closure' | 'cell' | 'suspension' | 'slot' | 'unread' | 'string' | RawData['kind']}
   */
  kind;
  /** Of a scope or a cell. */
  number = 0;
  born = Infinity;
  /** @type {Construct | null} Its code, or what made a scope. */
  code = null;
  /** The constructor of data, the function whose call made a scope, or the name that defines a closure. */
  name = '';
  /** @type {Box | null} Its environment, or the scope that encloses a scope. */
  env = null;
  /** @type {Call | null} The call that a scope was made in. */
  owner = null;
  /** @type {Parts} A scope's bindings, or the parts that data was made with. */
  parts = [];
  /** It may have parts that the record leaves out. */
  more = false;
  isOcaml = false;
  /** It is a function that an earlier phrase has defined, and needs only such definitions. */
  isDefinition = false;
  /** @type {{step: number, parts: Parts}[]} What it has been given to hold, the oldest first. */
  history = [];
  /** The step that gives a lazy list its parts. */
  forcedAt = Infinity;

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
   * Whether it is a suspension or a lazy list that has kept its value by `step`.
   * @param {number} step
   */
  isForced(step) {
    return this.forcedAt <= step || (this.kind === 'suspension' && !!this.writeAt(step));
  }

  /**
   * Its environment after `step`. What has been forced needs none.
   * @param {number} step
   */
  envAt(step) {
    return this.isForced(step) ? null : this.env;
  }

  /**
   * What it holds after `step`.
   * @param {number} step
   * @returns {Parts}
   */
  partsAt(step) {
    if (this.kind === 'lazy' && !this.isForced(step)) return [];
    const { parts } = this.writeAt(step) ?? this;
    return parts.map(([name, value]) => [name, behindSlot(value, step)]);
  }
}

export class Heap {
  /** @type {Map<string, Box>} */
  boxes = new Map();
  #record;
  /** @type {Map<number, Parts>} */
  #filled = new Map();
  /** @type {Map<number, Box['history']>} The texts that each address has been given. */
  #edits = new Map();

  /** @param {PhraseRecord} record */
  constructor(record) {
    this.#record = record;
    this.isLeftToRight = record.rules.order === 'left';
    this.scope(0).more = false;
    for (const [address, step, text] of record.edits) {
      const edits = this.#edits.get(address) ?? [];
      edits.push({ step, parts: [['', text]] });
      this.#edits.set(address, edits);
    }
    for (const { id, born, parent, by, callee = '', bindings, more = false } of record.scopes) {
      const scope = Object.assign(this.scope(id), { born, name: callee, more });
      scope.env = parent === undefined ? null : this.scope(parent);
      scope.code = by === undefined ? null : record.constructs[by];
      scope.parts.push(...this.#parts(bindings, born));
    }
    for (const [step, bindings] of record.definitions) {
      const scope = Object.assign(this.scope(0), { name: 'definitions' });
      const parts = this.#parts(bindings, 0);
      scope.history.push({ step, parts });
      for (const [name, value] of parts) {
        if (!(value instanceof Box) || value.kind !== 'closure') continue;
        value.name ||= name;
        value.isDefinition = !value.env?.number;
      }
      scope.parts.push(...parts.filter(([name]) => !scope.parts.some(([own]) => own === name)));
    }
    for (const [id, step, items] of record.updates) {
      this.#data(id, step).history.push({ step, parts: this.#parts(items, step) });
    }
    for (const { id, born, parts = [], code, env, ...looks } of record.data) {
      const data = Object.assign(this.#data(id, born), { born }, looks);
      data.parts = this.#parts(parts, born);
      data.code = code === undefined ? null : record.constructs[code];
      data.env = env === undefined ? null : this.scope(env);
    }
    for (const [id, step, head, tail] of record.forcings) {
      const parts = this.#parts([head, tail].map(unnamed), step);
      Object.assign(this.#data(id, step), { parts, forcedAt: step });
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
   * The bindings, the parts of data and the contents that a step has given their values.
   * @param {number} step
   */
  filledAt(step) {
    return this.#filled.get(step) ?? [];
  }

  /**
   * @param {RawValue} raw
   * @param {number} step A step after which the value exists.
   * @returns {Value}
   */
  value(raw, step) {
    if (raw === null || typeof raw === 'string') return raw;
    if ('bytes' in raw) return this.#string(raw.bytes, raw.text, step);
    if ('data' in raw) return this.#data(raw.data, step);
    if ('cell' in raw) return this.#box(`cell ${raw.cell}`, 'cell', step);
    if ('slot' in raw) {
      const slot = this.#box(`cell ${raw.slot}`, 'slot', step);
      if (slot.kind === 'cell') slot.kind = 'slot';
      return slot;
    }
    const code = 'fun' in raw ? raw.fun : raw.delayed;
    const kind = 'fun' in raw ? 'closure' : 'suspension';
    const box = this.#box(`${kind} ${code} ${raw.env}`, kind, step);
    box.code = this.#record.constructs[code];
    if ('isOld' in raw) Object.assign(box, { born: 0, isDefinition: raw.env === 0 });
    if (kind === 'suspension' || this.#record.rules.scope === 'static') {
      box.env = this.scope(raw.env);
    }
    return box;
  }

  /**
   * @param {[string, RawValue][]} raw
   * @param {number} step
   */
  #parts(raw, step) {
    /** @type {Parts} */
    const parts = raw.map(([name, value]) => [name, this.value(value, step)]);
    if (step > 0) this.#filled.set(step, [...this.filledAt(step), ...parts]);
    return parts;
  }

  /**
   * While a string is on show it is alive, so whatever is written at its address is written in it.
   * @param {number} address
   * @param {string} text
   * @param {number} since
   */
  #string(address, text, since) {
    const edits = this.#edits.get(address);
    if (!edits || edits[edits.length - 1].step <= since) return text;
    const history = edits.filter(({ step }) => step > since);
    return Object.assign(new Box('string'), { parts: [['', text]], history });
  }

  /**
   * @param {number} id
   * @param {number} step
   */
  #data(id, step) {
    return this.#box(`data ${id}`, 'unread', step);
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
      box.code = this.#record.constructs[content.delayed];
      box.env = this.scope(content.env);
    } else {
      box.history.push({ step, parts: this.#parts([unnamed(content)], step) });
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
    box.isOcaml = this.#record.isOcaml;
    this.boxes.set(key, box);
    return box;
  }
}

/**
 * @param {RawValue} value
 * @returns {[string, RawValue]}
 */
function unnamed(value) {
  return ['', value];
}

/**
 * The scope whose binding of `name` is visible from `scope`, if the record tells.
 * @param {Box | null} scope
 * @param {string} name
 */
export function scopeThatBinds(scope, name) {
  for (; scope; scope = scope.more ? null : scope.env) {
    if (scope.parts.some(([bound]) => bound === name)) return scope;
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
  return isSlot ? (value.writeAt(step)?.parts[0][1] ?? null) : value;
}
