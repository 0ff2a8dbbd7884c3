// The tabs that show a derivation in place of the diagram: recursive, or by substitution.

import { make, part, remPixels, revealing, withCode } from '../../src/trace/stepper/dom.js';
import { Channel } from './library.js';

/** @import {Failure} from '../../src/trace/stepper/run/record.js' */
/** @import {Tabs} from '../../src/trace/stepper/panels/tabs.js' */
/** @import {Stepper} from '../../src/trace/stepper/stepper.js' */
/** @import {Reply} from './library.js' */

/**
 * @typedef {object} Derivation
 * @property {string} text
 * @property {string} lastLine
 * @property {Failure} [error] That it ends in.
 * @property {'deep' | 'long' | null} cut
 * @property {number[]} machineSteps Where the machine begins each evaluation, and the first that is cut.
 */

const TABS = { recursive: 'Derivation', subst: 'Substitution' };

const CUTS = {
  deep: 'This derivation is too deep for the browser, so it stops here. The machine has no such limit.',
  long: 'This derivation is too long for the page, so it stops here.',
};

/** A line that begins an evaluation, after the bars of those around it. */
const JUDGEMENT = /^(\[\d+\] )?(│ )*eval\(/;

/** The width of a character of the derivation, in `rem`. */
const CHARACTER = 0.5;

/** @param {Tabs} tabs */
export function addDerivationTabs(tabs) {
  for (const [engine, title] of Object.entries(TABS)) tabs.add(engine, title);
}

export class DerivationView {
  #pane = make('pre', 'derivation scrolls');
  #beyond = make('p', 'beyond', 'The machine has gone beyond the part that is shown here.');
  #channel = new Channel();
  #stepper;
  #step = 0;
  /** @type {object | undefined} */
  #subject;
  /** @type {{line: HTMLElement, step: number}[]} The evaluations, with their steps on the machine. */
  #judgements = [];
  /** The step that begins the first evaluation which is not shown. */
  #cutAt = Infinity;

  /**
   * @param {HTMLElement} root Of a run's panels.
   * @param {Stepper} stepper
   */
  constructor(root, stepper) {
    this.#stepper = stepper;
    this.#pane.tabIndex = 0;
    this.#pane.dataset.under = Object.keys(TABS).join(' ');
    this.#pane.addEventListener('keydown', (event) => this.#onKey(event));
    this.#beyond.hidden = true;
    part('.diagram', root).after(this.#beyond, this.#pane);
    stepper.tabs.onChoice(() => this.load(this.#subject));
  }

  /** @param {object | undefined} subject The program, the phrase and the rules. */
  async load(subject) {
    const engine = this.#stepper.tabs.chosen;
    [this.#subject, this.#judgements, this.#cutAt] = [subject, [], Infinity];
    this.#pane.replaceChildren();
    this.#beyond.hidden = true;
    if (!subject || !Object.hasOwn(TABS, engine)) return this.#channel.cancel();
    const width = Math.floor(Math.max(80, this.#pane.clientWidth / (CHARACTER * remPixels()) - 4));
    /** @type {Reply<Derivation>} */
    const reply = await this.#channel.ask({ ask: 'derive', ...subject, engine, width });
    if (reply?.failure)
      this.#pane.replaceChildren(make('p', 'remark', ...withCode(remarkOn(reply.failure, engine))));
    else if (reply) this.#draw(reply);
  }

  /**
   * Marks the evaluation that the machine has begun last.
   * @param {number} step
   */
  show(step) {
    this.#step = step;
    this.#pane.querySelector('.current')?.classList.remove('current');
    this.#beyond.hidden = step < this.#cutAt;
    const line = this.#judgements.findLast((judgement) => judgement.step <= step)?.line;
    if (!line || step >= this.#cutAt) return;
    line.classList.add('current');
    const [top, height] = [line.offsetTop, line.offsetHeight];
    const { scrollTop, clientHeight } = this.#pane;
    this.#pane.scrollTop = revealing(scrollTop, clientHeight, top - 3 * height, top + 3 * height);
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    if (!['ArrowDown', 'ArrowUp'].includes(event.key) || this.#judgements.length === 0) return;
    event.preventDefault();
    const judgement =
      event.key === 'ArrowDown'
        ? this.#judgements.find(({ step }) => step > this.#step)
        : this.#judgements.findLast(({ step }) => step < this.#step);
    if (judgement) this.#stepper.jump(judgement.step);
  }

  /** @param {Derivation} derivation */
  #draw({ text, lastLine, error, cut, machineSteps }) {
    const lines = (text + lastLine)
      .trimEnd()
      .split('\n')
      .map((line) => make('div', '', line));
    const begun = lines.filter((line) => JUDGEMENT.test(line.textContent ?? ''));
    this.#judgements = begun.slice(0, machineSteps.length).map((line, at) => {
      line.className = 'judgement';
      line.addEventListener('click', () => this.#stepper.jump(machineSteps[at]));
      return { line, step: machineSteps[at] };
    });
    this.#pane.replaceChildren(...lines);
    if (error)
      this.#pane.append(make('div', '', `error[${error.kind}]: `, ...withCode(error.message)));
    if (cut) {
      this.#cutAt = machineSteps[begun.length] ?? Infinity;
      // It is said at both ends, since the two are thousands of lines apart.
      this.#pane.prepend(
        make(
          'p',
          'remark',
          CUTS[cut].replace('so it stops here', 'so only its beginning is shown'),
        ),
      );
      this.#pane.append(make('p', 'remark', CUTS[cut]));
    }
    this.show(this.#step);
  }
}

/**
 * @param {Failure} failure
 * @param {string} engine
 */
function remarkOn({ kind, message }, engine) {
  const isRefused = kind === 'unsupported' && engine === 'subst' && message.includes(' --');
  if (isRefused) return 'Substitution needs static scope, and passing by value or by name.';
  return `There is no derivation: ${message}.`;
}
