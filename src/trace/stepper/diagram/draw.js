// The environment diagram after one step, as an SVG drawing.

import { makeSvg } from '../dom.js';
import { Box } from '../run/heap.js';
import { textOf } from '../values.js';
import { arrange } from './arrange.js';
import { lookupOf } from './choose.js';
import { ROW } from './shapes.js';

/** @import {Step} from '../run/run.js' */
/** @import {Room} from './arrange.js' */
/** @import {Arrow} from './arrows.js' */
/** @import {Field, Shape} from './shapes.js' */

/** The side of a square of the grid, in the drawing's own units. */
export const SQUARE = 8;
export const FONT_SIZE = 13;

/** @type {Record<string, string>} */
const NOUNS = { cons: 'list', lazy: 'lazy list', constructed: 'value' };

const BASELINE = 16.5;
const ARROWHEAD = 8;
const BEND = 4;

/**
 * @typedef {object} Drawing
 * @property {SVGSVGElement} svg
 * @property {number} width
 * @property {number} height
 * @property {Shape | undefined} focus What the step has made or changed, or else the current scope.
 * @property {Element[][]} links Each arrow, with the boxes at its two ends.
 * @property {boolean} isPartial
 */

/**
 * @param {Step} step
 * @param {boolean} withUnreachable
 * @param {Room} room
 * @returns {Drawing}
 */
export function drawDiagram(step, withUnreachable, room) {
  const { number, after } = step;
  const { boxes, unreachable, isPartial, shapes, size, arrows } = arrange(
    step,
    withUnreachable,
    room,
  );
  /** @type {Set<Box>} The scopes in which a name would now be looked up. */
  const visible = new Set();
  for (let /** @type {Box | null} */ at = after.scope; at && boxes.has(at); at = at.env) {
    if (after.depth > 0) visible.add(at);
  }
  const stateOf = (/** @type {Box} */ box) =>
    unreachable.has(box) ? 'unreachable' : visible.has(box) ? 'visible' : 'reachable';

  const elements = new Map([...shapes.values()].map((shape) => [shape, boxElement(shape, step)]));
  for (const [{ box }, element] of elements) element.classList.add(stateOf(box));
  const links = arrows.map((arrow) => {
    const ends = [arrow.from, arrow.to].flatMap((shape) => elements.get(shape) ?? []);
    return [arrowElement(arrow, stateOf(arrow.from.box)), ...ends];
  });
  const [width, height] = [size.width * SQUARE, size.height * SQUARE];
  const svg = makeSvg(
    'svg',
    { class: 'figure', viewBox: `0 0 ${width} ${height}`, width, height },
    makeSvg('g', { role: 'list' }, ...elements.values()),
    makeSvg('g', { 'aria-hidden': 'true' }, ...links.map(([arrow]) => arrow)),
  );
  const changed = [...shapes.values()].find(({ box }) => isChanged(box, number));
  return { svg, width, height, focus: changed ?? shapes.get(after.scope), links, isPartial };
}

/**
 * The drawing's SVG, with a line of text added below it.
 * @param {Drawing} drawing
 * @param {string} note
 */
export function withNote({ svg, width, height }, note) {
  const size = {
    width: Math.max(width, (note.length + 4) * SQUARE),
    height: height + ROW * SQUARE,
  };
  svg.append(makeSvg('text', { class: 'note', x: 2 * SQUARE, y: height + SQUARE }, note));
  const attributes = { ...size, viewBox: `0 0 ${size.width} ${size.height}` };
  for (const [name, value] of Object.entries(attributes)) svg.setAttribute(name, String(value));
  return svg;
}

/**
 * @param {Box} box
 * @param {number} step
 */
function isChanged(box, step) {
  const fields = box.kind === 'scope' ? [] : box.parts.map(([, part]) => part);
  const holders = [box, ...fields.filter((it) => it instanceof Box && it.kind === 'slot')];
  const writes = holders.map(
    (it) => it instanceof Box && it.kind !== 'scope' && it.writeAt(step)?.step,
  );
  return step > 0 && [box.born, box.forcedAt, ...writes].includes(step);
}

/**
 * @param {Shape} shape
 * @param {Step} step
 */
