// Keeps the program that is in the editor, without ever writing over another one.

import { notify, part } from '../../src/trace/stepper/dom.js';
import { setupFrom } from './setup.js';
import { Store, attempt } from './store.js';

/** @import {Setup} from './setup.js' */
/** @import {Stored} from './store.js' */

/** In the session's storage, which is the tab's own: what a reload opens. */
const OPEN_KEY = 'tristack.playground.open';

const REFUSALS = {
  full: 'The browser’s storage is full, so your edit is not kept.',
  blocked: 'This browser does not let the page store anything, so your edit is not kept.',
};

export class Keeper {
  store = new Store();
  /** @type {string | undefined} An example, a link or a file has none until it is edited. */
  id;
  /** @type {Setup[]} What this tab last found in the browser's storage, and last tried to put there. */
  #known = [];

  constructor() {
    const warn = (/** @type {Event} */ event) => this.store.hasUnsaved && event.preventDefault();
    addEventListener('beforeunload', warn);
  }

  get hasOpened() {
    return !!attempt(() => sessionStorage.getItem(OPEN_KEY));
  }

  /** @returns {Setup | Stored | undefined} What this tab had open, or else the last edit. */
  resumed() {
    const open = attempt(() => JSON.parse(sessionStorage.getItem(OPEN_KEY) ?? ''));
    if (typeof open?.text === 'string') return setupFrom(open);
    const programs = this.store.all().filter(({ isDeleted }) => !isDeleted);
    return programs.find(({ id }) => id === open?.id) ?? programs[0];
  }

  /** @param {Setup | Stored} opened */
  follow(opened) {
    this.id = 'id' in opened ? opened.id : undefined;
    this.#known = [(this.id && this.store.saved(this.id)) || opened, opened];
    attempt(() => sessionStorage.removeItem(OPEN_KEY));
    const open = JSON.stringify(this.id ? { id: this.id } : opened);
    attempt(() => sessionStorage.setItem(OPEN_KEY, open));
    this.showRefusal();
  }

  /**
   * Gives the name that the program is kept under.
   * @param {Setup} setup
   */
  keepEdit(setup) {
    const isOvertaken = this.#isOvertaken();
    if (this.id && !isOvertaken) return this.#write(this.id, setup, Date.now());
    if (this.id) this.store.yieldToSaved(this.id);
    const added = this.store.add(setup);
    this.follow(added);
    if (isOvertaken) {
      notify(`Another tab has changed this program. The one here is kept as ${added.name}.`);
    }
    return added.name;
  }

  /**
   * A change of rule or of phrase is no reason to make a copy, or to bring back a deleted program.
   * @param {Setup} setup
   */
  keepSettings(setup) {
    const stored = this.id && this.store.get(this.id);
    if (stored && !stored.isDeleted && !this.#isOvertaken()) {
      this.#write(stored.id, setup, stored.editedAt);
    }
  }

  showRefusal() {
    const isUnsaved = !!this.id && !this.store.isSaved(this.id);
    part('#unsaved').hidden = !isUnsaved;
    part('#unsaved span').textContent = isUnsaved ? REFUSALS[this.store.refusal] : '';
  }

  #isOvertaken() {
    const saved = this.id && this.store.saved(this.id);
    if (!saved) return false;
    return !this.#known.some(({ text, input }) => text === saved.text && input === saved.input);
  }

  /**
   * @param {string} id
   * @param {Setup} setup
   * @param {number} editedAt
   */
  #write(id, setup, editedAt) {
    const name = this.store.get(id)?.name ?? setup.name;
    this.store.put({ ...setup, id, name, editedAt, isDeleted: false });
    this.#known = [this.store.saved(id) ?? setup, setup];
    this.showRefusal();
    return name;
  }
}
