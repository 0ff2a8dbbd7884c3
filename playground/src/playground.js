// Ties the editor and the switches to the runs, and keeps them in the address or in the browser.

import { writeFragment } from '../../src/trace/stepper/address.js';
import { listPhrases } from '../../src/trace/stepper/controls.js';
import { notify, part } from '../../src/trace/stepper/dom.js';
import { Stepper } from '../../src/trace/stepper/stepper.js';
import { Editor } from './editor.js';
import { Keeper } from './keeper.js';
import { Channel, STOPPED } from './library.js';
import { fragmentOf, packTexts } from './link.js';
import { phraseToStep, problemsOf, showType } from './reading.js';
import { RepliesView } from './replies.js';
import { Runs } from './runs.js';
import { setupFrom } from './setup.js';
import { Switches } from './switches.js';

/** @import {Reply} from './library.js' */
/** @import {Reading} from './reading.js' */
/** @import {Setup} from './setup.js' */
/** @import {Stored} from './store.js' */

const TYPING_PAUSE_MS = 250;

export class Playground {
  editor = new Editor(part('#editor'), {
    onEdit: () => this.#onEdit(),
    onRun: () => this.stepper.jump(Infinity),
  });
  stepper = new Stepper({
    highlight: (current, failed) => this.editor.highlight(current, failed),
    reveal: (span) => this.editor.goTo(span),
    onStep: (step) => this.#onStep(step),
  });
  runs = new Runs(this.stepper);
  keeper = new Keeper();
  #switches = new Switches(this.stepper, {
    onChange: () => this.#onSwitch(),
    onInput: () => this.#onEdit(),
  });
  #replies = new RepliesView(this.stepper, {
    onPhrase: (phrase) => this.#stepPhrase(phrase),
    reveal: (span) => this.editor.goTo(span),
  });
  #reader = new Channel();
  #typingTimer = 0;
  /** It has what the editor and the switches do not. */
  #opened = setupFrom({});
  /** @type {Reading | undefined} Of the text as it is now. */
  #reading;
  /** @type {ReturnType<typeof packTexts> | undefined} While the address holds a link. */
  #linked;
  /** The tab to go back to from the layout for writing. */
  #steppingTab = 'diagram';

  constructor() {
    this.stepper.tabs.onChoice(() => {
      if (this.stepper.tabs.chosen !== 'replies') this.#layOut(false);
    });
  }

  /** @returns {Setup} */
  get setup() {
    const { step, wantedStep, tabs } = this.stepper;
    const place = { step: Number.isFinite(wantedStep) ? wantedStep : step, tab: tabs.chosen };
    return { ...this.#opened, ...this.#switches.values, ...place, text: this.editor.text };
  }

  get isWriting() {
    return document.body.classList.contains('writing');
  }

  /** @param {Setup | Stored} setup */
  open(setup, { isLink = false } = {}) {
    this.#opened = setupFrom(setup);
    this.rename(setup.name);
    this.editor.load(setup.text);
    this.#switches.values = setup;
    this.keeper.follow(setup);
    this.#linked = isLink ? packTexts(setup) : undefined;
    this.#run(setup.step);
    if (setup.tab) this.stepper.tabs.choose(setup.tab);
    this.#writeLink();
  }

  /** @param {string} name */
  rename(name) {
    this.#opened.name = part('#program-name').textContent = name;
    document.title = `${name} · tristack`;
  }

  /** @param {number} phrase */
  choosePhrase(phrase) {
    this.#opened.phrase = phrase;
    this.#run(0);
  }

  stepPhraseAtCursor() {
    const [cursor] = this.editor.selection;
    const phrases = this.#reading?.phrases ?? [];
    const at = phrases.findLastIndex(({ span }) => span && span[0] <= cursor);
    if (phrases[at]?.title === null) notify('That phrase only declares, so it has no steps.');
    else this.#stepPhrase(Math.max(at, 0));
  }

  /** @param {boolean} isWriting */
  setWriting(isWriting) {
    if (isWriting === this.isWriting) return;
    const { tabs } = this.stepper;
    if (isWriting) this.#steppingTab = tabs.chosen;
    this.#layOut(isWriting);
    tabs.choose(isWriting ? 'replies' : this.#steppingTab);
  }

  /** The link to what is shown. The address then follows the steps, until the next edit. */
  async link() {
    this.#linked = packTexts(this.setup);
    return `${location.href.split('#')[0]}#${await this.#writeLink()}`;
  }

  /** @param {boolean} isWriting */
  #layOut(isWriting) {
    document.body.classList.toggle('writing', isWriting);
    part('#write').ariaPressed = String(isWriting);
  }

  /** @param {number} phrase */
  #stepPhrase(phrase) {
    this.choosePhrase(phrase);
    this.setWriting(false);
    if (this.stepper.tabs.chosen === 'replies') this.stepper.tabs.choose('diagram');
  }

  #onEdit() {
    this.#linked = this.#reading = undefined;
    this.#switches.forgetGuess();
    this.rename(this.keeper.keepEdit(this.setup));
    this.#writeLink();
    // Someone who is looking at the result sees the new result.
    this.runs.cancel(this.stepper.wantedStep === Infinity ? Infinity : 0);
    this.#reader.cancel();
    this.#replies.cancel();
    clearTimeout(this.#typingTimer);
    this.#typingTimer = setTimeout(() => this.#run(this.stepper.wantedStep), TYPING_PAUSE_MS);
  }

  #onSwitch() {
    this.#run(this.stepper.wantedStep);
    this.#writeLink();
  }

  /** @param {number} step */
  #onStep(step) {
    this.runs.onStep(step);
    if (this.#linked) this.#writeLink();
  }

  async #writeLink() {
    const linked = this.#linked;
    const packed = await linked;
    const fragment = packed ? fragmentOf(this.setup, packed) : '';
    if (linked === this.#linked) writeFragment(fragment);
    return fragment;
  }

  /** @param {number} step */
  async #run(step) {
    clearTimeout(this.#typingTimer);
    this.runs.cancel(step);
    this.#replies.cancel();
    const { name, text, input, notation, println, rules, entersLibrary } = this.setup;
    this.keeper.keepSettings(this.setup);
    this.stepper.setRunCount(rules.length);
    const program = { name, text, input, notation, println, entersLibrary };
    // A static run finds for itself what only dynamic scope allows.
    const loosest = rules.find(({ scope }) => scope === 'dynamic') ?? rules[0];
    /** @type {Reply<Reading>} */
    const reading = await this.#reader.ask({ ask: 'read', ...program, rules: loosest });
    if (!reading) return this.#reader.wasStopped && this.runs.fail(STOPPED);
    if (reading.failure) return this.runs.fail(reading.failure);
    // An error may hide the chosen phrase for a while, so the choice itself stays as it is.
    const phrase = phraseToStep(reading, this.#opened.phrase);
    this.#showReading(reading, phrase);
    this.keeper.keepSettings(this.setup);
    const read = { ...program, text: reading.text, notation: reading.notation ?? notation };
    this.#replies.load(read, rules, reading);
    const { failure } = reading.phrases[phrase];
    if (failure) this.runs.fail(failure);
    else this.runs.start({ ...read, phrase }, rules);
  }

  /**
   * @param {Reading} reading
   * @param {number} phrase
   */
  #showReading(reading, phrase) {
    const { text, notation, phrases } = (this.#reading = reading);
    const { rules } = this.setup;
    // Places are counted in the text as the reader has it, without any invisible characters.
    this.editor.repair(text);
    if (notation) this.editor.colourAs(notation);
    this.editor.annotate(problemsOf(reading, rules), phrases);
    this.#switches.noteReading(reading);
    const titles = phrases.map(({ title }) => (title === undefined ? '' : title));
    listPhrases(titles, phrase);
    part('#step-phrase').hidden = phrases.length < 2;
    showType(reading, phrase, rules, (span) => this.editor.goTo(span));
  }
}
