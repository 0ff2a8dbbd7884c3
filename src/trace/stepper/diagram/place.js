// Lays the scopes out as a tree, each below the scope that encloses it, and the older at the left.
//
// A value goes to the right of the oldest box that holds it, and a part of a tree goes below its
// node, whoever else holds it. One that only a stack holds hangs in
// the tree: below its environment if it has one, and else below the scope of its frame. The
// recursion here is no deeper than the few boxes that were chosen.

/** @import {Box} from '../run/heap.js' */
/** @import {Field, Shape} from './shapes.js' */

/**
 * @typedef {object} Spacing
 * @property {number} width A branch that would reach beyond this goes further down.
 * @property {number} lanes How many more squares to leave free between any two boxes.
 */

/** The free squares around the drawing and between its boxes, in which the arrows run. */
const MARGIN = 2;
const GAP = 4;
const GAP_IN_DATA = 3;
const MOST_LANES = 5;

/**
 * Gives each shape its place, and returns the size of the whole.
 * @param {Map<Box, Shape>} shapes
 * @param {Map<Box, Box>} holders
 * @param {number} step
 * @param {Spacing} spacing
 */
export function place(shapes, holders, step, spacing) {
  // What is older than the record is numbered from the top frame down.
  const byAge = [...shapes.values()].sort(
    ({ box: a }, { box: b }) => a.born - b.born || (a.born ? 0 : b.number - a.number),
  );
  const scopes = byAge.filter(({ box }) => box.kind === 'scope');
  // Data is younger than its parts, so the youngest of what is left is the beginning of a list.
  const values = byAge.filter(({ box }) => box.kind !== 'scope').reverse();
  const held = new Set(byAge.flatMap(({ fields }) => fields.map(({ target }) => target)));
  values.sort((a, b) => Number(held.has(a.box)) - Number(held.has(b.box)));
  const unplaced = new Set(values);
  const branches = new Set(
    byAge.flatMap(({ fields }) => fields.filter(isPart).map((it) => it.target)),
  );
  /** @type {Map<Shape | undefined, Shape[][]>} The groups that hang below each scope, or none. */
  const children = new Map();
  for (const shape of [...scopes, ...values]) {
    if (shape.box.kind !== 'scope' && !unplaced.delete(shape)) continue;
    const above = shape.box.envAt(step) ?? holders.get(shape.box);
    const parent = above && shapes.get(above);
    const group = withValues(shape, { shapes, unplaced, branches, lanes: spacing.lanes });
    children.set(parent, [...(children.get(parent) ?? []), group]);
  }
  const all = sideBySide(children.get(undefined) ?? [], children, spacing);
  const margin = MARGIN + spacing.lanes;
  shift(all, margin, margin);
  return { width: rightOf(all) + margin, height: bottomOf(all) + margin };
}

/**
 * The shape, followed by the values that it is the first to hold. Together they begin at the origin.
 * @param {Shape} shape
 * @param {{shapes: Map<Box, Shape>, unplaced: Set<Shape>, branches: Set<Box | null>, lanes: number}} all
 * @returns {Shape[]}
 */
function withValues(shape, all) {
  const { shapes, unplaced, branches, lanes } = all;
  const held = shape.fields.flatMap((field) => {
    const value = field.target && shapes.get(field.target);
    if (!value || (branches.has(value.box) && !isPart(field))) return [];
    return unplaced.delete(value) ? [{ field, values: withValues(value, all) }] : [];
  });
  const group = [Object.assign(shape, { x: 0, y: 0 }), ...held.flatMap(({ values }) => values)];
  const gap = lanes + (shape.box.kind === 'scope' ? GAP : GAP_IN_DATA);
  if (shape.fields.some(isPart)) {
    hangBelow(shape, held, gap);
    shift(group, -Math.min(...group.map(({ x }) => x)), 0);
    return group;
  }
  let [left, free] = [shape.width + gap + Math.min(held.length - 1, MOST_LANES), 0];
  for (const { field, values } of held) {
    if (field.role === 'head') {
      shift(values, field.x, shape.height + gap);
      left = Math.max(shape.width, rightOf(values)) + gap;
    } else {
      shift(values, left, Math.max(field.y, free));
      free = bottomOf(values) + 2 + lanes;
    }
  }
  return group;
}

/**
 * Puts the subtrees of a node side by side under it, each as near to its field as the others allow.
 * @param {Shape} node
 * @param {{field: Field, values: Shape[]}[]} subtrees
 * @param {number} gap
 */
function hangBelow(node, subtrees, gap) {
  const down = node.height + gap + Math.min(Math.max(subtrees.length - 2, 0), MOST_LANES);
  /** @type {Shape[]} */
  const placed = [];
  let offCentre = 0;
  for (const { field, values } of subtrees) {
    shift(values, placed.length > 0 ? clearance(values, down, placed, GAP_IN_DATA) : 0, down);
    placed.push(...values);
    offCentre += values[0].x + (values[0].width >> 1) - field.x - (field.width >> 1);
  }
  shift(placed, -Math.round(offCentre / subtrees.length), 0);
}

/** @param {Field} field */
function isPart({ role }) {
  return role === 'part';
}

/**
 * Each group with the tree below it, beside its elders, and as high up as the width allows.
 * @param {Shape[][]} groups
 * @param {Map<Shape | undefined, Shape[][]>} children
 * @param {Spacing} spacing
 * @returns {Shape[]}
 */
function sideBySide(groups, children, spacing) {
  const gap = GAP + spacing.lanes;
  /** @type {Shape[]} */
  const placed = [];
  for (const group of groups) {
    const below = children.get(group[0]) ?? [];
    const descendants = sideBySide(below, children, spacing);
    const lanes = Math.min(Math.max(below.length - 2, 0), MOST_LANES);
    shift(descendants, 0, bottomOf(group) + gap + lanes);
    const tree = [...group, ...descendants];
    const levels = [...new Set([0, ...placed.map(({ y, height }) => y + height + gap)])];
    const room = Math.max(spacing.width - rightOf(tree), GAP);
    for (const down of levels.sort((a, b) => a - b)) {
      // A branch that has gone down is indented, so that it does not seem to hang from its elder.
      const right = Math.max(down > 0 ? GAP : 0, clearance(tree, down, placed, gap));
      if (right > room) continue;
      shift(tree, right, down);
      break;
    }
    placed.push(...tree);
  }
  return placed;
}

/**
 * How far `tree` must move right to pass its elders, once it has moved `down`.
 * @param {Shape[]} tree
 * @param {number} down
 * @param {Shape[]} elders
 * @param {number} gap
 */
function clearance(tree, down, elders, gap) {
  let right = 0;
  for (const elder of elders) {
    for (const { x, y, height } of tree) {
      const isBeside = y + down < elder.y + elder.height + gap && elder.y < y + down + height + gap;
      if (isBeside) right = Math.max(right, elder.x + elder.width + gap - 1 - x);
    }
  }
  return right;
}

/**
 * @param {Shape[]} shapes
 * @param {number} right
 * @param {number} down
 */
function shift(shapes, right, down) {
  for (const shape of shapes) [shape.x, shape.y] = [shape.x + right, shape.y + down];
}

/** @param {Shape[]} shapes */
function rightOf(shapes) {
  return Math.max(0, ...shapes.map(({ x, width }) => x + width));
}

/** @param {Shape[]} shapes */
function bottomOf(shapes) {
  return Math.max(0, ...shapes.map(({ y, height }) => y + height));
}
