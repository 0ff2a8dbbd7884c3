// What is written in each kind of box, and how large that makes it.
//
// Lengths are in the squares of a grid. A character is one square wide, and a row is three high.

import { Box } from '../run/heap.js';
import { headOf, isPair, textOf } from '../values.js';
import { briefOf, clipped, columnsOf, shortName } from '../words.js';

/** @import {Parts, Value} from '../run/heap.js' */
/** @import {Choice} from './choose.js' */

export const ROW = 3;

const LONGEST_VALUE = 24;

/**
 * @typedef {object} Shape
 * @property {Box} box
 * @property {number} x
 * @property {number} y
 * @property {number} width
 * @property {number} height
 * @property {boolean} isRound It holds code.
 * @property {Field[]} fields
 */

/**
 * A part of a box, one row high. It has a text at its left, and a text or an arrow at its right.
 * @typedef {object} Field
 * @property {number} x
 * @property {number} y
 * @property {number} width
 * @property {'title' | 'code' | 'binding' | 'head' | 'tail' | 'label' | 'part'} role
 * @property {string} name The whole of the name that it binds.
 * @property {string} left
 * @property {string} right
 * @property {Box | null} target
 */

/**
 * @param {Box} box
 * @param {Choice} choice A value that is not among its boxes is written, and not pointed to.
 * @param {number} step
 * @param {{withCode: boolean, longestName: number}} detail With code, a closure shows its body.
 * @returns {Shape}
 */
export function shapeOf(box, { boxes: drawn, contents }, step, { withCode, longestName }) {
  /**
   * @param {Field['role']} role
   * @param {string} name
   * @param {Value} value
   */
  const holding = (role, name, value) => {
    const left = shortName(name, longestName);
    if (value instanceof Box && drawn.has(value)) return { ...field(role, left, '', value), name };
    const isElided = role === 'tail' && value instanceof Box;
    const right = isElided ? '…' : clipped(textOf(value, step), LONGEST_VALUE);
    return { ...field(role, left, right), name };
  };
  /** @type {(title: string, parts: Parts, more: boolean) => Shape} */
  const node = (title, parts, more) => {
    const columns = parts.map(([name, value]) => [
      field('label', shortName(name, longestName)),
      holding('part', '', value),
    ]);
    if (more) columns.push([field('label', ''), field('part', '…')]);
    return table(box, title, columns);
  };
  const parts = box.partsAt(step);
  /** @type {Parts} */
  const labelled = parts.map(([name, value], at) => [
    isMutable(box, at) ? `✎${name}` : name,
    value,
  ]);
  const bindings = labelled.map(([name, value]) => holding('binding', name, value));
  if (box.more) bindings.push(field('binding', '…'));
  if (isPair(box, step)) {
    const pair = [holding('head', '', parts[0][1]), holding('tail', '', parts[1][1])];
    return across(box, box.kind === 'lazy' ? [field('title', 'forced'), ...pair] : pair);
  }
  switch (box.kind) {
    case 'scope':
      return scopeShape(box, bindings, drawn, longestName);
    case 'record':
      if (isBranching(parts)) return node('', labelled, box.more);
      return down(box, bindings.length > 0 ? bindings : [field('binding', '{}')]);
    case 'variant': {
      const [title, record] = [`#${bindings[0].left}`, contents.get(box)];
      if (record) return node(title, record.partsAt(step), record.more);
      const content = parts[0][1];
      const isNode = content instanceof Box && isBranching(content.parts);
      return across(box, [
        field('title', title),
        holding(isNode ? 'part' : 'binding', '', content),
      ]);
    }
    case 'array':
      return parts.length > 0 ? node('', parts, box.more) : across(box, [field('part', '[||]')]);
    case 'tuple':
    case 'constructed':
    case 'partial-application': {
      const title = { tuple: 'tuple', constructed: box.name }[/** @type {string} */ (box.kind)];
      if (parts[0][0]) return node(box.name, labelled, box.more);
      const all = parts.map(([, value]) => holding('part', '', value ?? '…'));
      return across(box, [
        field('title', title ?? 'partial'),
        ...all,
        ...bindings.slice(all.length),
      ]);
    }
    case 'cell':
      return across(box, [field('title', `cell ${box.number}`), ...bindings]);
    case 'closure':
      return codeShape(box, headOf(box), withCode ? `→ ${box.code?.body}` : '');
    default:
      if (box.isForced(step)) return across(box, [field('title', 'forced'), ...bindings]);
      return codeShape(box, box.kind === 'lazy' ? 'lazy' : 'suspended', briefOf(box.code));
  }
}

