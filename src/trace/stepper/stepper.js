// Holds the step that is shown, of one run or of two side by side, and has every panel show it.

import { find, notify, part } from './dom.js';
import { QuizView } from './panels/quiz.js';
import { RunView, failureAfter } from './panels/run-view.js';
import { Tabs } from './panels/tabs.js';
import { TimelineView } from './panels/timeline.js';
import { Player } from './player.js';
import { search } from './run/moves.js';
import { placeOf } from './run/run.js';
import { isOpenEnded } from './run/tape.js';

/** @import {Goal} from './run/moves.js' */
/** @import {Failure, Span} from './run/record.js' */
/** @import {Step} from './run/run.js' */
/** @import {Tape} from './run/tape.js' */

/**
 * What the page around the stepper does for it.
 * @typedef {object} Surroundings
 * @property {(current: Span | null, failed: Span | null) => void} highlight Marks the program's text.
 * @property {(span: Span) => void} reveal Brings a place in that text into view.
 * @property {(step: number) => void} onStep
 */

export class Stepper {
  timeline = new TimelineView((step) => this.jump(step));
  /** The second is on the page only while there are two runs. */
  views;
  tabs;
  player = new Player(this);
  /** @type {Tape[]} */
  tapes = [];
  step = 0;
  /** @type {RunView[]} The view of each tape. */
  #viewsInUse = [];
  /** @type {Step[]} What is shown of each tape. */
  #shown = [];
  /** @type {number | undefined} A step that was asked for before the runs had got so far. */
  #awaited;
  #quiz = new QuizView(() => this.jump(this.step + 1));
  #quizSwitch = find('#quiz-switch', HTMLInputElement);
  #surroundings;
  /** Counts the moves, so that one which had to wait can tell that a later one has replaced it. */
  #moves = 0;

