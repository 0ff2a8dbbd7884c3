// How the diagram draws one box, and the arrows that leave it.

import { make } from './dom.js';
import { Box, behindSlot } from './heap.js';
import { HEAD, SCOPE_GAP, codeOfBox, entranceOf, middleOfRow } from './layout.js';
import { headOf, nameOf, valueElement } from './words.js';

/** @import {Value} from './heap.js' */
/** @import {Layout, Spot} from './layout.js' */

/** @typedef {{left: number, right: number}} Column */

/**
 * @typedef {object} Scene
 * @property {number} step
 * @property {Layout} layout
 * @property {Column} scopes
 * @property {Column} values
 * @property {{scope: Box | null, name: string}} lookup The binding that the step has read.
 */

/** @typedef {{kind: string, line: string, tip: [x: number, y: number], angle: number}} Arrow */

/** A binding names a box that is this far away, since its arrow is hard to follow. */
const FAR = 200;

const LONGEST_ARROW = 3000;
const LANES = 4;
const LANE_WIDTH = 7;
const ARROWHEAD = 7;

/** @param {number} width */
export function columnsFor(width) {
  const left = 16 + LANES * LANE_WIDTH;
  const room = width - left - 22;
  return {
    scopes: { left, right: left + room * 0.42 },
    values: { left: left + room * 0.56, right: left + room },
  };
}

/**
 * @param {Box} box
 * @param {Scene} scene
 */
export function boxElement(box, scene) {
  const write = box.writeAt(scene.step);
  const content = write ? heldElement(write.value, scene.step) : '';
  switch (box.kind) {
    case 'scope':
      return scopeElement(box, scene);
    case 'cell':
      return make('div', 'box cell', make('b', '', nameOf(box)), content);
    case 'closure':
      return codeBox('closure', box, make('b', '', headOf(box)));
    default:
      if (write) return codeBox('suspension forced', box, make('b', '', 'forced'), content);
      return codeBox('suspension', box, make('b', '', 'suspended'));
  }
}

/**
 * @param {Box} box
 * @param {Spot} spot
 * @param {Scene} scene
 * @returns {Arrow[]}
 */
export function arrowsFrom(box, spot, { step, layout, scopes, values }) {
  const arrows = [];
  const [write, env] = [box.writeAt(step), box.env && layout.get(box.env)];
  if (env && box.kind === 'scope') {
    arrows.push(toEnclosing(spot, env, scopes));
  } else if (env && !write) {
    arrows.push(
      across(`${box.kind} env`, values.left, spot.top + HEAD / 2, scopes.right, env.top + HEAD / 2),
    );
  }
  for (const [row, [, bound]] of box.bindings.entries()) {
    const value = behindSlot(bound, step);
    const target = value instanceof Box && layout.get(value);
    if (!target) continue;
    const [from, to] = [spot.top + middleOfRow(row), target.top + entranceOf(value)];
    arrows.push(across(`${value.kind} binding`, scopes.right, from, values.left, to));
  }
  const held = write?.value instanceof Box && write.value;
  const target = held && layout.get(held);
  if (target)
    arrows.push(
      around(
        held.kind,
        values.right,
        spot.top + (box.kind === 'cell' ? entranceOf(box) : HEAD / 2),
        target.top + entranceOf(held) + 4,
      ),
    );
  return arrows;
}

/**
 * @param {Box} scope
 * @param {Scene} scene
 */
function scopeElement(scope, { step, lookup, layout }) {
  const top = layout.get(scope)?.top ?? 0;
  const rows = scope.bindings.map(([name, value]) => {
    const target = behindSlot(value, step);
    const isFar = target instanceof Box && Math.abs((layout.get(target)?.top ?? top) - top) > FAR;
    const label = isFar ? make('span', 'far', valueElement(target, step)) : '';
    const isRead = lookup.scope === scope && lookup.name === name;
    const isFilled =
      value instanceof Box && value.kind === 'slot' && value.writeAt(step)?.step === step;
    const classes = isRead
      ? 'binding read'
      : isFilled && scope.born < step
        ? 'binding changed'
        : 'binding';
    return make('div', classes, make('code', '', name), label, heldElement(value, step));
  });
  if (scope.more) rows.push(make('div', 'binding', '…'));
  const head = make(
    'div',
    'head',
    make('b', '', nameOf(scope)),
    make('span', '', captionOf(scope)),
  );
  return make('div', 'box scope', head, ...rows);
}