/**
 * @param {Box} box
 * @param {number} at
 */
function isMutable({ kind, parts }, at) {
  const part = parts[at]?.[1];
  return kind !== 'scope' && part instanceof Box && part.kind === 'slot';
}

/**
 * Whether data with these parts is drawn as a node of a tree.
 * @param {Parts} parts
 */
function isBranching(parts) {
  const isSubtree = (/** @type {Value} */ value) =>
    value instanceof Box &&
    (value.kind === 'constructed' ||
      (value.kind === 'variant' &&
        (value.parts[0][1] === '()' || value.parts[0][1] instanceof Box)));
  return parts.filter(([, value]) => isSubtree(value)).length > 1;
}

/**
 * A declaration of one name takes one row, so that a long block of them stays short.
 * @param {Box} scope
 * @param {Field[]} bindings
 * @param {Set<Box>} drawn
 * @param {number} longestName
 */
function scopeShape(scope, bindings, drawn, longestName) {
  const { number, name: callee, env } = scope;
  if (bindings.length === 1 && !callee && env && drawn.has(env)) {
    return across(scope, [field('title', `E${number}`), ...bindings]);
  }
  const note = env ? `↑E${env.number}` : number > 0 ? 'earlier' : callee ? '' : 'empty';
  const title = `E${number} ${shortName(callee, longestName)}`.trim();
  return down(scope, [field('title', title, note), ...bindings]);
}

/**
 * @param {Box} box
 * @param {string} heading
 * @param {string} code
 */
function codeShape(box, heading, code) {
  const only = field('code', clipped(heading, LONGEST_VALUE), code);
  return { ...across(box, [only]), isRound: true };
}

/**
 * @param {Field['role']} role
 * @param {string} left
 * @param {Box | null} target
 * @returns {Field}
 */
function field(role, left, right = '', target = null) {
  const rightWidth = target ? 1 : columnsOf(right);
  const width = 2 + columnsOf(left) + rightWidth + (left && rightWidth ? 1 : 0);
  return { x: 0, y: 0, width, role, name: left, left, right, target };
}

/**
 * @param {Box} box
 * @param {Field[]} fields
 * @returns {Shape}
 */
function across(box, fields) {
  let width = 0;
  for (const field of fields) [field.x, width] = [width, width + field.width];
  return { box, x: 0, y: 0, width, height: ROW, isRound: false, fields };
}

/**
 * @param {Box} box
 * @param {Field[]} fields
 * @returns {Shape}
 */
function down(box, fields) {
  const width = Math.max(...fields.map((field) => field.width));
  fields.forEach((field, row) => Object.assign(field, { y: row * ROW, width }));
  return { box, x: 0, y: 0, width, height: fields.length * ROW, isRound: false, fields };
}

/**
 * A title, a row of labels and a row of parts. Either of the first two is left out if it is empty.
 * @param {Box} box
 * @param {string} title
 * @param {Field[][]} columns Each has a label and a part.
 * @returns {Shape}
 */
function table(box, title, columns) {
  const heading = title ? [field('title', title)] : [];
  const rows = columns.some(([label]) => label.left) ? columns : columns.map((it) => it.slice(1));
  const widths = rows.map((column) => Math.max(...column.map((field) => field.width)));
  const spare = Math.max(0, (heading[0]?.width ?? 0) - widths.reduce((a, b) => a + b, 0));
  let x = 0;
  for (const [at, column] of rows.entries()) {
    const width = widths[at] + Math.ceil(spare / rows.length);
    column.forEach((field, row) =>
      Object.assign(field, { x, y: (heading.length + row) * ROW, width }),
    );
    x += width;
  }
  const width = Math.max(x, heading[0]?.width ?? 0);
  for (const field of heading) field.width = width;
  const height = (heading.length + (rows[0]?.length ?? 0)) * ROW;
  return { box, x: 0, y: 0, width, height, isRound: false, fields: [...heading, ...rows.flat()] };
}
