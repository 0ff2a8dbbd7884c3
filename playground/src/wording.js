// The library words its messages for the command line. Here they are made to fit the page.

/** @type {[RegExp, string][]} */
const REWORDINGS = [
  [/ \(--max-(memory|int-bits|steps)\)/, ''],
  [/; .*--max-(memory|int-bits|steps).*/, '; in the playground the limit is fixed'],
  [/, or run with `--println whole`/, ', or turn on the switch under the editor'],
  [/use `--notation (\w+)`/, 'choose $1 in the menu above the editor'],
  [/; --engine machine.*/, ''],
  [/; --from and --to choose fewer steps/, ''],
  [/`?(tristack run )?--replies`? runs/, 'choosing OCaml in the menu above the editor runs'],
  [/^(.*[;.] )?[^;]*(--format text|`tristack check --against`).*/, '$1'],
];

/**
 * For `JSON.parse`. An exception's message is the program's own text, and is left alone.
 * @param {string} _
 * @param {any} value
 */
export function reworded(_, value) {
  if (typeof value?.message !== 'string' || value.kind === 'exception') return value;
  const reword = (/** @type {string} */ text) =>
    REWORDINGS.reduce((text, [old, fresh]) => text.replace(old, fresh), text);
  return { ...value, message: reword(value.message), help: reword(value.help ?? '') || null };
}
