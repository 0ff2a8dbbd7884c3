// What the program has printed so far, and how its run ends.

import { button, make, part, withCode } from '../dom.js';
import { printedBy } from '../run/output.js';
import { clipped, counted, grouped } from '../words.js';

/** @import {Printed} from '../run/output.js' */
/** @import {Step} from '../run/run.js' */
/** @import {Tape} from '../run/tape.js' */

const RESULT_IN_FORECAST = 48;

/**
 * @param {HTMLElement} root
 * @param {Step} step
 */
export function showOutput(root, { run, number, library }) {
  const pane = part('.output', root);
  const printed = printedBy(run, number, number - (library?.steps ?? 1));
  pane.hidden = run.output.length + printed.lines.length === 0;
  fillWithLines(pane, printed);

  const { result, exits, error } = number === run.last ? run.record.outcome : {};
  const line = part('.outcome', root);
  line.dataset.ending = error ? 'error' : result === undefined ? '' : 'result';
  if (error) line.replaceChildren(`no result: error[${error.kind}]`);
  else if (exits) line.replaceChildren('the program ends with ', make('code', '', result ?? ''));
  else if (result !== undefined) line.replaceChildren('result: ', make('code', '', result));
  else if (number < run.last) line.replaceChildren('no result yet');
  else line.replaceChildren('The trace ends here, and the run goes on.');
}

/** How the run will end, shown beside the output until it does. */
export class ForecastView {
  #root;
  #jump;
  /** @type {Tape['ending']} */
  #ending;

  /**
   * @param {HTMLElement} root
   * @param {(step: number) => void} jump
   */
  constructor(root, jump) {
    this.#root = part('.forecast', root);
    this.#jump = jump;
  }

  /**
   * @param {Tape} tape
   * @param {number} step
   */
  show({ ending, last }, step) {
    this.#root.hidden = !ending || step >= last;
    if (!ending || ending === this.#ending) return;
    this.#ending = ending;
    const { result = '', exits, error } = ending.outcome;
    const pane = part('pre', this.#root);
    pane.hidden = ending.printed.lines.length === 0;
    fillWithLines(pane, ending.printed);
    const where = error?.line ? ` in line ${error.line}` : '';
    const words = error
      ? [`error[${error.kind}]${where}: `, ...withCode(error.message)]
      : [
          exits ? 'with ' : 'with the result ',
          make('code', '', clipped(result, RESULT_IN_FORECAST)),
        ];
    const go = button(`ends at step ${grouped(last)}`, () => this.#jump(last));
    this.#root.dataset.ending = error ? 'error' : 'result';
    part('p', this.#root).replaceChildren(go, error ? ' with ' : ' ', ...words);
  }
}

/**
 * @param {HTMLElement} pane
 * @param {Printed} printed
 */
function fillWithLines(pane, { earlier, lines, firstNew = Infinity }) {
  const rest = earlier > 0 ? [make('div', 'rest', `… ${counted(earlier, 'earlier line')}`)] : [];
  const shown = lines.map((line, at) => make('div', at >= firstNew ? 'pushed' : '', line));
  pane.replaceChildren(...rest, ...shown);
  if (lines.length > 0) pane.scrollTop = pane.scrollHeight;
}
