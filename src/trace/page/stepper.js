// Holds the phrase and the step that are shown, and has every view show them.

import { writeAddress } from './address.js';
import { DiagramView } from './diagram.js';
import { find } from './dom.js';
import { explain } from './explain.js';
import { placesOf, runTo } from './moves.js';
import { showOutput } from './outcome.js';
import { phraseCount, program, readPhrase } from './record.js';
import { Run } from './run.js';
import { SourceView } from './source.js';
import { StacksView } from './stacks.js';
import { TimelineView } from './timeline.js';
import { semantics } from './words.js';

/** @import {Place} from './moves.js' */
/** @import {Step} from './run.js' */

export class Stepper {
  source = new SourceView((place, backward) => this.runTo(place, backward));
  timeline = new TimelineView((step) => this.jump(step));
  #stacks = new StacksView();
  #diagram = new DiagramView();
  #unreachable = find('unreachable', HTMLInputElement);
  /** The request for the next animation frame, while it plays. */
  #playing = 0;

  /** @param {{phrase: number, step: number}} address */
  constructor({ phrase, step }) {
    this.phrase = within(phrase, 0, phraseCount - 1);
    this.run = this.#load();
    this.step = this.run.first;
    this.#unreachable.addEventListener('change', () => {
      this.#diagram.load(this.run, this.#unreachable.checked);
      this.#show(this.step);
    });
    this.#show(step);
  }

  /** @param {{phrase: number, step: number}} address */
  open({ phrase, step }) {
    if (within(phrase, 0, phraseCount - 1) !== this.phrase) {
      this.phrase = within(phrase, 0, phraseCount - 1);
      this.run = this.#load();
    }
    this.jump(step);
  }

  /** @param {number} step */
  jump(step) {
    this.#setPlaying(0);
    this.#show(step);
  }

  /**
   * @param {Place} place
   * @param {boolean} backward
   */
  runTo(place, backward) {
    this.jump(runTo(place, this.step, backward));
  }

  playOrPause() {
    if (this.#playing) return this.#setPlaying(0);
    this.#show(this.step === this.run.last ? this.run.first : this.step + 1);
    let [then, due] = [performance.now(), 0];
    const tick = () => {
      // A tab that was hidden does not make up for the time that it lost.
      const elapsed = Math.min(performance.now() - then, 250);
      then = performance.now();
      due = (due % 1) + (elapsed / 1000) * Number(find('speed', HTMLSelectElement).value);
      if (due >= 1) this.#show(this.step + Math.floor(due));
      this.#setPlaying(this.step < this.run.last ? requestAnimationFrame(tick) : 0);
    };
    tick();
  }

  /** @param {number} request */
  #setPlaying(request) {
    cancelAnimationFrame(this.#playing);
    if (!request !== !this.#playing) {
      find('play', HTMLElement).textContent = request ? 'Pause' : 'Play';
      find('story', HTMLElement).ariaLive = request ? 'off' : 'polite';
    }
    this.#playing = request;
  }

  #load() {
    const run = new Run(readPhrase(this.phrase), program);
    this.source.load(placesOf(run));
    this.timeline.load(run);
    this.#stacks.load(run);
    this.#diagram.load(run, this.#unreachable.checked);
    find('phrase', HTMLSelectElement).selectedIndex = this.phrase;
    find('semantics', HTMLElement).textContent = semantics(run.record.order);
    return run;
  }

  /** @param {number} number */
  #show(number) {
    const { run } = this;
    this.step = within(number, run.first, run.last);
    const step = run.step(this.step);
    const failure = this.step === run.last ? run.record.outcome.error : undefined;
    const construct =
      step.entry?.construct ?? step.before.origin ?? run.record.constructs[run.record.root];
    document.body.dataset.rule = step.rule;
    find('rule', HTMLElement).textContent = titleOf(step);
    find('sentence', HTMLElement).replaceChildren(...explain(step, run.record.order));
    for (const id of ['first', 'back'])
      find(id, HTMLElement).ariaDisabled = String(this.step === run.first);
    for (const id of ['forward', 'over', 'out', 'last'])
      find(id, HTMLElement).ariaDisabled = String(this.step === run.last);
    showOutput(run, this.step);
    this.source.show(construct.span, failure?.span ?? null);
    this.#stacks.show(step);
    this.#diagram.show(step);
    this.timeline.show(this.step, step.after.depth);
    writeAddress(this.phrase, this.step);
  }
}

/** @param {Step} step */
function titleOf({ rule, entry }) {
  if (!entry) return rule;
  return `${rule} ${entry.label === 'force' || entry.label === 'store' ? 'Force' : entry.construct.kind}`;
}

/**
 * The nearest whole number in the range. `NaN` gives the least.
 * @param {number} n
 * @param {number} least
 * @param {number} most
 */
function within(n, least, most) {
  return Math.min(Math.max(Math.round(n) || least, least), most);
}