/** @param {Box} scope */
function captionOf({ number, code, env }) {
  if (!code) return number === 0 ? 'empty' : 'made earlier';
  return `${code.kind === 'Appl' ? 'call' : code.kind} ↑ ${nameOf(env)}`;
}

/**
 * @param {string} classes
 * @param {Box} box
 * @param {...(Node | string)} head
 */
function codeBox(classes, box, ...head) {
  const env = box.env && head.length === 1 ? make('span', '', `in ${nameOf(box.env)}`) : '';
  const element = make(
    'div',
    `box ${classes}`,
    make('div', 'head', ...head, env),
    make('code', 'body', codeOfBox(box)),
  );
  element.title = box.code?.text ?? '';
  return element;
}

/**
 * A plain value, or the tail of the arrow to a box.
 * @param {Value} bound
 * @param {number} step
 */
function heldElement(bound, step) {
  const value = behindSlot(bound, step);
  if (!(value instanceof Box)) return valueElement(value, step);
  const tail = make('i', `tail ${value.kind}`);
  tail.title = nameOf(value);
  return tail;
}

/**
 * Straight up to a neighbour, or else along a lane on the left.
 * @param {Spot} inner
 * @param {Spot} outer
 * @param {Column} column
 * @returns {Arrow}
 */
function toEnclosing(inner, outer, { left }) {
  const [kind, bottom] = ['scope enclosing', outer.top + outer.height];
  if (inner.top - bottom <= 2 * SCOPE_GAP) {
    const x = left + 20;
    return { kind, line: `M${x} ${inner.top}V${bottom + ARROWHEAD}`, tip: [x, bottom], angle: -90 };
  }
  const lane = 10 + (outer.level % LANES) * LANE_WIDTH;
  const [from, to] = [inner.top + HEAD / 2, nearby(bottom - 10, inner.top)];
  const line = `M${left} ${from}H${lane + 6}q-6 0 -6 -6V${to + 6}q0 -6 6 -6H${left - ARROWHEAD}`;
  return { kind, line, tip: [left, to], angle: 0 };
}

/**
 * From one column to the other.
 * @param {string} kind
 * @param {number} x0
 * @param {number} y0
 * @param {number} x1
 * @param {number} y1
 * @returns {Arrow}
 */
function across(kind, x0, y0, x1, y1) {
  y1 = nearby(y1, y0);
  const end = x1 - Math.sign(x1 - x0) * ARROWHEAD;
  const bend = (end - x0) * 0.7;
  const line = `M${x0} ${y0}C${x0 + bend} ${y0} ${end - bend} ${y1} ${end} ${y1}`;
  return { kind, line, tip: [x1, y1], angle: x1 > x0 ? 0 : 180 };
}

/**
 * From one value to another, round the right side.
 * @param {string} kind
 * @param {number} x
 * @param {number} y0
 * @param {number} y1
 * @returns {Arrow}
 */
function around(kind, x, y0, y1) {
  y1 = nearby(y1, y0);
  const line = `M${x} ${y0}C${x + 22} ${y0} ${x + 24} ${y1} ${x + ARROWHEAD} ${y1}`;
  return { kind: `${kind} content`, line, tip: [x, y1], angle: 180 };
}

/**
 * An arrow that is far longer than any window is slow to draw, so it stops well out of sight.
 * @param {number} tip
 * @param {number} tail
 */
function nearby(tip, tail) {
  return Math.min(Math.max(tip, tail - LONGEST_ARROW), tail + LONGEST_ARROW);
}
