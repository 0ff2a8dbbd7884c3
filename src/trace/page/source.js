// The program's text, with the current construct highlighted and each construct a place to run to.

import { find, make, reveal } from './dom.js';
import { program } from './record.js';

/** @import {Place} from './moves.js' */
/** @import {Span} from './record.js' */

/** Of a longer text, only this many characters around the current construct are drawn. */
const EXCERPT = 8000;

/** Only for colour and for clicks. A comment is found by its ends, since comments nest. */
const TOKEN =
  /\(\*|\*\)|\/\*|\*\/|\/\/|"(?:[^"\\\n]|\\.)*"|[\p{L}\p{N}\p{M}_']+|\n[ \t]*|[ \t]+|[^]/gu;

const KEYWORDS = new Set(
  `decl declrec def let rec in end fun if then else while do not new var println true false
   Let Letrec LetRec Rec Fun Appl Apply FunCall Ifthenelse IfThenElse`.split(/\s+/),
);

export class SourceView {
  #pane = find('source', HTMLElement);
  /** @type {Span} */
  #drawn = [0, -1];
  /** @type {{start: number, end: number, element: HTMLElement}[]} */
  #tokens = [];
  /** @type {Place[]} */
  #places = [];
  /** @type {Place | undefined} The construct that the mouse or the keys point at. */
  pointed;

  /** @param {(place: Place, backward: boolean) => void} onChoice */
  constructor(onChoice) {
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

  /** @param {Place[]} places */
  load(places) {
    this.#places = places;
    this.#point(undefined);
  }

  /**
   * @param {Span} current
   * @param {Span | null} failed
   */
  show(current, failed) {
    this.#cover(failed ?? current);
    const highlighted = this.#mark('current', current);
    const underlined = this.#mark('failed', failed);
    this.#reveal(failed ? underlined : highlighted);
  }

  /** @param {1 | -1} direction */
  pointAtNext(direction) {
    const at = this.pointed
      ? this.#places.indexOf(this.pointed) + direction
      : Math.min(direction, 0);
    const place = this.#places.at(at % this.#places.length);
    if (!place) return;
    this.#cover(place.span);
    this.#reveal(this.#point(place));
  }

  /** @param {Place | undefined} place */
  #point(place) {
    this.pointed = place;
    return this.#mark('pointed', place?.span ?? null);
  }

  /** @param {EventTarget | null} target */
  #placeAt(target) {
    const token = this.#tokens.find(({ element }) => element === target);
    return (
      token && this.#places.findLast(({ span }) => span[0] <= token.start && token.start < span[1])
    );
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
    reveal(
      this.#pane,
      first.offsetTop - margin / 2,
      last.offsetTop + last.offsetHeight + margin / 2,
    );
  }

  /**
   * Draws a part of the text that holds the beginning of `span`, unless one is drawn.
   * @param {Span} span
   */
  #cover([at]) {
    const { text } = program;
    if (this.#drawn[0] <= at && Math.min(at + EXCERPT / 8, text.length) <= this.#drawn[1]) return;
    const earliest = Math.max(0, Math.min(at - EXCERPT / 2, text.length - EXCERPT));
    const start =
      earliest && earliest + text.slice(earliest, earliest + EXCERPT / 8).indexOf('\n') + 1;
    const end = Math.min(text.length, earliest + EXCERPT);
    this.#drawn = [start, end];
    this.#tokens = [];
    const nodes = [...tokenize(text.slice(start, end))].map(({ word, index, kind }) => {
      if (word.startsWith('\n')) return word;
      const element = make('span', kind, word);
      this.#tokens.push({ start: start + index, end: start + index + word.length, element });
      return element;
    });
    this.#pane.replaceChildren(start > 0 ? '…\n' : '', ...nodes, end < text.length ? '…' : '');
  }
}

/** @param {string} text */
function* tokenize(text) {
  /** @type {string[]} What will end each comment that is open. */
  const ends = [];
  for (const { 0: word, index } of text.matchAll(TOKEN)) {
    const end = ends.at(-1);
    if (word === '(*' && (!end || end === '*)')) ends.push('*)');
    else if (!end && (word === '/*' || word === '//')) ends.push(word === '//' ? '\n' : '*/');
    yield { word, index, kind: ends.length > 0 ? 'comment' : kindOf(word) };
    if (end && word.startsWith(end)) ends.pop();
  }
}

/** @param {string} word */
function kindOf(word) {
  if (KEYWORDS.has(word)) return 'keyword';
  return /^["\d]/.test(word) ? 'literal' : '';
}
