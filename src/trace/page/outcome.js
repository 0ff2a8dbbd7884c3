// What the program has printed so far, and how its run ends.

import { find, make } from './dom.js';
import { counted, grouped } from './words.js';

/** @import {Run} from './run.js' */

const OUTPUT_LINES = 100;

/**
 * @param {Run} run
 * @param {number} step
 */
export function showOutput(run, step) {
  const printed = run.output.filter((print) => print.step <= step);
  const lines = printed
    .slice(-OUTPUT_LINES)
    .map((print) => make('div', print.step === step ? 'pushed' : '', print.line));
  const earlier = printed.length - lines.length;
  if (earlier > 0) lines.unshift(make('div', 'rest', `… ${counted(earlier, 'earlier line')}`));
  if (run.record.start > 0) {
    lines.unshift(
      make('div', 'rest', `output is recorded from step ${grouped(run.record.start + 1)}`),
    );
  }
  const pane = find('output', HTMLElement);
  pane.hidden = run.output.length === 0 && run.record.start === 0;
  pane.replaceChildren(...lines);
  showOutcome(run, step);
  pane.scrollTop = pane.scrollHeight;
}

/**
 * @param {Run} run
 * @param {number} step
 */
function showOutcome(run, step) {
  const { result, error } = run.record.outcome;
  const line = find('outcome', HTMLElement);
  line.className = step < run.last ? '' : error ? 'error' : result ? 'result' : '';
  if (step < run.last) {
    line.replaceChildren('no result yet');
  } else if (error) {
    const help = error.help ? make('small', '', error.help) : '';
    const cause = error.kind === 'limit' ? 'The trace is cut here.' : 'The next step fails.';
    const lead = run.stateAfter(step).depth > 0 ? make('small', '', cause) : '';
    line.replaceChildren(lead, make('b', '', `error[${error.kind}]`), `: ${error.message}`, help);
  } else if (result) {
    line.replaceChildren('result: ', make('code', '', result));
  } else {
    line.replaceChildren('The trace ends here, and the run goes on.');
  }
}
