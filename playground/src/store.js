// Keeps programs in the browser's local storage, each under a key of its own, so that tabs which
// edit different ones never meet. docs/trace-reference.md gives the formats.

import { setupFrom } from './setup.js';

/** @import {Setup} from './setup.js' */

/** @typedef {Setup & {id: string, editedAt: number, isDeleted: boolean}} Stored */

/** The version is in the key, so an older playground never overwrites what a newer one has saved. */
const PREFIX = 'tristack.playground.v2.';
const VERSION_1_KEY = 'tristack.playground.v1';
const CARRIED_KEY = 'tristack.playground.carried';

export class Store {
  /** @type {Map<string, Stored>} What the browser has refused to keep. It lasts as long as the tab. */
  #unsaved = new Map();
  /** @type {'full' | 'blocked'} Why it last refused. */
  refusal = 'blocked';

  constructor() {
    this.#carryOver();
  }

  get hasUnsaved() {
    return [...this.#unsaved.values()].some(({ isDeleted }) => !isDeleted);
  }

  /** @param {string} id */
  isSaved(id) {
    return !this.#unsaved.has(id);
  }

  /** The last to be edited comes first. */
  all() {
    const keys = attempt(() => Object.keys(localStorage)) ?? [];
    const ids = keys.filter((key) => key.startsWith(PREFIX)).map((key) => key.slice(PREFIX.length));
    const programs = [...new Set([...ids, ...this.#unsaved.keys()])].map(
      (id) => this.get(id) ?? [],
    );
    return programs.flat().sort((a, b) => b.editedAt - a.editedAt);
  }

  /**
   * @param {string} id
   * @returns {Stored | undefined}
   */
  get(id) {
    return this.#unsaved.get(id) ?? this.saved(id);
  }

  /**
   * What the browser has, which another tab may have put there.
   * @param {string} id
   * @returns {Stored | undefined}
   */
  saved(id) {
    const fields = attempt(() => JSON.parse(localStorage.getItem(PREFIX + id) ?? ''));
    if (typeof fields?.text !== 'string') return undefined;
    const editedAt = Number(fields.editedAt) || 0;
    return { ...setupFrom(fields), id, editedAt, isDeleted: fields.deleted === 1 };
  }

  /** @param {Stored} program */
  put(program) {
    const { id, name, text, input, notation, isGuessed, println, rules, phrase } = program;
    const { lineEnd, editedAt } = program;
    // A digit, so that deleting a program never needs more room.
    const deleted = Number(program.isDeleted);
    const fields = { name, text, input, notation, isGuessed, println, rules, phrase };
    try {
      localStorage.setItem(PREFIX + id, JSON.stringify({ ...fields, lineEnd, editedAt, deleted }));
      this.#unsaved.delete(id);
    } catch (error) {
      const isFull = error instanceof DOMException && error.name === 'QuotaExceededError';
      this.refusal = isFull ? 'full' : 'blocked';
      this.#unsaved.set(id, program);
    }
  }

  /**
   * Keeps a new program, under a name that no other has.
   * @param {Setup} setup
   */
  add(setup) {
    const id = crypto.getRandomValues(new Uint32Array(2)).join('-');
    const name = this.freeName(setup.name);
    const program = { ...setup, name, id, editedAt: Date.now(), isDeleted: false };
    this.put(program);
    return program;
  }

  /**
   * Removes it for good. That may make room for what could not be saved.
   * @param {string} id
   */
  remove(id) {
    attempt(() => localStorage.removeItem(PREFIX + id));
    this.#unsaved.delete(id);
    for (const program of [...this.#unsaved.values()]) this.put(program);
  }

  /**
   * Forgets this tab's own version, once that has been kept under another id.
   * @param {string} id
   */
  yieldToSaved(id) {
    this.#unsaved.delete(id);
  }

  /** @param {string} wanted */
  freeName(wanted) {
    const taken = new Set(this.all().flatMap(({ name, isDeleted }) => (isDeleted ? [] : name)));
    const [, stem, extension = ''] = wanted.match(/^(.*?)(?: \d+)?(\.\w+)?$/s) ?? [];
    let name = wanted;
    for (let n = 2; taken.has(name); n++) name = `${stem} ${n}${extension}`;
    return name;
  }

  /** Version 1's entry stays, since an older playground may still use it, and may change it. */
  #carryOver() {
    attempt(() => {
      const edit = localStorage.getItem(VERSION_1_KEY) ?? '';
      const [fields, mark] = [JSON.parse(edit), checksum(edit)];
      if (typeof fields.text !== 'string' || localStorage.getItem(CARRIED_KEY) === mark) return;
      if (this.isSaved(this.add(setupFrom(fields)).id)) localStorage.setItem(CARRIED_KEY, mark);
    });
  }
}

/**
 * Storage may be shut, or hold something else.
 * @template T
 * @param {() => T} use
 */
export function attempt(use) {
  try {
    return use();
  } catch {
    return undefined;
  }
}

/** @param {string} text */
function checksum(text) {
  let sum = 0;
  for (let at = 0; at < text.length; at++) sum = (Math.imul(sum, 31) + text.charCodeAt(at)) | 0;
  return `${text.length}:${sum}`;
}
