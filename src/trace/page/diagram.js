// The environment diagram: those of its boxes that exist after the step, and are in view.

import { find, remPixels, reveal, viewOf, whenViewChanges } from './dom.js';
import { scopeThatBinds } from './heap.js';
import { layOut } from './layout.js';
import { arrowsFrom, boxElement, columnsFor } from './shapes.js';

/** @import {Box} from './heap.js' */
/** @import {Layout, Spot} from './layout.js' */
/** @import {Run, Step} from './run.js' */
/** @import {Arrow, Scene} from './shapes.js' */

/** Boxes this far out of view are drawn too, for their arrows. */
const OVERSCAN = 200;
const PADDING = 14;

export class DiagramView {
  #pane = find('diagram', HTMLElement);
  #canvas = find('canvas', HTMLElement);
  #boxes = find('boxes', HTMLElement);
  #arrows = find('arrows', SVGElement);
  /** @type {Layout} */
  #layout = new Map();
  #showsUnreachable = false;
  #drawnView = '';
  /** @type {[Box, Spot][]} */
  #present = [];
  /** @type {Step | undefined} */
  #step;

  constructor() {
    whenViewChanges(this.#pane, () => viewOf(this.#pane) !== this.#drawnView && this.#draw());
  }

  /**
   * @param {Run} run
   * @param {boolean} showsUnreachable
   */
  load(run, showsUnreachable) {
    this.#layout = layOut([...run.heap.boxes.values()], run.first, showsUnreachable);
    this.#showsUnreachable = showsUnreachable;
  }

  /** @param {Step} step */
  show(step) {
    this.#step = step;
    this.#present = [];
    let bottom = 0;
    let focus = this.#layout.get(step.after.scope);
    for (const [box, spot] of this.#layout) {
      if (box.born > step.number || (box.lastAlive < step.number && !this.#showsUnreachable))
        continue;
      this.#present.push([box, spot]);
      bottom = Math.max(bottom, spot.top + spot.height);
      if (isChanged(box, step) && step.after.scope.born !== step.number) focus = spot;
    }
    const unit = remPixels() / 16;
    this.#canvas.style.height = `${(bottom + PADDING) / 16}rem`;
    if (focus)
      reveal(this.#pane, (focus.top - PADDING) * unit, (focus.top + focus.height + PADDING) * unit);
    this.#draw();
  }

  #draw() {
    const step = this.#step;
    if (!step) return;
    this.#drawnView = viewOf(this.#pane);
    const unit = remPixels() / 16;
    const from = this.#pane.scrollTop / unit - OVERSCAN;
    const to = from + this.#pane.clientHeight / unit + 2 * OVERSCAN;
    const columns = columnsFor(this.#pane.clientWidth / unit);
    const scene = { step: step.number, layout: this.#layout, lookup: lookupOf(step), ...columns };
    const inView = this.#present.filter(([, { top, height }]) => top + height > from && top < to);
    const visible = new Set();
    for (let /** @type {Box | null} */ scope = step.after.scope; scope; scope = scope.env)
      visible.add(scope);
    const stateOf = (/** @type {Box} */ box) => {
      return box.lastAlive < step.number
        ? 'unreachable'
        : visible.has(box)
          ? 'visible'
          : 'reachable';
    };
    this.#boxes.replaceChildren(
      ...inView.map(([box, spot]) => {
        const element = placedElement(box, spot, scene);
        element.classList.add(stateOf(box));
        element.classList.toggle('current', box === step.after.scope && step.after.depth > 0);
        element.classList.toggle('changed', isChanged(box, step));
        return element;
      }),
    );
    // The chain that names are looked up along comes last, to lie on top of others in its lane.
    inView.sort(([a], [b]) => Number(visible.has(a)) - Number(visible.has(b)));
    this.#arrows.setAttribute('transform', `scale(${unit})`);
    this.#arrows.replaceChildren(
      ...inView.flatMap(([box, spot]) => {
        return arrowsFrom(box, spot, scene).map((arrow) => arrowElement(arrow, stateOf(box)));
      }),
    );
  }
}

/**
 * @param {Box} box
 * @param {Step} step
 */
function isChanged(box, { number }) {
  return number > 0 && (box.born === number || box.writeAt(number)?.step === number);
}

/** @param {Step} step */
function lookupOf({ entry, after }) {
  const name = entry?.label === 'Expr2' ? entry.construct.name : undefined;
  return { scope: name === undefined ? null : scopeThatBinds(after.scope, name), name: name ?? '' };
}

/**
 * @param {Box} box
 * @param {Spot} spot
 * @param {Scene} scene
 */
function placedElement(box, { top, height }, scene) {
  const { left, right } = box.kind === 'scope' ? scene.scopes : scene.values;
  const element = boxElement(box, scene);
  for (const [side, length] of Object.entries({ top, height, left, width: right - left })) {
    element.style.setProperty(side, `${length / 16}rem`);
  }
  return element;
}

/**
 * @param {Arrow} arrow
 * @param {string} state
 */
function arrowElement({ kind, line, tip, angle }, state) {
  const arrow = svgElement('g', { class: `arrow ${kind} ${state}` });
  const transform = `translate(${tip.join(' ')}) rotate(${angle})`;
  arrow.append(
    svgElement('path', { d: line }),
    svgElement('polygon', { points: '0,0 -8,-4 -8,4', transform }),
  );
  return arrow;
}

/**
 * @param {string} tag
 * @param {Record<string, string>} attributes
 */
function svgElement(tag, attributes) {
  const element = document.createElementNS(find('arrows', SVGElement).namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  return element;
}
