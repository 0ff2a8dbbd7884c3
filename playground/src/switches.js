// All the menus and boxes that say how the program is read and run.

import { find, part } from '../../src/trace/stepper/dom.js';
import { RulesView } from './rules.js';
import { NOTATIONS } from './setup.js';

/** @import {Stepper} from '../../src/trace/stepper/stepper.js' */
/** @import {Notation} from '../../src/trace/stepper/tokens.js' */
/** @import {Reading} from './reading.js' */
/** @import {Setup} from './setup.js' */

/** @typedef {Pick<Setup, 'input' | 'notation' | 'isGuessed' | 'println' | 'rules' | 'entersLibrary'>} Values */

export class Switches {
  #compare = find('#compare', HTMLInputElement);
  #println = find('#println input', HTMLInputElement);
  #library = find('#library input', HTMLInputElement);
  #input = find('#input textarea', HTMLTextAreaElement);
  #notations = find('#notation', HTMLSelectElement);
  #rules;
  /** @type {Notation | null} What the text was read as, while nobody has chosen. */
  #guess = null;

  /**
   * @param {Stepper} stepper
   * @param {{onChange: () => void, onInput: () => void}} listeners
   */
  constructor({ views }, { onChange, onInput }) {
    const changed = () => (this.#markDifferences(), onChange());
    this.#rules = ['Rules', 'Rules of the second run'].map((it) => new RulesView(it, changed));
    for (const [at, { root }] of views.entries()) root.prepend(this.#rules[at].root);
    this.#notations.append(...Object.entries(NOTATIONS).map(([it, name]) => new Option(name, it)));
    this.#notations.addEventListener('change', () => (this.forgetGuess(), onChange()));
    for (const box of [this.#println, this.#library]) box.addEventListener('change', onChange);
    this.#input.addEventListener('input', onInput);
    this.#compare.addEventListener('change', () => {
      const [first, second] = this.#rules;
      // Scope is what the lectures compare first.
      const scope = first.rules.scope === 'static' ? 'dynamic' : 'static';
      second.rules = { ...first.rules, scope };
      changed();
    });
  }

  /** @returns {Values} */
  get values() {
    const chosen = /** @type {Notation | ''} */ (this.#notations.value);
    return {
      input: this.#input.value,
      notation: chosen || this.#guess,
      isGuessed: !chosen,
      println: this.#println.checked ? 'whole' : 'operand',
      rules: this.#rules.slice(0, this.#compare.checked ? 2 : 1).map((view) => view.rules),
      entersLibrary: this.#library.checked,
    };
  }

  set values({ input, notation, isGuessed, println, rules, entersLibrary }) {
    this.#input.value = input;
    find('#input', HTMLDetailsElement).open = input !== '';
    this.#notations.value = isGuessed ? '' : (notation ?? '');
    this.#guess = isGuessed ? notation : null;
    this.#println.checked = println === 'whole';
    this.#library.checked = entersLibrary;
    this.#compare.checked = rules.length > 1;
    for (const [at, each] of rules.entries()) this.#rules[at].rules = each;
    this.#markDifferences();
  }

  forgetGuess() {
    this.#guess = null;
  }

  /**
   * Says which notation was read, and offers only the switches that matter to it.
   * @param {Reading} reading
   */
  noteReading({ notation, notes }) {
    const isGuessed = this.#notations.value === '';
    this.#guess = isGuessed ? notation : null;
    this.#notations.options[0].text = this.#guess ? `read as ${NOTATIONS[this.#guess]}` : 'guess';
    const isAmbiguous = notes.some(({ help }) => help?.includes('println (a + b)'));
    part('#println').hidden = !isAmbiguous && !this.#println.checked;
    if (notation) part('#for-ocaml').hidden = notation !== 'ocaml';
  }

  #markDifferences() {
    const { rules } = this.values;
    for (const [at, view] of this.#rules.entries()) view.markDifferences(rules[1 - at]);
  }
}
