// Makes pages with the binary that $TRISTACK names, and opens them in Chromium.

import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, before } from 'node:test';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { launch } from './chromium.js';

const root = fileURLToPath(new URL('../..', import.meta.url));
const binary = process.env.TRISTACK ?? join(root, 'target/debug/tristack');

export const folder = mkdtempSync(join(tmpdir(), 'tristack-'));
const DESKTOP = { width: 1366, height: 768 };
const problems = [];
let browser, page, url;
let pages = 0;

before(async () => {
  browser = await launch();
  page = await browser.newPage();
  page.on('console', (message) => problems.push(message.text()));
  page.on('pageerror', (error) => problems.push(error.stack));
  page.on('request', (request) => {
    if (request.url().split('#')[0] !== url) problems.push(`request for ${request.url()}`);
  });
});

after(async () => {
  await browser?.close();
  rmSync(folder, { recursive: true });
});

/** What `tristack trace` prints. */
export function trace(...args) {
  const ran = spawnSync(binary, ['trace', ...args], { cwd: root, encoding: 'utf8' });
  assert.ifError(ran.error);
  assert.ok([0, 1, 3].includes(ran.status), ran.stderr);
  return ran.stdout;
}

/** Runs `use` on the page for these arguments, and fails on any console message or request. */
export async function withPage(
  args,
  use,
  { fragment = '', viewport = DESKTOP, colorScheme = 'light' } = {},
) {
  const file = join(folder, `${++pages}.html`);
  trace('--format', 'html', '-o', file, ...args);
  url = pathToFileURL(file).href;
  await page.setViewportSize(viewport);
  await page.emulateMedia({ colorScheme });
  await page.mouse.move(0, 0);
  await page.goto(url + fragment);
  assert.deepEqual(problems.splice(0), []);
  await use(page, file);
  assert.deepEqual(problems.splice(0), []);
}

export function texts(page, selector) {
  return page.locator(selector).allTextContents();
}

export async function text(page, selector) {
  return (await texts(page, selector)).join('');
}

export async function stepOf(page) {
  return Number(await page.inputValue('#step'));
}

/** Presses the keys, and gives the step that they lead to. */
export async function press(page, ...keys) {
  for (const key of keys) await page.keyboard.press(key);
  return stepOf(page);
}

export async function jump(page, step) {
  await page.fill('#slider', String(step));
}
