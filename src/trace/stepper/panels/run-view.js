// All that is shown of one run: the sentence, the stacks, the diagram or the calls, and the output.

import { button, instantiate, make, part, withCode } from '../dom.js';
import { CallsView } from './calls.js';
import { DiagramView } from './diagram.js';
import { explainCalls } from './explain-calls.js';
import { explain, titleOf } from './explain.js';
import { ForecastView, showOutput } from './outcome.js';
import { StacksView } from './stacks.js';

/** @import {Failure, Span} from '../run/record.js' */
/** @import {Step} from '../run/run.js' */
/** @import {Tape} from '../run/tape.js' */

export class RunView {
  root = instantiate('#run-template');
  diagram = new DiagramView(this.root);
  #calls = new CallsView(this.root);
  #stacks = new StacksView(this.root);
  #forecast;
  #reveal;
  /** @type {{step: Step, tab: string} | undefined} */
  #shown;

  /** @param {{reveal: (span: Span) => void, jump: (step: number) => void}} actions */
  constructor({ reveal, jump }) {
    this.#forecast = new ForecastView(this.root, jump);
    this.#reveal = reveal;
  }

  /**
   * @param {Step} step
   * @param {string} tab
   */
  show(step, tab) {
    const old = this.#shown;
    if (step.run === old?.step.run && step.number === old.step.number && tab === old.tab) return;
    this.#shown = { step, tab };
    this.#stacks.show(step);
    const failure = failureAfter(step);
    if (failure) this.#showFailure(failure, leadOf(failure, step));
    else if (tab === 'calls') this.#headline(...explainCalls(step));
    else this.#headline(step.library ? 'Library' : step.rule, titleOf(step), explain(step));
    delete this.root.dataset.empty;
    showOutput(this.root, step);
    if (tab === 'calls') this.#calls.show(step);
    if (tab === 'diagram') this.diagram.show(step);
  }

  /**
   * @param {Tape} tape
   * @param {Step} step
   */
  showEnding(tape, step) {
    this.#forecast.show(tape, step.number);
  }

  /**
   * Shows why there is no run.
   * @param {Failure} failure
   */
  showOnly(failure) {
    this.#shown = undefined;
    this.root.dataset.empty = '';
    this.#showFailure(failure, '');
  }

  /**
   * @param {Failure} failure
   * @param {string} lead
   */
  #showFailure({ kind, message, help, span, line }, lead) {
    const words = [lead, make('strong', '', ...withCode(message))];
    if (span && line)
      words.push(
        ' ',
        button(`line ${line}`, () => this.#reveal(span)),
      );
    if (help) words.push(make('small', '', 'Help: ', ...withCode(help)));
    this.#headline('Error', `error[${kind}]`, words);
  }

  /**
   * @param {string} rule
   * @param {string} title
   * @param {(Node | string)[]} words
   */
  #headline(rule, title, words) {
    this.root.dataset.rule = rule;
    part('.rule', this.root).textContent = title;
    part('.sentence', this.root).replaceChildren(...words);
  }
}

/**
 * The error that ends the run, if this is its last step.
 * @param {Step} step
 */
export function failureAfter({ run, number }) {
  return number === run.last ? run.record.outcome.error : undefined;
}

/**
 * @param {Failure} failure
 * @param {Step} step
 */
function leadOf({ kind }, { after }) {
  if (after.depth === 0 || kind === 'exception') return 'The run ends without a result: ';
  return kind === 'limit' ? 'The run is cut here: ' : 'The next step fails: ';
}
