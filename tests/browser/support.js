// Gives each test a tab, and fails it on any console message, request or axe-core violation.

import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, before } from 'node:test';
import { pathToFileURL } from 'node:url';
import { launch } from './browsers.js';
import { linkTo } from './link.js';
import { BINARY, PLAYGROUND, ROOT } from './paths.js';
import { Tab } from './tab.js';

export const browserName = process.env.TEST_BROWSER ?? 'chromium';
export const folder = mkdtempSync(join(tmpdir(), 'tristack-'));

let browser, tab;
let pages = 0;

before(async () => {
  browser = await launch(browserName, folder);
  tab = await Tab.in(browser, folder);
});

after(async () => {
  await browser?.close();
  rmSync(folder, { recursive: true });
});

/** Runs the command, which may end in an error of the program's. */
export function tristack(...args) {
  const ran = spawnSync(BINARY, args, { cwd: ROOT, encoding: 'utf8', maxBuffer: 2 ** 28 });
  assert.ifError(ran.error);
  assert.ok(ran.status <= 3, ran.stderr);
  return ran;
}

/** Runs `use` on the page that `tristack trace` writes for these arguments. */
export function withPage(args, use, options = {}) {
  const file = join(folder, `${++pages}.html`);
  tristack('trace', '-o', file, ...args);
  return withAddress(pathToFileURL(file).href, use, options);
}

/** Runs `use` on the playground, in a browser that has no saved edit. */
export function withPlayground(use, options = {}) {
  assert.ok(existsSync(PLAYGROUND), `${PLAYGROUND} is missing: run playground/build`);
  return withAddress(pathToFileURL(PLAYGROUND).href, use, options);
}

export async function withAddress(url, use, { fragment = '', size } = {}) {
  tab.problems.length = 0;
  await tab.open(url + fragment, size);
  try {
    await use(tab);
  } finally {
    await tab.forget();
  }
  assert.deepEqual(tab.problems, []);
}

/** Runs `use` with a second tab of the same browser, at this address. */
export async function withOtherTab(url, use) {
  const other = await Tab.in(browser, folder);
  try {
    await other.open(url);
    await use(other);
  } finally {
    await other.page.close();
    await tab.page.bringToFront();
  }
  assert.deepEqual(other.problems, []);
}

/** Runs `use` on the playground, at a link to this program. */
export function withProgram(program, fields, use) {
  return withPlayground(use, { fragment: linkTo(program, fields) });
}

/** The steps of a program's JSON trace. */
export function jsonTrace(...args) {
  const lines = tristack('trace', '--format', 'json', ...args).stdout.trimEnd();
  return lines.split('\n').map((line) => JSON.parse(line));
}

export function sum(n) {
  return `declrec sum = fun n -> if n = 0 then 0 else n + sum(n - 1) in sum(${n})`;
}