function boxElement({ box, x, y, width, height, isRound, fields }, step) {
  const { number, after } = step;
  const outline = { width: width * SQUARE, height: height * SQUARE, rx: isRound ? 8 : 2 };
  const description = describe(box, number);
  const transform = `translate(${x * SQUARE} ${y * SQUARE})`;
  const element = makeSvg(
    'g',
    { class: `box ${box.kind}`, transform, role: 'listitem' },
    makeSvg('title', {}, description),
    ...(isChanged(box, number) ? [makeSvg('rect', { class: 'glow', ...outline })] : []),
    makeSvg('rect', { class: 'paper', ...outline }),
    ...fields.map((field) => fieldElement(field, outline.rx, markOf(box, field, step))),
    makeSvg('rect', { class: 'outline', ...outline }),
  );
  element.classList.toggle('current', box === after.scope && after.depth > 0);
  element.classList.toggle('waiting', isRound && box.kind !== 'closure');
  return element;
}

/**
 * Whether the step has read this binding, or given it its value.
 * @param {Box} box
 * @param {Field} field
 * @param {Step} step
 */
function markOf(box, field, step) {
  if (field.role !== 'binding') return '';
  const lookup = lookupOf(step);
  if (lookup?.scope === box && lookup.name === field.name) return 'read';
  const isDefined = step.entry?.label === 'define' && step.entry.construct.text === field.name;
  return isDefined && box === step.after.scope ? 'filled' : '';
}

/**
 * @param {Field} field
 * @param {number} rx
 * @param {string} mark
 */
function fieldElement({ x, y, width, role, left, right }, rx, mark) {
  const [from, to, top] = [x * SQUARE, (x + width) * SQUARE, y * SQUARE];
  const element = makeSvg(
    'g',
    { class: `field ${role} ${mark}`.trim() },
    makeSvg('rect', { x: from, y: top, width: to - from, height: ROW * SQUARE, rx }),
  );
  const baseline = top + BASELINE;
  if (role === 'tail' || (x > 0 && (role === 'part' || role === 'label'))) {
    element.append(makeSvg('path', { d: `M${from} ${top}v${ROW * SQUARE}` }));
  }
  if (left) element.append(makeSvg('text', { class: 'left', x: from + SQUARE, y: baseline }, left));
  if (right)
    element.append(makeSvg('text', { class: 'right', x: to - SQUARE, y: baseline }, right));
  return element;
}

/**
 * A box in words, for a tooltip or a screen reader.
 * @param {Box} box
 * @param {number} step
 */
function describe(box, step) {
  const env = box.envAt(step);
  const parts = box.partsAt(step).map(([name, value]) => {
    return `${name && `${name} = `}${textOf(value, step)}`;
  });
  const held = parts.join(', ') || 'nothing';
  if (box.kind === 'scope') {
    const call = box.name && `, ${box.number > 0 ? 'a call of' : 'the'} ${box.name}`;
    return `Scope E${box.number}${call}${env ? `, inside E${env.number}` : ''}: ${held}`;
  }
  if (box.kind === 'cell') return `Cell ${box.number}: ${held}`;
  const noun = NOUNS[box.kind] ?? box.kind.replace('-', ' ');
  if (!box.code || box.isForced(step)) return `The ${noun} ${textOf(box, step)}`;
  return `The ${noun} ${box.code.text}${env ? `, with the environment E${env.number}` : ''}`;
}

/**
 * @param {Arrow} arrow
 * @param {string} state
 */
function arrowElement({ kind, from, to, field, corners }, state) {
  const points = corners.map(([x, y]) => [x * SQUARE, y * SQUARE]);
  /** A point on the way from one corner to another. */
  const towards = (/** @type {number} */ at, /** @type {number} */ other, length = BEND) =>
    points[at].map((n, axis) => n + length * Math.sign(points[other][axis] - n));
  const last = points.length - 1;
  const base = towards(last, last - 1, ARROWHEAD);
  let d = '';
  for (let at = 1; at < last; at++)
    d += `L${towards(at, at - 1)}Q${points[at]} ${towards(at, at + 1)}`;
  d += `L${base}`;
  const [dx, dy] = base.map((n, axis) => (n - points[last][axis]) * 0.45);
  const head = `${points[last]} ${base[0] + dy},${base[1] + dx} ${base[0] - dy},${base[1] - dx}`;
  const tint = (field ? to : from).box.kind;
  // The casing begins outside the box, so that it leaves the outline whole.
  return makeSvg(
    'g',
    { class: `arrow ${kind} ${tint} ${state}` },
    makeSvg('path', { class: 'casing', d: `M${towards(0, 1, field ? 1.75 * SQUARE : 2)}${d}` }),
    makeSvg('path', { class: 'line', d: `M${points[0]}${d}` }),
    makeSvg('polygon', { points: head }),
    ...(field ? [makeSvg('circle', { cx: points[0][0], cy: points[0][1], r: 3.2 })] : []),
  );
}
