// Sites that forbid something, or that show the playground inside a page of their own.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { linkTo } from '../link.js';
import { PLAYGROUND } from '../paths.js';
import { withServer } from '../server.js';
import { withAddress } from '../support.js';

/** Runs `use` on a host with this policy. The browser's own reports of what it blocks are expected. */
function withPolicy(policy, use, page = readFileSync(PLAYGROUND)) {
  const visit = async (tab) => {
    await use(tab);
    const isExpected = /blocked|content.security.policy|sandbox|permissions policy|request for/i;
    assert.deepEqual(
      tab.problems.splice(0).filter((problem) => !isExpected.test(problem)),
      [],
    );
  };
  const headers = policy && { 'content-security-policy': policy };
  return withServer(page, (url) => withAddress(url, visit), headers);
}

test('a host that forbids workers or WebAssembly is named as the cause, and edits are kept', async () => {
  for (const [policy, cause] of [
    ["worker-src 'none'", /forbids workers/],
    ["script-src 'unsafe-inline' blob:", /forbids WebAssembly/],
  ]) {
    await withPolicy(policy, async (tab) => {
      assert.match(await tab.text('.sentence'), cause);
      await tab.type('6 * 7');
      await tab.reload();
      assert.deepEqual([await tab.program(), await tab.text('#activity span')], ['6 * 7', '']);
    });
  }
});

test('a sandbox that blocks storage and saving gets the text to copy', () =>
  withPolicy('sandbox allow-scripts', async (tab) => {
    await tab.type('6 * 7');
    assert.match(await tab.text('#unsaved:not([hidden])'), /does not let the page store/);
    await tab.click('#save');
    assert.match(await tab.text('#problem[open]'), /may forbid saving/);
    assert.equal(await tab.value('#problem textarea'), '6 * 7');
    await tab.click('#problem .close');
    assert.equal(await tab.count('dialog[open]'), 0);
  }));

test('inside a frame that may not copy, Copy link shows the link itself', () => {
  const frame = `<iframe src="inner${linkTo('1 + 2')}" allow="clipboard-write 'none'" width=1200 height=700>`;
  const outer = `<!doctype html><link rel="icon" href="data:,"><main aria-busy="false">${frame}</iframe>`;
  const pages = (path) => (path === '/inner' ? readFileSync(PLAYGROUND) : outer);
  const use = async (tab) => {
    const inner = await (await tab.page.$('iframe')).contentFrame();
    await inner.waitForSelector('main[aria-busy=false]');
    await inner.evaluate(() => {
      navigator.clipboard.writeText = () => Promise.reject(new Error('not allowed'));
      document.querySelector('#link').click();
    });
    await inner.waitForSelector('#problem[open]');
    assert.match(
      await inner.$eval('#problem textarea', (it) => it.value),
      /\/inner#v=2&.*program=/,
    );
    assert.doesNotMatch(await inner.$eval('main', (it) => it.textContent), /address bar/);
  };
  return withPolicy('', use, pages);
});

test('no colour needs light-dark(), and a page whose script does not start says why', () => {
  const page = readFileSync(PLAYGROUND, 'utf8');
  assert.doesNotMatch(page.slice(0, page.indexOf('</style>')), /light-dark\(/);
  const inert = page.replace('<script type="module">', '<script type="text/plain">');
  const use = (tab) =>
    tab.until(
      () => getComputedStyle(document.querySelector('#not-started')).visibility === 'visible',
    );
  return withPolicy('', use, inert.replace('<main aria-busy="true">', '<main aria-busy="false">'));
});
