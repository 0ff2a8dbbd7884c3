// The panel of the environment diagram: its zoom, and what lights up under the pointer.

import { FONT_SIZE, SQUARE, drawDiagram, withNote } from '../diagram/draw.js';
import { find, part, remPixels, revealing } from '../dom.js';
import { saveFigure } from '../figure.js';

/** @import {Drawing} from '../diagram/draw.js' */
/** @import {Step} from '../run/run.js' */

/** Left alone, the diagram fits its panel as far as it stays between these scales. */
const [SMALLEST_READABLE, LARGEST_USEFUL] = [10.1 / FONT_SIZE, 1.25];

const ZOOM_FACTOR = 1.25;
const [LEAST_ZOOM, MOST_ZOOM] = [0.1, 6];

export class DiagramView {
  #pane;
  #unreachable;
  #partial;
  /** @type {'readable' | 'fit' | number} */
  #zoom = 'readable';
  #scale = 1;
  /** The size of the panel in squares, when it was last in view. */
  #room = { width: 80, height: 50, legible: SMALLEST_READABLE };
  #litArrow = -1;
  /** @type {Step | undefined} */
  #step;
  /** @type {Drawing | undefined} */
  #drawing;

  /** @param {HTMLElement} root */
  constructor(root) {
    this.#pane = part('.diagram', root);
    this.#unreachable = find('.show-unreachable', HTMLInputElement, root);
    this.#partial = part('.partial', root);
    const redraw = () => this.#step && !this.#pane.hidden && this.show(this.#step);
    this.#unreachable.addEventListener('change', redraw);
    part('.enlarge', root).addEventListener('click', toggleLargeDiagram);
    part('.zoom-in', root).addEventListener('click', () => this.zoom(1));
    part('.zoom-out', root).addEventListener('click', () => this.zoom(-1));
    part('.zoom-fit', root).addEventListener('click', () => this.fit());
    part('.save-diagram', root).addEventListener('click', () => this.#save());
    this.#pane.addEventListener('pointerover', ({ target }) => {
      const pointed = target instanceof Element && target.closest('.arrow, .box');
      this.#light(this.#drawing?.links.filter((link) => pointed && link.includes(pointed)) ?? []);
    });
    this.#pane.addEventListener('mouseleave', () => this.#light([]));
    new ResizeObserver(() => requestAnimationFrame(redraw)).observe(this.#pane, {
      box: 'border-box',
    });
  }

  /** @param {Step} step */
  show(step) {
    this.#step = step;
    const { offsetWidth, offsetHeight } = this.#pane;
    const square = (SQUARE * remPixels()) / 16;
    const legible = (SMALLEST_READABLE * SQUARE) / square;
    if (offsetHeight > 0) {
      this.#room = { width: offsetWidth / square, height: offsetHeight / square, legible };
    }
    this.#drawing = drawDiagram(step, this.#unreachable.checked, this.#room);
    this.#litArrow = -1;
    this.#partial.hidden = !this.#drawing.isPartial;
    const { scrollLeft, scrollTop } = this.#pane;
    this.#pane.replaceChildren(this.#drawing.svg);
    this.#resize(scrollLeft, scrollTop);
  }

  /** @param {1 | -1} direction */
  zoom(direction) {
    this.#zoom = Math.min(Math.max(this.#scale * ZOOM_FACTOR ** direction, LEAST_ZOOM), MOST_ZOOM);
    this.#resize();
  }

  /** From now on the whole diagram is in view, however small that makes it. */
  fit() {
    this.#zoom = 'fit';
    this.#resize();
  }

  toggleUnreachable() {
    this.#unreachable.click();
  }

  /** @param {1 | -1} direction */
  lightNextArrow(direction) {
    const links = this.#drawing?.links ?? [];
    if (links.length === 0) return;
    this.#litArrow =
      (Math.max(this.#litArrow, -direction) + direction + links.length) % links.length;
    this.#light([links[this.#litArrow]]);
  }

  /** @param {Element[][]} links */
  #light(links) {
    for (const element of this.#pane.querySelectorAll('.lit')) element.classList.remove('lit');
    for (const element of links.flat()) element.classList.add('lit');
    this.#drawing?.svg.classList.toggle('has-lit', links.length > 0);
  }

  #resize(left = this.#pane.scrollLeft, top = this.#pane.scrollTop) {
    if (!this.#drawing) return;
    const { svg, width, height, focus } = this.#drawing;
    const [pane, unit] = [this.#pane, remPixels() / 16];
    const fitting = Math.min((pane.offsetWidth - 2) / width, (pane.offsetHeight - 2) / height);
    const least = this.#zoom === 'fit' ? 0 : SMALLEST_READABLE;
    const automatic = Math.max(Math.min(fitting, LARGEST_USEFUL * unit), least);
    this.#scale = typeof this.#zoom === 'number' ? this.#zoom : automatic;
    svg.style.width = `${Math.round(width * this.#scale)}px`;
    if (!focus) return;
    const pixels = (/** @type {number} */ squares) => squares * SQUARE * this.#scale;
    const { x, y } = focus;
    pane.scrollTo(
      revealing(left, pane.clientWidth, pixels(x - 2), pixels(x + focus.width + 2)),
      revealing(top, pane.clientHeight, pixels(y - 2), pixels(y + focus.height + 2)),
    );
  }

  #save() {
    if (!this.#step) return;
    const drawing = drawDiagram(this.#step, this.#unreachable.checked, this.#room);
    const svg = drawing.isPartial
      ? withNote(drawing, this.#partial.textContent ?? '')
      : drawing.svg;
    saveFigure(svg, `environments-${this.#step.number}.svg`);
  }
}

/** Gives the diagram the room of the program and the stacks, or gives that back. */
export function toggleLargeDiagram() {
  const isLarge = document.body.classList.toggle('large-diagram');
  for (const button of document.querySelectorAll('.enlarge')) button.ariaPressed = String(isLarge);
}
