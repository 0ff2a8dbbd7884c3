// Moving through a run, and what the panels show on the way.

import assert from 'node:assert/strict';
import { statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { folder, jump, press, stepOf, text, texts, withPage } from './support.js';

// Steps 2 to 5 evaluate the operands, 6 is the call, 7 to 12 its body, and 13 and 14 return.
const CALL = ['-e', '(fun x -> x + 1 end)(6)'];

const sum = (n) => [
  '-e',
  `declrec sum = fun n -> if n = 0 then 0 else n + sum(n - 1) in sum(${n})`,
];

test('a step shows its rule, its construct, and what it popped and pushed', () =>
  withPage(['-e', '10 - 4'], async (page) => {
    assert.deepEqual(await texts(page, '.entry'), ['Expr1 10 - 4']);
    await page.click('#forward');
    assert.deepEqual(await texts(page, '.entry.popped'), ['Expr1 10 - 4']);
    assert.deepEqual(await texts(page, '.entry.pushed'), ['Expr1 10', 'Expr1 4', 'Expr2 10 - 4']);
    await jump(page, 6);
    assert.equal(await text(page, '#rule'), 'Expr2 Diff');
    assert.match(await text(page, '#sentence'), /10 and 4 are popped and 6 is pushed/);
    assert.deepEqual(await texts(page, '.entry.popped'), ['Expr2 10 - 4', '4', '10']);
    assert.deepEqual(await texts(page, '.entry.pushed'), ['6']);
    await page.click('#back');
    assert.equal(await text(page, '#source .current'), '4');
    assert.equal(await text(page, '#outcome'), 'no result yet');
    await page.click('#last');
    assert.equal(await text(page, '#outcome'), 'result: 6');
  }));

test('each move has a key', () =>
  withPage(CALL, async (page) => {
    assert.equal(await press(page, 'ArrowLeft'), 0);
    assert.equal(await press(page, 'ArrowRight', 'PageDown', 'PageUp'), 1);
    assert.equal(await press(page, 'o'), 3, 'over the function');
    assert.equal(await press(page, 'o', 'o'), 13, 'over the argument, and then the call');
    assert.equal(await press(page, 's', '8', 'Enter'), 8);
    assert.equal(await press(page, 'u'), 13, 'out of the call');
    assert.equal(await press(page, 'End', 'ArrowRight'), 14);
    assert.equal(await press(page, 'Home', ']', ']', ']', 'Enter'), 7, 'to the third construct');
    await press(page, '?');
    assert.ok(await page.isVisible('#keys'));
  }));

test('playing stops at the end, or when it is paused', () =>
  withPage(CALL, async (page) => {
    await press(page, '-', 'Space');
    assert.equal(await text(page, '#play'), 'Pause');
    await press(page, 'Space');
    assert.equal(await text(page, '#play'), 'Play');
    await press(page, '+', '+', '+', '+', 'Space');
    await page.waitForSelector('#outcome.result');
    assert.equal(await text(page, '#play'), 'Play');
  }));

test('a click runs to the next time that a construct begins', () =>
  withPage(sum(3), async (page) => {
    const minus = page.locator('#source span', { hasText: /^-$/ }).last();
    for (const [n, modifiers] of [
      [3, []],
      [2, []],
      [3, ['Shift']],
    ]) {
      await minus.click({ modifiers });
      assert.equal(await text(page, '#rule'), 'Expr1 Diff');
      assert.equal(await text(page, '.current .binding'), `n${n}`);
    }
  }));

test('the fragment holds the phrase and the step', () =>
  withPage(
    ['-e', '1;; println 2 + println 3'],
    async (page) => {
      assert.equal(await text(page, '#rule'), 'Expr2 Print');
      assert.deepEqual(await texts(page, '#output div'), ['2']);
      await press(page, 'End');
      assert.deepEqual(await texts(page, '#output div'), ['2', '3']);
      assert.match(page.url(), /#phrase=2&step=11$/);
      await press(page, 'p', 'End');
      assert.equal(await text(page, '#outcome'), 'result: 1');
      assert.match(page.url(), /#step=3$/);
      await page.evaluate(() => (location.hash = '#phrase=99&step=nonsense'));
      await page.waitForURL(/#phrase=2&step=0$/);
    },
    { fragment: '#phrase=2&step=5' },
  ));

test('a failing run ends at its error, which is marked in the source', () =>
  withPage(['-e', '(* è 𝑥 *) 1 + true'], async (page) => {
    assert.equal(await press(page, 'End'), 5);
    assert.match(await text(page, '#outcome'), /error\[type\]/);
    assert.equal(await text(page, '#source .failed'), 'true');
  }));

test('a run that is cut says so', () =>
  withPage(['--max-steps', '50', '-e', 'while true do 1 end'], async (page) => {
    assert.equal(await press(page, 'End'), 50);
    assert.match(await text(page, '#outcome'), /cut here.*error\[limit\]/);
  }));

test('program text stays text', () => {
  const markup = '</script><b>x</b><!--<script> /* script */';
  const source = `(* ${markup} *) Let("</script><b>", Eint 1, Den "</script><b>")`;
  const file = join(folder, '<b>&amp;.ml');
  writeFileSync(file, source);
  return withPage([file], async (page) => {
    await jump(page, 6);
    assert.equal(await text(page, '#source'), source);
    assert.equal(await text(page, '#name'), file);
    assert.equal(await text(page, '.binding.read'), '</script><b>1');
    assert.match(await text(page, '#sentence'), /^<\/script><b> is looked up/);
    assert.equal(await page.locator(':is(#source, #name, #sentence, .binding) b').count(), 0);
  });
});

test('a long text is drawn around the current construct', () =>
  withPage(['-e', `111 +\n${'// filler\n'.repeat(5000)}222`], async (page) => {
    await jump(page, 4);
    assert.equal(await text(page, '#source .current'), '222');
    assert.doesNotMatch(await text(page, '#source'), /111/);
  }));

test('a deep run makes a small page, which draws only what is in view', () =>
  withPage(sum(4000), async (page, file) => {
    assert.ok(statSync(file).size < 10e6);
    await page.locator('#source span', { hasText: /^0$/ }).last().click();
    assert.equal((await texts(page, '.frame .number'))[0], '4003');
    assert.equal(await text(page, '.current .binding'), 'n0');
    assert.ok((await page.locator('.frame, .box').count()) < 60);
    await page.evaluate(() => document.getElementById('stacks').scrollTo(0, 1e7));
    await page.waitForSelector('.frame .number:text-is("1")');
    await press(page, 'End');
    assert.equal(await text(page, '#outcome'), 'result: 8002000');
  }));

test('a window opens at its first step, and may lie beyond the run', async () => {
  await withPage(['--from', '300000', '--to', '300100', ...sum(1e6)], async (page) => {
    assert.equal(await stepOf(page), 300000);
    assert.equal(await press(page, 'End'), 300100);
    assert.match(await text(page, '#outcome'), /the run goes on/);
  });
  await withPage(['--from', '300000', '-e', '1 + 2'], async (page) => {
    assert.equal(await text(page, '#outcome'), 'result: 3');
  });
});

test('it fits a phone, and follows or overrides the colour scheme', () =>
  withPage(
    ['examples/counter.decl'],
    async (page) => {
      const red = () =>
        page.evaluate(() => Number(getComputedStyle(document.body).backgroundColor.match(/\d+/)));
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
      const { y, height } = await page.locator('#forward').boundingBox();
      assert.ok(y + height <= 700);
      assert.ok((await red()) < 60);
      await page.click('#theme');
      assert.ok((await red()) > 200);
    },
    { fragment: '#step=53', viewport: { width: 360, height: 700 }, colorScheme: 'dark' },
  ));
