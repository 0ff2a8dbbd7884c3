// The slider over a plot of depth against step, and the step's number.

import { find } from './dom.js';
import { grouped } from './words.js';

/** @import {Run} from './run.js' */

/** A longer run is plotted as the greatest depth in each of this many stretches. */
const BARS = 1000;

export class TimelineView {
  #slider = find('slider', HTMLInputElement);
  #number = find('step', HTMLInputElement);
  #depths = '';

  /** @param {(step: number) => void} onChoice */
  constructor(onChoice) {
    this.#slider.addEventListener('input', () => onChoice(this.#slider.valueAsNumber));
    this.#number.addEventListener('change', () => onChoice(this.#number.valueAsNumber));
  }

  /** @param {Run} run */
  load(run) {
    for (const input of [this.#slider, this.#number]) {
      Object.assign(input, { min: run.first, max: run.last });
    }
    this.#number.style.width = `${String(run.last).length + 2}ch`;
    find('steps', HTMLElement).textContent = `of ${grouped(run.last)}`;
    const bars = depthsOf(run);
    const [least, most] = [Math.min(...bars), Math.max(...bars)];
    // Far into a deep run the depth varies little, and only the variation is worth the height.
    const floor = run.first > 0 ? Math.max(0, least - 1) : 0;
    const edge = (/** @type {number} */ bar) =>
      Math.min(1, (bar + 0.5) / Math.max(1, bars.length - 1));
    const outline = bars.map(
      (depth, at) => `V${1 - (depth - floor) / (most - floor || 1)}H${edge(at)}`,
    );
    find('plot', SVGElement).setAttribute('d', `M0 1${outline.join('')}V1Z`);
    this.#depths = grouped(most);
  }

  /**
   * @param {number} step
   * @param {number} depth
   */
  show(step, depth) {
    this.#slider.value = this.#number.value = String(step);
    find('depth', HTMLElement).textContent = `depth ${grouped(depth)}, at most ${this.#depths}`;
  }

  askForStep() {
    this.#number.focus();
    this.#number.select();
  }
}

/** @param {Run} run */
function depthsOf(run) {
  const states = run.last - run.first + 1;
  const bars = Array.from({ length: Math.min(states, BARS) }, () => 0);
  for (let at = 0; at < states; at++) {
    const bar = Math.floor((at * bars.length) / states);
    bars[bar] = Math.max(bars[bar], run.stateAfter(run.first + at).depth);
  }
  return bars;
}
