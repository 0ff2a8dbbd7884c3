// A run of any length, of which a few windows of steps are recorded at a time.
//
// The library replays the run from its start to reach a window. Windows lie at fixed places, so a
// step always shows the same. They overlap, so the next one can be fetched before it is needed.

import { notify } from '../../src/trace/stepper/dom.js';
import { printedIn } from '../../src/trace/stepper/run/output.js';
import { Run } from '../../src/trace/stepper/run/run.js';
import { wholeTape } from '../../src/trace/stepper/run/tape.js';
import { Channel, MAX_MEMORY } from './library.js';

/** @import {Goal} from '../../src/trace/stepper/run/moves.js' */
/** @import {Failure, Outcome, PhraseRecord, Rules, Transcript} from '../../src/trace/stepper/run/record.js' */
/** @import {Tape} from '../../src/trace/stepper/run/tape.js' */
/** @import {Reply} from './library.js' */

const WINDOW = 10_000;
const OVERLAP = 300;
const LOOK_AHEAD = 1500;
const WINDOWS_KEPT = 3;

/**
 * A run that is recorded fills its memory at a slightly other step than one that is not. So the
 * survey alone decides where the limit is, and a replay has more room.
 */
const MEMORY_OF_REPLAY = 1.25 * MAX_MEMORY;

/**
 * @typedef {object} Survey
 * @property {number} steps
 * @property {number[]} depths
 * @property {number} greatestDepth
 * @property {Outcome} outcome Only the last report has it, and what was printed.
 * @property {Transcript} printed
 */

/** The workers of one run. They outlive it, since they take time to start. */
export class Workers {
  windows = new Channel();
  survey = new Channel();
  search = new Channel();

  cancel() {
    for (const channel of [this.windows, this.survey, this.search]) channel.cancel();
  }
}

/** @implements {Tape} */
export class WindowedTape {
  first = 0;
  last = 0;
  /** @type {number[]} */
  depths = [];
  greatestDepth = 0;
  canGrow = true;
  isCounting = false;
  /** @type {Tape['ending']} */
  ending;
  /** @type {Failure | undefined} Why there is no first window. */
  failure;
  /** @type {Failure | undefined} The limit at which the survey has ended. */
  #limit;
  #workers;
  /** @type {Run[]} The one that was used last comes first. */
  #windows = [];
  /** @type {{index: number, done: Promise<void>} | undefined} */
  #loading;

  /**
   * @param {{rules: Rules}} subject The program, the phrase and the rules.
   * @param {Workers} workers
   */
  constructor(subject, workers) {
    this.subject = subject;
    this.#workers = workers;
  }

  /**
   * Runs to the end, unless it is stopped.
   * @param {() => void} onProgress
   */
  async survey(onProgress) {
    if (this.ending) return;
    this.isCounting = true;
    const note = (/** @type {Survey} */ { steps, depths, greatestDepth }) => {
      Object.assign(this, { last: Math.max(this.last, steps), depths, greatestDepth });
    };
    const request = { ask: 'survey', ...this.subject };
    /** @type {Reply<Survey>} */
    const reply = await this.#workers.survey.ask(request, (it) => (note(it), onProgress()));
    this.isCounting = false;
    if (reply?.failure) notify(`The run is cut short: ${reply.failure.message}.`);
    else if (reply) {
      const { outcome, printed, steps } = reply;
      this.ending = { outcome, printed: printedIn(printed) };
      if (outcome.error?.kind === 'limit') {
        [this.#limit, this.last, this.#windows] = [outcome.error, steps, []];
      }
      note(reply);
    }
    onProgress();
  }

  /** @param {number} step */
  loaded(step) {
    const run = this.#windows.find((window) => covers(window, step));
    if (!run) return undefined;
    this.#windows = [run, ...this.#windows.filter((other) => other !== run)];
    for (const near of [step + LOOK_AHEAD, step - LOOK_AHEAD]) {
      const isMissing = !this.#windows.some((window) => covers(window, near));
      if (isMissing && near >= 0 && near <= this.last && !this.#loading) this.load(near);
    }
    return run;
  }

  /** @param {number} step */
  load(step) {
    const index = Math.floor(step / WINDOW);
    if (this.#loading?.index !== index) this.#loading = { index, done: this.#record(index) };
    return this.#loading.done;
  }

  /**
   * @param {Goal} goal
   * @param {number} from
   * @param {1 | -1} direction
   */
  async seek(goal, from, direction) {
    const end = this.isCounting ? Number.MAX_SAFE_INTEGER : this.last;
    const request = { ask: 'seek', ...this.subject, goal, from, until: direction > 0 ? end : 0 };
    /** @type {Reply<{step: number | null}>} */
    const reply = await this.#workers.search.ask(request);
    // A search that is stopped stays where it began.
    if (!reply || reply.failure) return from;
    if (!this.ending) this.last = Math.max(this.last, reply.step ?? 0);
    return reply.step;
  }

  stopSeeking() {
    this.#workers.search.cancel();
  }

  /**
   * @param {number} index
   * @returns {Promise<void>}
   */
  async #record(index) {
    const limit = this.#limit;
    const from = Math.max(0, index * WINDOW - OVERLAP);
    const to = Math.min((index + 1) * WINDOW + OVERLAP, limit ? this.last : Infinity);
    const maxMemory = this.depths.length > 0 ? MEMORY_OF_REPLAY : MAX_MEMORY;
    const request = { ask: 'record', ...this.subject, from, to, maxMemory };
    /** @type {Reply<PhraseRecord>} */
    const reply = await this.#workers.windows.ask(request);
    if (reply && limit !== this.#limit) return this.#record(index);
    if (this.#loading?.index === index) this.#loading = undefined;
    if (reply?.failure) {
      this.failure = reply.failure;
      if (index > 0) notify(`That step cannot be shown: ${reply.failure.message}.`);
    } else if (reply) {
      if (limit && to === this.last) reply.outcome = { error: limit };
      this.#keep(new Run(reply));
    }
  }

  /** @param {Run} run */
  #keep(run) {
    this.#windows = [...this.#windows.slice(0, WINDOWS_KEPT - 1), run];
    if (this.depths.length > 0) return;
    const { depths, greatestDepth, ending } = wholeTape(run);
    const last = run.isFinal ? run.last : run.last - 1;
    Object.assign(this, { last, depths, greatestDepth, ending });
  }
}

/**
 * A record that ends before the run does not tell whether the step after its last one fails.
 * @param {Run} run
 * @param {number} step
 */
function covers(run, step) {
  return run.first <= step && (step < run.last || (run.isFinal && step === run.last));
}
