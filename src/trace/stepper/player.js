// Takes steps by itself, at the chosen speed.

import { find, part } from './dom.js';

/** @import {Stepper} from './stepper.js' */

export class Player {
  #stepper;
  /** The request for the next animation frame, while it plays. */
  #request = 0;

  /** @param {Stepper} stepper */
  constructor(stepper) {
    this.#stepper = stepper;
  }

  playOrPause() {
    const stepper = this.#stepper;
    if (this.#request) return this.pause();
    if (stepper.insistsOnAnswer()) return;
    if (this.#isAtEnd) stepper.show(stepper.first);
    else this.#advance(1);
    let [then, due] = [performance.now(), 0];
    const tick = () => {
      // A tab that was hidden does not make up for the time that it lost.
      const elapsed = Math.min(performance.now() - then, 250);
      then = performance.now();
      due = (due % 1) + (elapsed / 1000) * Number(find('#speed', HTMLSelectElement).value);
      if (due >= 1 && !stepper.isBusy) this.#advance(Math.floor(due));
      this.#setRequest(this.#isAtEnd ? 0 : requestAnimationFrame(tick));
    };
    tick();
  }

  pause() {
    this.#setRequest(0);
  }

  get #isAtEnd() {
    return this.#stepper.step === this.#stepper.last && !this.#stepper.isCounting;
  }

  /** @param {number} steps */
  #advance(steps) {
    const stepper = this.#stepper;
    if (stepper.tabs.chosen !== 'calls') stepper.show(stepper.step + steps);
    else stepper.seek({ kind: 'event' }, 1, '', { keepsPlaying: true });
  }

  /** @param {number} request */
  #setRequest(request) {
    cancelAnimationFrame(this.#request);
    if (!request !== !this.#request) {
      part('#play').textContent = request ? 'Pause' : 'Play';
      for (const { root } of this.#stepper.views) {
        part('.story', root).ariaLive = request ? 'off' : 'polite';
      }
    }
    this.#request = request;
  }
}
