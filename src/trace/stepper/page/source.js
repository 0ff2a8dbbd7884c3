// The program's text, with the current construct highlighted and each construct a place to run to.

import { make, part, revealing } from '../dom.js';
import { TOKEN, classify, withoutExpectations } from '../tokens.js';

/** @import {Span} from '../run/record.js' */
/** @import {Run} from '../run/run.js' */
/** @import {Notation} from '../tokens.js' */

/** Of a longer text, only this many characters around the current construct are drawn. */
const EXCERPT = 8000;

export class SourceView {
  #pane = part('#source');
  #text;
  #notation;
  /** @type {Span} */
  #drawn = [0, -1];
  /** @type {{start: number, end: number, element: HTMLElement}[]} */
  #tokens = [];
  /** @type {Span[]} */
  #places = [];
  /** @type {Span | undefined} The construct that the mouse or the keys point at. */
  pointed;

  /**
   * @param {string} text
   * @param {Notation} notation
   * @param {(place: Span, backward: boolean) => void} onChoice
   */
  constructor(text, notation, onChoice) {
    this.#text = withoutExpectations(text);
    this.#notation = notation;
    this.#pane.addEventListener('mousemove', (event) => this.#point(this.#placeAt(event.target)));
    this.#pane.addEventListener('mouseleave', () => this.#point(undefined));
    this.#pane.addEventListener('mousedown', (event) => {
      // Repeated clicks and Shift would select text.
      if (event.detail > 1 || event.shiftKey) event.preventDefault();
    });
    this.#pane.addEventListener('click', (event) => {
      const place = this.#placeAt(event.target);
      if (place) onChoice(place, event.shiftKey);
    });
  }

  /** @param {Run | null} run */
  load(run) {
    this.#places = run ? placesOf(run) : [];
    this.#point(undefined);
  }

  /**
   * @param {Span | null} current
   * @param {Span | null} failed
   */
  show(current, failed) {
    this.#cover(failed ?? current ?? [0, 0]);
    const highlighted = this.#mark('current', current);
    const underlined = this.#mark('failed', failed);
    this.#reveal(failed ? underlined : highlighted);
  }

  /** @param {Span} span */
  goTo(span) {
    this.#cover(span);
    this.#reveal(this.#mark('failed', span));
    // Within another page, `scrollIntoView` would move that one too.
    scrollTo(0, 0);
  }

  /** @param {1 | -1} direction */
  pointAtNext(direction) {
    const at = this.pointed
      ? this.#places.indexOf(this.pointed) + direction
      : Math.min(direction, 0);
    const place = this.#places.at(at % this.#places.length);
    if (!place) return;
    this.#cover(place);
    this.#reveal(this.#point(place));
  }

  /** @param {Span | undefined} place */
  #point(place) {
    this.pointed = place;
    return this.#mark('pointed', place ?? null);
  }

  /** @param {EventTarget | null} target */
  #placeAt(target) {
    const token = this.#tokens.find(({ element }) => element === target);
    return token && this.#places.findLast(([from, to]) => from <= token.start && token.start < to);
  }

  /**
   * Gives the class to the tokens of `span` alone, and returns them.
   * @param {string} name
   * @param {Span | null} span
   */
  #mark(name, span) {
    const [from, to] = span ?? [0, 0];
    const marked = this.#tokens.filter(({ start, end, element }) => {
      return element.classList.toggle(name, from < end && start < to);
    });
    return marked.map(({ element }) => element);
  }

  /** @param {HTMLElement[]} elements */
  #reveal(elements) {
    if (elements.length === 0) return;
    const [first, last] = [elements[0], elements[elements.length - 1]];
    const margin = first.offsetHeight;
    this.#pane.scrollTop = revealing(
      this.#pane.scrollTop,
      this.#pane.clientHeight,
      first.offsetTop - margin / 2,
      last.offsetTop + last.offsetHeight + margin / 2,
    );
  }

  /**
   * Draws a part of the text that holds the beginning of `span`, unless one is drawn.
   * @param {Span} span
   */
  #cover([at]) {
    const text = this.#text;
    if (this.#drawn[0] <= at && Math.min(at + EXCERPT / 8, text.length) <= this.#drawn[1]) return;
    const earliest = Math.max(0, Math.min(at - EXCERPT / 2, text.length - EXCERPT));
    const start =
      earliest && earliest + text.slice(earliest, earliest + EXCERPT / 8).indexOf('\n') + 1;
    const end = Math.min(text.length, earliest + EXCERPT);
    this.#drawn = [start, end];
    this.#tokens = [];
    const nodes = [...tokenize(text.slice(start, end), this.#notation)].map(
      ({ word, index, kind }) => {
        if (word.startsWith('\n')) return word;
        const element = make('span', kind, word);
        this.#tokens.push({ start: start + index, end: start + index + word.length, element });
        return element;
      },
    );
    this.#pane.replaceChildren(start > 0 ? '…\n' : '', ...nodes, end < text.length ? '…' : '');
  }
}

/**
 * Each construct that the run begins, in the order of the text, an outer one before its parts.
 * @param {Run} run
 */
function placesOf(run) {
  const begun = new Set();
  for (let step = Math.max(run.first - 1, run.record.start); step < run.last; step++) {
    const entry = run.stateAfter(step).constructs?.top;
    if (entry?.label === 'Expr1' && entry.construct.span) begun.add(entry.construct);
  }
  /** @type {Map<string, Span>} */
  const spans = new Map([...begun].map(({ span }) => [span.join(), span]));
  return [...spans.values()].sort((a, b) => a[0] - b[0] || b[1] - a[1]);
}

/**
 * @param {string} text
 * @param {Notation} notation
 */
function* tokenize(text, notation) {
  /** @type {string[]} */
  const ends = [];
  for (const { 0: word, index } of text.matchAll(new RegExp(TOKEN, 'gu'))) {
    yield { word, index, kind: classify(word, text.charAt(index + word.length), ends, notation) };
  }
}