  /** @param {Surroundings} surroundings */
  constructor(surroundings) {
    this.#surroundings = surroundings;
    const actions = { reveal: surroundings.reveal, jump: this.jump.bind(this) };
    this.views = [new RunView(actions), new RunView(actions)];
    this.tabs = new Tabs(this.views);
    this.tabs.onChoice(() => this.#redraw());
    this.setRunCount(1);
    this.#quizSwitch.addEventListener('change', () => {
      document.body.classList.toggle('quizzing', this.#quizSwitch.checked);
      this.#quiz.reset();
      // The quiz is about the stacks, which that tab hides.
      if (this.#quizSwitch.checked && this.tabs.chosen === 'calls') this.tabs.choose('diagram');
      this.jump(this.step);
    });
  }

  get first() {
    return this.tapes[0]?.first ?? 0;
  }

  get last() {
    return Math.max(this.first, ...this.tapes.map((tape) => tape.last));
  }

  get isCounting() {
    return this.tapes.some((tape) => tape.isCounting);
  }

  /** The step that is shown, or that will be once the runs reach it. `Infinity` is their end. */
  get wantedStep() {
    const isAtEnd = this.step > 0 && this.step === this.last && this.tapes.every((it) => it.ending);
    return this.#awaited ?? (isAtEnd ? Infinity : this.step);
  }

  /** @returns {Step | undefined} What is shown of the first run that goes on from here. */
  get leader() {
    const goesOn = this.#shown.find((_, at) => this.tapes[at].last > this.step);
    return goesOn ?? this.#shown.find(({ number }) => number === this.step);
  }

  get isBusy() {
    return part('main').ariaBusy === 'true';
  }

  set isBusy(isBusy) {
    part('main').ariaBusy = String(isBusy);
  }

  /** @param {number} count */
  setRunCount(count) {
    document.body.classList.toggle('comparing', count === 2);
    for (const [at, { root }] of this.views.entries()) {
      if (at >= count) root.remove();
      else if (!root.isConnected) part('main').append(root);
    }
  }

  /**
   * Lets go of the runs, until others are opened. What is shown stays.
   * @param {number} step Where to open those.
   */
  close(step) {
    this.player.pause();
    this.#beginMove();
    [this.tapes, this.#shown, this.#awaited, this.isBusy] = [[], [], step, true];
    this.#quiz.reset();
    this.#quiz.show(this.#quizSwitch.checked, null);
  }

  /** @param {(Tape | Failure)[]} runs For each view its steps, or why there are none. */
  open(runs) {
    [this.tapes, this.#viewsInUse] = [[], []];
    for (const [at, run] of runs.entries()) {
      if ('message' in run) this.views[at].showOnly(run);
      else {
        this.tapes.push(run);
        this.#viewsInUse.push(this.views[at]);
      }
    }
    this.step = this.first;
    if (this.tapes.length === 0) {
      this.#surroundings.highlight(null, null);
      this.isBusy = false;
    } else if (!this.#isKnown(this.#awaited ?? 0)) this.show(this.first);
    this.remeasure();
  }

  /** Takes note that more of a run has become known. */
  remeasure() {
    this.timeline.load(this.tapes, this.first, this.last);
    this.#showPosition();
    this.#showExtents();
    if (this.#awaited !== undefined && this.#isKnown(this.#awaited)) this.jump(this.#awaited);
  }

  /**
   * Goes to a step, or waits until the runs have been counted that far.
   * @param {number} step
   * @param {1 | -1} direction Which way to leave a library call that the step lies in.
   */
  jump(step, direction = 1) {
    this.player.pause();
    this.#awaited = this.#isKnown(step) ? undefined : step;
    if (this.#awaited === undefined) return this.show(step, direction);
    if (this.isCounting) notify('The run is still going. The page moves when it gets there.');
  }

  /** @param {1 | -1} direction */
  stepOnce(direction) {
    if (this.tabs.chosen === 'calls') return this.seek({ kind: 'event' }, direction, '');
    if (direction > 0 && this.insistsOnAnswer()) return;
    return this.jump(this.step + direction, direction);
  }

  insistsOnAnswer() {
    if (this.#quiz.isAsking) this.#quiz.insist();
    return this.#quiz.isAsking;
  }

  /**
   * Moves to the nearest step that reaches the goal, in the first run that has one.
   * @param {Goal} goal
   * @param {1 | -1} direction
   * @param {string} noun What to say that there is none of. Without one it goes to the run's end.
   */
  async seek(goal, direction, noun, { keepsPlaying = false } = {}) {
    const { leader } = this;
    if (!leader || this.isBusy) return;
    if (!keepsPlaying) this.player.pause();
    this.#awaited = undefined;
    const [move, leading] = [this.#beginMove(), this.#shown.indexOf(leader)];
    const others = 'depth' in goal ? [] : [...this.tapes.keys()];
    for (const at of new Set([leading, ...others])) {
      if (direction > 0 && this.#shown[at].number < this.step) continue;
      const sought = this.#find(this.tapes[at], this.#shown[at], goal, direction);
      const found = sought instanceof Promise ? await sought : sought;
      if (move !== this.#moves) return;
      if (found !== null) return this.show(found);
    }
    const isStopped = this.tapes.some((tape) => isOpenEnded(tape) && !tape.isCounting);
    if (direction > 0 && isStopped) notify('The run was stopped before any such step.');
    else if (noun) notify(`There is no ${direction > 0 ? 'later' : 'earlier'} ${noun}.`);
    else if (direction < 0) return this.show(this.first);
    else if (!this.isCounting) {
      return this.show('depth' in goal ? this.tapes[leading].last : this.last);
    } else this.#awaited = Infinity;
    return this.show(this.step);
  }

  /**
   * Shows a step that is known, and leaves the player alone.
   * @param {number} number
   * @param {1 | -1} direction
   * @returns {Promise<void>}
   */
  async show(number, direction = 1) {
    if (this.tapes.length === 0) return;
    const [move, before] = [this.#beginMove(), this.leader?.number ?? this.first];
    this.step = within(number, this.first, this.last);
    this.#showPosition();
    // A run that ends sooner than the other stays at its end.
    const wanted = this.tapes.map((tape) => ({ tape, step: Math.min(this.step, tape.last) }));
    const missing = wanted.filter(({ tape, step }) => !tape.loaded(step));
    if (missing.length > 0) {
      this.isBusy = true;
      await Promise.all(missing.map(({ tape, step }) => tape.load(step)));
      if (move !== this.#moves) return;
    }
    const steps = wanted.flatMap(({ tape, step }) => tape.loaded(step)?.step(step) ?? []);
    const going = steps.findIndex(({ number }) => number === this.step);
    if (steps.length < wanted.length) {
      this.step = before;
      this.#showPosition();
    } else if (steps[going].run.isHidden(this.step)) {
      const own = this.#find(this.tapes[going], steps[going], { kind: 'own' }, direction);
      const found = own instanceof Promise ? await own : own;
      if (move !== this.#moves) return;
      const next = found ?? (direction > 0 ? this.tapes[going].last : this.first);
      if (next !== this.step) return this.show(next, direction);
      this.#showSteps(steps);
    } else this.#showSteps(steps);
    this.isBusy = false;
  }

  /**
   * @param {Tape} tape
   * @param {Step} from
   * @param {Goal} goal
   * @param {1 | -1} direction
   */
  #find(tape, { run, number }, goal, direction) {
    const found = search(run, goal, number, direction);
    if (found !== null || (direction > 0 ? run.isFinal : run.first === 0)) return found;
    this.isBusy = true;
    return tape.seek(goal, number, direction).finally(() => {
      this.timeline.load(this.tapes, this.first, this.last);
    });
  }

  #beginMove() {
    for (const tape of this.tapes) tape.stopSeeking();
    return ++this.#moves;
  }

  /** @param {number} step */
  #isKnown(step) {
    return this.tapes.length > 0 && !this.tapes.some((it) => it.isCounting && it.last < step);
  }

  #redraw() {
    if (this.tabs.chosen === 'calls' && this.#quizSwitch.checked) this.#quizSwitch.click();
    if (this.#shown.length > 0) this.#showSteps(this.#shown);
  }

  /** @param {Step[]} steps */
  #showSteps(steps) {
    this.#shown = steps;
    const step = this.leader ?? steps[0];
    this.#quiz.show(this.#quizSwitch.checked, step.run.stepAfter(step.number));
    for (const [at, each] of steps.entries()) this.#viewsInUse[at].show(each, this.tabs.chosen);
    const failed = steps.map(failureAfter).find((failure) => failure)?.span ?? null;
    document.body.dataset.rule = step.rule;
    this.#surroundings.highlight(placeOf(step), failed);
    this.#showExtents();
    this.#surroundings.onStep(this.step);
  }

  /** What is known of each whole run, which grows while it is counted. */
  #showExtents() {
    this.timeline.showDepths(this.tapes, this.#shown);
    for (const [at, step] of this.#shown.entries()) {
      this.#viewsInUse[at].showEnding(this.tapes[at], step);
    }
  }

  #showPosition() {
    this.timeline.showStep(this.step);
    for (const control of document.querySelectorAll('[data-moves]')) {
      const isBack = control.matches('[data-moves=back]');
      const end = isBack ? this.first : this.isCounting ? Infinity : this.last;
      control.ariaDisabled = String(this.step === end);
    }
  }
}

/**
 * The nearest whole number in the range. `NaN` gives the least.
 * @param {number} n
 * @param {number} least
 * @param {number} most
 */
export function within(n, least, most) {
  return Math.min(Math.max(Math.round(n) || least, least), most);
}
