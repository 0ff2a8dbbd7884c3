// The stack of activation records: one for each call under way, the newest on top.

import { makeSvg, part, remPixels } from '../dom.js';
import { saveFigure } from '../figure.js';
import { isReturning } from '../run/moves.js';
import { textOf } from '../values.js';
import { clipped, columnsOf, counted, grouped } from '../words.js';

/** @import {Box} from '../run/heap.js' */
/** @import {Call, Frame, Step} from '../run/run.js' */

/**
 * @typedef {object} Card
 * @property {Call | null} call The program has a card too.
 * @property {string} title
 * @property {string} note At the right of the title.
 * @property {{role: string, label: string, text: string, target?: Call | null}[]} rows
 */

const CALLS_SHOWN = 12;
const NAMES_IN_CARD = 8;
const CARD = { character: 8, row: 21, gap: 12, lane: 12, label: 13, longest: 52 };

export class CallsView {
  #pane;
  /** @type {Step | undefined} */
  #step;

  /** @param {HTMLElement} root */
  constructor(root) {
    this.#pane = part('.calls', root);
    part('.save-calls', root).addEventListener('click', () => {
      if (this.#step) saveFigure(drawCalls(this.#step), `calls-${this.#step.number}.svg`);
    });
  }

  /** @param {Step} step */
  show(step) {
    this.#step = step;
    const svg = drawCalls(step);
    svg.style.width = `${(Number(svg.getAttribute('width')) * remPixels()) / 15}px`;
    this.#pane.scrollTop = 0;
    this.#pane.replaceChildren(svg);
  }
}

/**
 * @param {Step} step
 * @returns {Card[]}
 */
function cardsOf(step) {
  /** @type {Map<Call | null, Frame>} The highest frame of each call. */
  const tops = new Map();
  for (let frame = step.after; frame.below; frame = frame.below) {
    if (!tops.has(frame.call)) tops.set(frame.call, frame);
  }
  const calls = [...tops.keys()].filter((call) => call !== null).slice(0, CALLS_SHOWN);
  const cards = calls.map((call) => cardOf(call, tops, step));
  const hidden = (calls.at(-1)?.level ?? 1) - 1;
  const outermost = tops.get(null)?.scope ?? calls.at(-1)?.outer ?? step.after.scope;
  const names = namesRows('names', scopesOf(outermost, null), step);
  const note = hidden > 0 ? `below ${counted(hidden, 'more record')}` : '';
  return [...cards, { call: null, title: 'the program', note, rows: names }];
}

/**
 * @param {Call} call
 * @param {Map<Call | null, Frame>} tops
 * @param {Step} step
 * @returns {Card}
 */
function cardOf(call, tops, step) {
  const { caller, scope, outer, level } = call;
  const title = `${grouped(level)} ${call.name}`;
  const text = level > 1 ? `record ${grouped(level - 1)}` : 'the program';
  const dynamic = { role: 'dynamic', label: 'dynamic link', text, target: caller };
  if (level > 1 && !caller) Object.assign(dynamic, { target: undefined });
  if (call.isLibrary) return { call, title, note: 'in the library', rows: [dynamic] };
  const top = tops.get(call)?.scope ?? scope;
  const locals = scopesOf(top, call).filter((it) => it !== scope);
  const rows = [
    ...namesRows(call.born ? 'arguments' : 'names', scope === outer ? [] : [scope], step),
    ...namesRows('locals', locals, step),
    dynamic,
    { role: 'static', label: 'static link', ...staticLinkOf(call, tops, step) },
  ];
  if (call === step.after.call && isReturning(step.after)) {
    const result = textOf(step.after.temps?.top ?? null, step.number);
    rows.push({ role: 'result', label: 'result', text: result });
  }
  return { call, title, note: call.replaced ? 'used again' : '', rows };
}

/**
 * Where the function was made.
 * @param {Call} call
 * @param {Map<Call | null, Frame>} tops
 * @param {Step} step
 */
function staticLinkOf({ outer }, tops, { run, number }) {
  if (run.record.rules.scope === 'dynamic') return { text: 'none, under dynamic scope' };
  if (!outer) return { text: 'older than the recorded steps' };
  const { owner } = outer;
  if (owner && tops.has(owner)) return { text: `record ${grouped(owner.level)}`, target: owner };
  if (!owner && (outer.born > 0 || outer.number === 0))
    return { text: 'the program', target: null };
  // The closure keeps these names, though no record on the stack has them.
  const scopes = owner ? scopesOf(outer, owner) : [outer];
  const kept = bindingTexts(scopes, number).join(', ');
  return { text: `${owner ? `ended call of ${owner.name}` : 'kept by the closure'}: ${kept}` };
}

/**
 * The scopes around `scope` that were made in a call, the oldest first.
 * @param {Box | null} scope
 * @param {Call | null} call
 */
function scopesOf(scope, call) {
  const scopes = [];
  for (; scope?.owner === call && scopes.length <= NAMES_IN_CARD; scope = scope.env) {
    scopes.unshift(scope);
  }
  return scopes;
}

/**
 * @param {Box[]} scopes
 * @param {number} step
 */
function bindingTexts(scopes, step) {
  const parts = scopes.flatMap((scope) => scope.partsAt(step));
  return parts.map(([name, value]) => `${name} = ${textOf(value, step, 0, true)}`);
}

/**
 * @param {string} label
 * @param {Box[]} scopes
 * @param {Step} step
 */
function namesRows(label, scopes, step) {
  const texts = bindingTexts(scopes, step.number);
  if (texts.length > NAMES_IN_CARD) texts.splice(0, texts.length - NAMES_IN_CARD + 1, '…');
  /** @type {string[]} */
  const lines = [];
  for (const text of texts) {
    const joined = `${lines.at(-1)}, ${text}`;
    if (lines.length > 0 && columnsOf(joined) <= CARD.longest) lines[lines.length - 1] = joined;
    else lines.push(text);
  }
  return lines.map((text, at) => ({ role: label, label: at === 0 ? label : '', text }));
}

/** @param {Step} step */
function drawCalls(step) {
  const cards = cardsOf(step);
  const columns = cards.flatMap(({ title, note, rows }) => [
    columnsOf(title + note) + 2,
    ...rows.map(({ text }) => CARD.label + Math.min(columnsOf(text), CARD.longest)),
  ]);
  const [left, width] = [3 * CARD.lane, (Math.max(40, ...columns) + 2) * CARD.character];
  let bottom = 0;
  const placed = cards.map((card) => {
    const y = bottom + CARD.gap;
    bottom = y + (card.rows.length + 1) * CARD.row;
    return { ...card, y };
  });
  /** @type {Card[]} Static links that lead to one record share a lane. */
  const lanes = [];
  const arrows = placed.flatMap(({ rows, y }) =>
    rows.flatMap(({ role, target }, at) => {
      const to = placed.find(({ call }) => call === target);
      if (!to) return [];
      const [from, tip] = [y + (at + 1.5) * CARD.row, to.y + CARD.row / 2];
      if (role === 'dynamic') return linkElement('scope', left, from, -2 * CARD.lane, tip);
      if (!lanes.includes(to)) lanes.push(to);
      return linkElement(
        'closure env',
        left + width,
        from,
        (lanes.indexOf(to) + 2) * CARD.lane,
        tip,
      );
    }),
  );
  const size = { width: left + width + (lanes.length + 2) * CARD.lane, height: bottom + CARD.gap };
  return makeSvg(
    'svg',
    { class: 'figure', viewBox: `0 0 ${size.width} ${size.height}`, ...size },
    makeSvg(
      'g',
      { role: 'list' },
      ...placed.map((card, at) => cardElement(card, left, card.y, width, at === 0)),
    ),
    makeSvg('g', { 'aria-hidden': 'true' }, ...arrows),
  );
}

/**
 * @param {Card} card
 * @param {number} x
 * @param {number} y
 * @param {number} width
 * @param {boolean} isTop
 */
function cardElement({ title, note, rows }, x, y, width, isTop) {
  const { character, row, label, longest } = CARD;
  /** @type {(classes: string, at: number, ...texts: [string, number, string][]) => Element} */
  const field = (classes, at, ...texts) =>
    makeSvg(
      'g',
      { class: `field ${classes}` },
      makeSvg('rect', { y: at * row, width, height: row }),
      ...texts.map(([side, x, text]) =>
        makeSvg('text', { class: side, x, y: at * row + 15 }, text),
      ),
    );
  const classes = `activation scope${isTop ? ' current' : ''}`;
  return makeSvg(
    'g',
    { class: classes, transform: `translate(${x} ${y})`, role: 'listitem' },
    field('title', 0, ['left', character, title], ['right', width - character, note]),
    ...rows.map((it, at) =>
      field(
        it.role,
        at + 1,
        ['label', character, it.label],
        ['value', (label + 1) * character, clipped(it.text, longest)],
      ),
    ),
    makeSvg('rect', { class: 'outline', width, height: (rows.length + 1) * row, rx: 2 }),
  );
}

/**
 * An arrow that leaves a card's edge, goes `out` sideways and down, and comes back to that edge.
 * @param {string} classes
 * @param {number} x
 * @param {number} from
 * @param {number} out
 * @param {number} to
 */
function linkElement(classes, x, from, out, to) {
  const base = x + 8 * Math.sign(out);
  return makeSvg(
    'g',
    { class: `arrow ${classes}` },
    makeSvg('path', { class: 'line', d: `M${x} ${from}h${out}V${to}H${base}` }),
    makeSvg('polygon', { points: `${x},${to} ${base},${to - 4} ${base},${to + 4}` }),
    makeSvg('circle', { cx: x, cy: from, r: 3.2 }),
  );
}
