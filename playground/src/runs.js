// The one or two runs of the program that is in the editor.

import { notify, part } from '../../src/trace/stepper/dom.js';
import { grouped } from '../../src/trace/stepper/words.js';
import { DerivationView, addDerivationTabs } from './derivations.js';
import { Channel, STOPPED } from './library.js';
import { WindowedTape, Workers } from './windowed-tape.js';

/** @import {Failure, Rules} from '../../src/trace/stepper/run/record.js' */
/** @import {Stepper} from '../../src/trace/stepper/stepper.js' */
/** @import {Reply} from './library.js' */

const ABOUT_EARLIER_PHRASES =
  'the phrases before this one run first, and Replies shows which of them does not end';

export class Runs {
  /** @type {WindowedTape[]} */
  #tapes = [];
  #stepper;
  #derivations;
  #workers = [new Workers(), new Workers()];
  #parting = new Channel();

  /** @param {Stepper} stepper */
  constructor(stepper) {
    this.#stepper = stepper;
    this.#derivations = stepper.views.map(({ root }) => new DerivationView(root, stepper));
    addDerivationTabs(stepper.tabs);
  }

  /**
   * @param {Record<string, unknown>} program Its text, how to read it, and the phrase.
   * @param {Rules[]} rules
   */
  async start(program, rules) {
    const tapes = rules.map(
      (each, at) => new WindowedTape({ ...program, rules: each }, this.#workers[at]),
    );
    this.#tapes = tapes;
    await Promise.all(tapes.map((tape) => tape.load(0)));
    if (tapes !== this.#tapes) return;
    const started = tapes.filter((tape) => tape.depths.length > 0);
    const remeasure = () => {
      if (tapes !== this.#tapes) return;
      this.#stepper.remeasure();
      Channel.onChange();
    };
    for (const tape of started) tape.survey(remeasure);
    const stopped = {
      ...STOPPED,
      help: program.notation === 'ocaml' ? ABOUT_EARLIER_PHRASES : null,
    };
    this.#stepper.open(tapes.map((it) => (started.includes(it) ? it : (it.failure ?? stopped))));
    for (const [at, view] of this.#derivations.entries()) view.load(tapes[at]?.subject);
    Channel.onChange();
  }

  /**
   * Gives up the runs.
   * @param {number} step Where to open the next ones.
   */
  cancel(step) {
    this.#tapes = [];
    this.#stepper.close(step);
    this.#parting.cancel();
    part('#parting').replaceChildren();
    for (const workers of this.#workers) workers.cancel();
  }

  /** @param {Failure} failure Why there is no run. */
  fail(failure) {
    this.#stepper.open([failure, failure]);
    for (const view of this.#derivations) view.load(undefined);
  }

  /** @param {number} step */
  onStep(step) {
    for (const view of this.#derivations) view.show(step);
  }

  async goToParting() {
    const [first, second] = this.#tapes;
    if (!second) return;
    const request = { ask: 'part', ...first.subject, otherRules: second.subject.rules };
    /** @type {Reply<{step: number | null}>} */
    const reply = await this.#parting.ask(request);
    if (!reply) return;
    if (reply.failure) return notify(`The runs cannot be compared: ${reply.failure.message}.`);
    if (reply.step === null) return notify('The two runs never differ: each step does the same.');
    part('#parting').textContent = `They first differ at step ${grouped(reply.step)}.`;
    this.#stepper.jump(reply.step);
  }
}
