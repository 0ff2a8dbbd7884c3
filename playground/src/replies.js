// The tab that runs the whole text, and shows what each phrase prints and what it comes to.

import { button, make, part, withCode } from '../../src/trace/stepper/dom.js';
import { printedIn } from '../../src/trace/stepper/run/output.js';
import { counted } from '../../src/trace/stepper/words.js';
import { Channel } from './library.js';

/** @import {Failure, Rules, Span, Transcript} from '../../src/trace/stepper/run/record.js' */
/** @import {Stepper} from '../../src/trace/stepper/stepper.js' */
/** @import {Reply} from './library.js' */
/** @import {Reading} from './reading.js' */

/** @typedef {{phrase: number, printed: Transcript, reply: string, failure?: Failure}} PhraseReply */

export class RepliesView {
  #tabs;
  #actions;
  #runs;
  /** @type {{program: object, rules: Rules[], reading: Reading} | undefined} */
  #subject;

  /**
   * @param {Stepper} stepper
   * @param {{onPhrase: (phrase: number) => void, reveal: (span: Span) => void}} actions
   */
  constructor({ views, tabs }, actions) {
    this.#tabs = tabs;
    this.#actions = actions;
    this.#runs = views.map(({ root }) => {
      const pane = Object.assign(make('div', 'replies scrolls'), { tabIndex: 0 });
      pane.dataset.under = 'replies';
      part('.diagram', root).after(pane);
      return { pane, channel: new Channel() };
    });
    tabs.add('replies', 'Replies');
    tabs.onChoice(() => this.#refresh());
  }

  /**
   * @param {object} program Its text, and how to read it.
   * @param {Rules[]} rules
   * @param {Reading} reading
   */
  load(program, rules, reading) {
    this.#subject = { program, rules, reading };
    this.#refresh();
  }

  cancel() {
    this.#subject = undefined;
    this.#refresh();
  }

  #refresh() {
    for (const { channel } of this.#runs) channel.cancel();
    if (!this.#subject || this.#tabs.chosen !== 'replies') return;
    const { program, rules, reading } = this.#subject;
    for (const [at, each] of rules.entries()) this.#run(at, { ...program, rules: each }, reading);
  }

  /**
   * @param {number} at
   * @param {object} subject
   * @param {Reading} reading
   */
  async #run(at, subject, reading) {
    const { pane, channel } = this.#runs[at];
    const [asked, waiting] = [this.#subject, make('p', 'remark waiting', 'Running…')];
    // What is there stays until there is something new, so that typing does not make it flicker.
    /** @type {HTMLElement[]} */
    const rows = [];
    const { scrollTop } = pane;
    const timer = setTimeout(() => pane.replaceChildren(...rows, waiting), 300);
    /** @type {Reply<{}>} */
    const end = await channel.ask({ ask: 'replies', ...subject }, (report) => {
      const row = this.#rowOf(/** @type {PhraseReply} */ (report), reading);
      if (waiting.isConnected) waiting.before(row);
      rows.push(row);
    });
    clearTimeout(timer);
    if (asked !== this.#subject) return;
    if (!end) rows.push(make('p', 'remark', 'The run was stopped here.'));
    else if (end.failure) rows.push(this.#failureOf(end.failure));
    pane.replaceChildren(...rows);
    pane.scrollTop = scrollTop;
  }

  /**
   * @param {PhraseReply} report
   * @param {Reading} reading
   */
  #rowOf({ phrase, printed, reply, failure }, { phrases }) {
    const { earlier, lines } = printedIn(printed);
    if (earlier > 0) lines.unshift(`… ${counted(earlier, 'earlier line')}`);
    const row = make('div', 'reply');
    const { title, failure: refusal } = phrases[phrase] ?? { title: null };
    if (title !== null && !refusal) {
      const step = button('Step', () => this.#actions.onPhrase(phrase));
      row.append(Object.assign(step, { ariaLabel: `Step phrase ${phrase + 1}` }));
    }
    if (lines.length > 0) row.append(make('pre', 'printed', lines.join('\n')));
    if (reply) row.append(make('pre', 'said', reply));
    if (failure) row.append(this.#failureOf(failure));
    return row;
  }

  /** @param {Failure} failure */
  #failureOf({ kind, message, help, span, line }) {
    const words = [`error[${kind}]: `, ...withCode(message)];
    if (span && line)
      words.push(
        ' ',
        button(`line ${line}`, () => this.#actions.reveal(span)),
      );
    if (help) words.push(make('small', '', 'Help: ', ...withCode(help)));
    return make('p', 'failure', ...words);
  }
}
