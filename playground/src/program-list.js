// The dialog that lists the programs which the browser keeps.

import { button, find, make, part } from '../../src/trace/stepper/dom.js';
import { counted } from '../../src/trace/stepper/words.js';
import { LONGEST_NAME } from './setup.js';

/** @import {Playground} from './playground.js' */
/** @import {Stored} from './store.js' */

export class ProgramList {
  #dialog = find('#programs', HTMLDialogElement);
  #playground;
  #store;

  /** @param {Playground} playground */
  constructor(playground) {
    this.#playground = playground;
    this.#store = playground.keeper.store;
  }

  open() {
    this.#draw();
    this.#dialog.showModal();
  }

  #draw() {
    const programs = this.#store.all();
    const rows = (/** @type {boolean} */ isDeleted) =>
      programs.filter((it) => it.isDeleted === isDeleted).map((it) => this.#rowOf(it));
    const [kept, deleted] = [rows(false), rows(true)];
    part('#kept').replaceChildren(...kept);
    part('#none-kept').hidden = kept.length > 0;
    part('#deleted').replaceChildren(...deleted);
    part('#deleted-title').hidden = deleted.length === 0;
    this.#playground.keeper.showRefusal();
  }

  /** @param {Stored} program */
  #rowOf({ id, name, text, editedAt, isDeleted }) {
    const format = /** @type {const} */ ({ dateStyle: 'medium', timeStyle: 'short' });
    const when = this.#store.isSaved(id)
      ? new Date(editedAt).toLocaleString([], format)
      : 'not kept';
    const about = make(
      'small',
      '',
      `${counted(text.trimEnd().split('\n').length, 'line')} · ${when}`,
    );
    const title = isDeleted ? make('span', 'name', name) : button(name, () => this.#choose(id));
    title.className = 'name';
    const actions = isDeleted
      ? [
          button('Undo delete', () => this.#change(id, { isDeleted: false })),
          button('Remove for good', () => this.#remove(id)),
        ]
      : [
          button('Rename', () => this.#rename(id, title)),
          button('Delete', () => this.#change(id, { isDeleted: true })),
        ];
    // After the first click of a double click, another program's button may lie under the pointer.
    const row = make('li', '', title, about, ...actions);
    row.addEventListener('click', (event) => event.detail > 1 && event.stopPropagation(), true);
    row.ariaCurrent = String(id === this.#playground.keeper.id);
    return row;
  }

  /** @param {string} id */
  #choose(id) {
    const program = this.#store.get(id);
    if (program) this.#playground.open(program);
    this.#dialog.close();
  }

  /**
   * @param {string} id
   * @param {HTMLElement} title
   */
  #rename(id, title) {
    const old = title.textContent ?? '';
    const field = Object.assign(document.createElement('input'), { type: 'text', value: old });
    Object.assign(field, { className: 'name', ariaLabel: 'New name', maxLength: LONGEST_NAME });
    field.addEventListener('keydown', (event) => {
      if (event.key === 'Escape') field.value = old;
      if (event.key !== 'Escape' && event.key !== 'Enter') return;
      event.preventDefault();
      field.blur();
    });
    field.addEventListener('blur', () => {
      const name = field.value.trim() || old;
      this.#change(id, { name: name === old ? old : this.#store.freeName(name) });
    });
    title.replaceWith(field);
    field.focus();
    field.select();
  }

  /**
   * @param {string} id
   * @param {{name?: string, isDeleted?: boolean}} change
   */
  #change(id, change) {
    const program = this.#store.get(id);
    if (program) this.#store.put({ ...program, ...change });
    if (change.name && id === this.#playground.keeper.id) this.#playground.rename(change.name);
    this.#draw();
  }

  /** @param {string} id */
  #remove(id) {
    this.#store.remove(id);
    this.#draw();
  }
}
