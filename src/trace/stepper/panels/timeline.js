// The slider over a plot of depth against step, and the step's number.

import { find, part } from '../dom.js';
import { isOpenEnded } from '../run/tape.js';
import { grouped } from '../words.js';

/** @import {Step} from '../run/run.js' */
/** @import {Tape} from '../run/tape.js' */

export class TimelineView {
  #slider = find('#slider', HTMLInputElement);
  #number = find('#step', HTMLInputElement);

  /** @param {(step: number) => void} onChoice */
  constructor(onChoice) {
    this.#slider.addEventListener('input', () => onChoice(this.#slider.valueAsNumber));
    this.#number.addEventListener('change', () => onChoice(this.#number.valueAsNumber));
    this.#number.addEventListener('keyup', ({ key }) => key === 'Enter' && this.#number.blur());
  }

  /**
   * @param {Tape[]} tapes
   * @param {number} first
   * @param {number} last
   */
  load(tapes, first, last) {
    for (const input of [this.#slider, this.#number])
      Object.assign(input, { min: first, max: last });
    this.#number.style.width = `${String(last).length + 2}ch`;
    part('#steps').textContent = `of ${grouped(last)}${tapes.some(isOpenEnded) ? '+' : ''}`;
    const depths = tapes.flatMap((tape) => tape.depths);
    const most = Math.max(0, ...depths);
    // Far into a deep run the depth varies little, and only the variation is worth the height.
    const floor = first > 0 ? Math.max(0, Math.min(...depths) - 1) : 0;
    for (const [at, plot] of document.querySelectorAll('.plot').entries()) {
      const { depths: bars = [], last: end = first } = tapes[at] ?? {};
      const share = (end - first) / Math.max(1, last - first);
      const outline = bars.map((depth, bar) => {
        const edge = share * Math.min(1, (bar + 0.5) / Math.max(1, bars.length - 1));
        return `V${1 - (depth - floor) / (most - floor || 1)}H${edge}`;
      });
      plot.setAttribute('d', `M0 1${outline.join('')}V1`);
    }
  }

  /** @param {number} step */
  showStep(step) {
    this.#slider.value = String(step);
    // While a long run is counted the step is shown again and again, and must not undo typing.
    if (document.activeElement !== this.#number || this.#number.defaultValue !== String(step)) {
      this.#number.value = this.#number.defaultValue = String(step);
    }
  }

  /**
   * @param {Tape[]} tapes
   * @param {Step[]} steps
   */
  showDepths(tapes, steps) {
    const now = steps.map(({ after }) => after.depth);
    const most = now.map((depth, at) => Math.max(depth, tapes[at].greatestDepth));
    const both = (/** @type {number[]} */ depths) => depths.map(grouped).join(' and ');
    const words = `frames: ${both(now)}, ${tapes.some(isOpenEnded) ? 'so far ' : ''}at most ${both(most)}`;
    part('#depth').textContent = steps.length > 0 ? words : '';
  }

  askForStep() {
    this.#number.focus();
    this.#number.select();
  }
}
