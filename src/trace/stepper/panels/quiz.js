// Asks what the next step does, before it is shown.

import { button, make, part } from '../dom.js';
import { textOf } from '../values.js';

/** @import {Step} from '../run/run.js' */

const RULES = ['Expr1', 'Expr2', 'Return'];
const [VALUE, CONSTRUCT, FRAME, NOTHING] = ['a value', 'a construct', 'a frame', 'nothing'];

export class QuizView {
  #panel = part('#quiz');
  #question = part('#question');
  #answers = part('#answers');
  #verdict = part('#verdict');
  #onAnswered;
  #right = 0;
  /** @type {Set<number>} The steps that have had a wrong answer. */
  #spoiled = new Set();
  /** @type {Set<number>} Those that are in the score. */
  #counted = new Set();
  /** @type {Step | null} */
  #next = null;

  /** @param {() => void} onAnswered Shows the step. */
  constructor(onAnswered) {
    this.#onAnswered = onAnswered;
    // The second click of a double click would answer the next question.
    this.#answers.addEventListener('click', (it) => it.detail > 1 && it.stopPropagation(), true);
  }

  get isAsking() {
    return this.#next !== null;
  }

  /** Begins a new score. */
  reset() {
    [this.#right, this.#spoiled, this.#counted] = [0, new Set(), new Set()];
  }

  /**
   * @param {boolean} isOn
   * @param {Step | null} next There is none after the last step.
   */
  show(isOn, next) {
    this.#panel.hidden = !isOn;
    if (isOn && next && next.run === this.#next?.run && next.number === this.#next.number) return;
    this.#next = isOn ? next : null;
    this.#verdict.replaceChildren();
    if (!this.#next) return this.#pose('There is no next step.', []);
    const step = this.#next;
    const hint = 'Look at the first line of cstack, in the top frame.';
    this.#choose('Which rule fires next?', RULES, [step.rule], hint, () => {
      if (step.rule === 'Expr2') this.#askWhatIsPushed(step);
      else this.#finish();
    });
  }

  /** Asks for an answer in place of a step. */
  insist() {
    this.#verdict.textContent = 'Answer the question to see the next step.';
    part('button, input', this.#answers).focus();
  }

  /** @param {Step} step */
  #askWhatIsPushed(step) {
    const hint = step.change.reused
      ? 'A frame that has no work left is used again here. What does it get?'
      : 'Does this construct have its value now, or is there more to evaluate?';
    const choices = [VALUE, CONSTRUCT, FRAME, NOTHING];
    this.#choose('Yes, Expr2. What does it push?', choices, pushedBy(step), hint, (answer) => {
      const value = textOf(step.after.temps?.top ?? null, step.number);
      if (answer === VALUE && /^(-?\d{1,9}|true|false)$/.test(value)) this.#askForValue(value);
      else this.#finish();
    });
  }

  /** @param {string} value */
  #askForValue(value) {
    const field = Object.assign(document.createElement('input'), { type: 'text', size: 8 });
    Object.assign(field, { ariaLabel: 'The value', autocapitalize: 'off', autocomplete: 'off' });
    const check = () => {
      if (bareValue(field.value) === value) return this.#finish();
      this.#refuse('Look at the temporaries and the environment of the top frame.');
      field.select();
    };
    field.addEventListener('keydown', (event) => {
      if (event.key !== 'Enter') return;
      // The same press would go on to answer the next question.
      event.preventDefault();
      event.stopPropagation();
      check();
    });
    this.#pose('Yes, a value. Which one?', [field, button('Check', check)]);
    field.focus();
  }

  /**
   * @param {string} question
   * @param {string[]} choices
   * @param {string[]} answers Each of them is right.
   * @param {string} hint
   * @param {(answer: string) => void} onRight
   */
  #choose(question, choices, answers, hint, onRight) {
    const judge = (/** @type {string} */ choice) =>
      answers.includes(choice) ? onRight(choice) : this.#refuse(hint);
    this.#pose(
      question,
      choices.map((choice) => button(choice, () => judge(choice))),
    );
  }

  /**
   * @param {string} question
   * @param {HTMLElement[]} controls
   */
  #pose(question, controls) {
    const hadFocus = this.#answers.contains(document.activeElement);
    this.#question.textContent = question;
    this.#verdict.replaceChildren();
    this.#answers.replaceChildren(...controls);
    if (controls.length === 0) return;
    this.#answers.append(button('Show me', () => this.#finish(false)));
    if (hadFocus) controls[0].focus();
  }

  /** @param {string} hint */
  #refuse(hint) {
    if (this.#next) this.#spoiled.add(this.#next.number);
    this.#verdict.replaceChildren(make('b', 'wrong', 'No.'), ` ${hint}`);
  }

  #finish(isRight = true) {
    const number = this.#next?.number ?? 0;
    if (isRight && !this.#counted.has(number) && !this.#spoiled.has(number)) this.#right++;
    this.#counted.add(number);
    this.#onAnswered();
    const score = ` ${this.#right} of ${this.#counted.size} at the first try.`;
    this.#verdict.replaceChildren(isRight ? make('b', 'right', 'Right.') : '', score);
  }
}

/**
 * A step may push several kinds of thing, as when it forces a lazy list.
 * @param {Step} step
 */
function pushedBy({ change: { frame, give, push }, before, after }) {
  const isDeeper = after.depth > before.depth;
  const pushed = [
    ...(give === undefined ? [] : [VALUE]),
    ...(push || (frame && !isDeeper) ? [CONSTRUCT] : []),
    ...(isDeeper ? [FRAME] : []),
  ];
  return pushed.length > 0 ? pushed : [NOTHING];
}

/**
 * The course writes the value 3 as `Int 3`, and the term as `Eint 3`.
 * @param {string} answer
 */
function bareValue(answer) {
  const text = answer.replace(/[\s()]/g, '').replace('−', '-');
  return text.replace(/^E?int(?=-?\d)|^E?bool(?=true|false)/i, '');
}
