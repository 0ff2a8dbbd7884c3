// The programs of the playground's menu: its own in OCaml, and those of the project's `examples`.

import { readFileSync, readdirSync } from 'node:fs';
import { withoutExpectations } from '../src/trace/stepper/tokens.js';

const FOLDER = new URL('../examples/', import.meta.url);
/** It is for `check --against`, and has nothing to step. */
const INTERPRETER = 'sets_interpreter.ml';

/** Those in OCaml, in the order in which they teach. A first visit opens the first. */
export const OCAML_EXAMPLES = [
  'first_steps.ml',
  'folds.ml',
  'counters.ml',
  'scopes.ml',
  'deep_exception.ml',
  'search_tree.ml',
  'tiny_interpreter.ml',
];

/** @returns {Record<string, string>} Each text by its file's name. */
export function examples() {
  const names = readdirSync(FOLDER).filter((name) => /\.(ml|decl|brace)$/.test(name));
  const programs = names.filter((name) => name !== INTERPRETER).sort();
  return Object.fromEntries([...OCAML_EXAMPLES, ...programs].map((name) => [name, textOf(name)]));
}

/** @param {string} name */
function textOf(name) {
  const folder = OCAML_EXAMPLES.includes(name) ? new URL('examples/', import.meta.url) : FOLDER;
  const text = readFileSync(new URL(name, folder), 'utf8').replaceAll('\r', '');
  return withoutExpectations(name === 'merge_sort.brace' ? withFewItems(text) : text);
}

/**
 * Sorting a million items takes billions of steps, which nobody can follow.
 * @param {string} text
 */
function withFewItems(text) {
  const [, rest] = text.split('let size = 1_000_000;');
  if (!rest) throw new Error('merge_sort.brace no longer sets its size in the known way');
  return `// Sorts some numbers by plain recursion. Try a larger size.\nlet size = 5;${rest}`;
}
