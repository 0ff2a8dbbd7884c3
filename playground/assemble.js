// `node assemble.js WASM NOTICES HTML` joins the library, the scripts, the styles, the examples and
// the notices in one file.

import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { OCAML_EXAMPLES, examples } from './examples.js';

const MAX_BYTES = 3_000_000;

const root = fileURLToPath(new URL('..', import.meta.url));
const [wasmPath, noticesPath, htmlPath] = process.argv.slice(2);

const places = {
  '/* styles */': bundle('src/styles.css'),
  '<!-- tools -->': read('playground/src/tools.html'),
  '<!-- program -->': read('playground/src/program.html'),
  '<!-- keys -->': read('playground/src/keys.html'),
  '<!-- data -->': [
    dataElement('library', gzipSync(readFileSync(wasmPath), { level: 9 }).toString('base64')),
    dataElement('worker', JSON.stringify(bundle('src/worker.js'))),
    dataElement('examples', JSON.stringify({ texts: examples(), inOcaml: OCAML_EXAMPLES })),
    dataElement('licences', readFileSync(noticesPath, 'utf8')),
  ].join('\n'),
  '/* script */': bundle('src/main.js'),
};
const html = read('src/trace/stepper/index.html').replace(
  /\/\* \w+ \*\/|<!-- \w+ -->/g,
  (place) => {
    return places[/** @type {keyof places} */ (place)];
  },
);
const bytes = Buffer.byteLength(html);
if (bytes >= MAX_BYTES)
  throw new RangeError(`the playground has ${bytes} bytes, over ${MAX_BYTES}`);
mkdirSync(dirname(htmlPath), { recursive: true });
writeFileSync(`${htmlPath}.draft`, html);
renameSync(`${htmlPath}.draft`, htmlPath);
console.log(`${htmlPath}: ${(bytes / 1e6).toFixed(2)} MB`);

/** @param {string} path */
function read(path) {
  return readFileSync(join(root, path), 'utf8');
}

/** @param {string} entry */
function bundle(entry) {
  const entryPoints = [join(root, 'playground', entry)];
  const options = { bundle: true, minify: true, target: 'es2023' };
  return buildSync({ ...options, entryPoints, format: 'esm', write: false }).outputFiles[0].text;
}

/**
 * With no `<` in it, no text can end the element.
 * @param {string} id
 * @param {string} text
 */
function dataElement(id, text) {
  return `<script type="text/plain" id="${id}-data">${text.replaceAll('<', '\\u003c')}</script>`;
}
