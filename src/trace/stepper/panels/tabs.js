// The tabs of the large panel. With two runs, both show the same tab.

import { button, part } from '../dom.js';

/** @import {RunView} from './run-view.js' */

export class Tabs {
  chosen = 'diagram';
  #panels;
  /** @type {(() => void)[]} */
  #listeners = [];

  /** @param {RunView[]} views */
  constructor(views) {
    this.#panels = views.map(({ root }) => part('.diagram-panel', root));
    this.add('diagram', 'Diagram');
    this.add('calls', 'Calls');
  }

  /**
   * An element of the panel is shown under the tabs that its `data-under` names.
   * @param {string} name
   * @param {string} title
   */
  add(name, title) {
    for (const panel of this.#panels) {
      const tab = button(title, () => this.choose(name));
      tab.dataset.tab = name;
      part('.tabs', panel).append(tab);
    }
    this.#mark();
  }

  /** @param {() => void} listener */
  onChoice(listener) {
    this.#listeners.push(listener);
  }

  /** @param {string | null} name Any unknown one means the diagram. */
  choose(name) {
    const names = this.#all('[data-tab]').map((tab) => tab.dataset.tab);
    const chosen = names.find((known) => known === name) ?? 'diagram';
    if (chosen === this.chosen) return;
    this.chosen = chosen;
    this.#mark();
    for (const listener of this.#listeners) listener();
  }

  #mark() {
    document.body.classList.toggle('by-calls', this.chosen === 'calls');
    for (const tab of this.#all('[data-tab]')) {
      tab.ariaPressed = String(tab.dataset.tab === this.chosen);
    }
    for (const pane of this.#all('[data-under]')) {
      pane.hidden = !pane.dataset.under?.split(' ').includes(this.chosen);
    }
  }

  /** @param {string} selector */
  #all(selector) {
    const found = this.#panels.flatMap((panel) => [...panel.querySelectorAll(selector)]);
    return found.filter((element) => element instanceof HTMLElement);
  }
}
