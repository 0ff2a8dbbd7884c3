// What the playground states about a program is so.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { examples } from '../../../playground/examples.js';
import { linkTo } from '../link.js';
import { jsonTrace, sum, withProgram } from '../support.js';

test('the chosen phrase comes back when a syntax error is mended', () =>
  withProgram(examples()['factorial.ml'], { phrase: 2, step: 1e6 }, async (tab) => {
    const result = await tab.text('.outcome');
    await tab.page.click('.cm-content');
    await tab.press('Control+End', ')');
    assert.equal(await tab.text('.rule'), 'error[syntax]');
    await tab.press('Backspace');
    assert.deepEqual([await tab.value('#phrase'), await tab.text('.outcome')], ['1', result]);
  }));

test('no type is stated for a run under dynamic scope', () =>
  withProgram('let x = 1; let f = fn() { x }; let x = true; f()', {}, async (tab) => {
    assert.equal(await tab.text('#type'), 'type: int');
    await tab.choose('[name=scope]', 'dynamic');
    assert.equal(await tab.text('#type'), 'Dynamic scope promises no type.');
    await tab.click('#compare');
    assert.equal(await tab.text('#type'), 'type under static scope: int');
  }));

test('End, Over and Out wait for a run that is being counted, and the depth follows it', () =>
  withProgram('1', {}, async (tab) => {
    for (const [button, n, step] of [
      ['#last', 300_000, 6_900_021],
      ['#over', 300_001, 6_900_043],
      ['#out', 300_002, 6_900_067],
    ]) {
      // It is pressed in the moment at which the first steps are shown.
      const pressAtOnce = async (fragment, button) => {
        const main = Object.assign(document.querySelector('main'), { ariaBusy: 'true' });
        location.hash = fragment;
        await new Promise((shown) => {
          const check = () => main.ariaBusy === 'false' && (observer.disconnect(), shown());
          const observer = new MutationObserver(check);
          observer.observe(main, { attributes: true });
        });
        document.querySelector(button).click();
        return document.querySelector('#depth').textContent;
      };
      assert.match(await tab.page.evaluate(pressAtOnce, linkTo(sum(n)), button), /so far at most/);
      await tab.idle();
      assert.equal(await tab.step(), step, button);
    }
    await tab.follow(linkTo(sum(100_000)));
    await tab.idle();
    assert.equal(await tab.text('#depth'), 'frames: 1, at most 100,003');
  }));

test('how a run ends is shown from its first step, except in a quiz', () =>
  withProgram('println 7;\n1 / 0', {}, async (tab) => {
    const forecast = () => tab.texts('.forecast :is(pre div, p)');
    const [printed, ending] = await forecast();
    assert.equal(printed, '7');
    assert.match(ending, /^ends at step \d+ with error\[division\] in line 2: division by zero/);
    await tab.audit();
    await tab.follow(linkTo(`println (${sum(2000)} end)`));
    await tab.idle();
    assert.deepEqual(await forecast(), ['2001000', 'ends at step 46,023 with the result 2001000']);
    await tab.click('#quiz-switch');
    assert.equal(await tab.isShown('.forecast'), false);
  }));

test('after the left run has ended, the moves follow the right one', () => {
  const program = 'decl f = fun n -> if n then f(n - 1) else 0 end in f(3) end';
  const steps = jsonTrace('--scope', 'dynamic', '-e', program);
  const calls = steps.filter(({ rule, construct }) => rule === 'Expr2' && construct === 'Appl');
  return withProgram(program, { runs: 2, scope2: 'dynamic', step: calls[1].step }, async (tab) => {
    assert.equal((await tab.texts('.rule'))[0], 'error[unbound]');
    assert.equal(await tab.press('c'), calls[2].step);
    assert.equal(await tab.press('Shift+C'), calls[1].step);
    const isBelow = ({ step, frames }) => step > calls[1].step && frames < calls[1].frames;
    assert.equal(await tab.press('u'), steps.find(isBelow).step);
    await tab.jump(calls[1].step);
    assert.equal(await tab.press('o'), steps.find(isBelow).step - 1);
  });
});

test('a derivation that is cut marks no line beyond it, and its lines have keys', () =>
  withProgram(sum(2000), { v: 2, tab: 'recursive' }, async (tab) => {
    await tab.idle();
    await tab.page.focus('.derivation');
    assert.deepEqual(
      [await tab.press('ArrowDown', 'ArrowDown'), await tab.press('ArrowUp')],
      [2, 1],
    );
    assert.equal(await tab.count('.judgement.current'), 1);
    await tab.jump(30_000);
    assert.deepEqual(
      [await tab.count('.judgement.current'), await tab.isShown('.beyond')],
      [0, true],
    );
  }));

test('an error far down has its line, a mark in the gutter, and a click that goes there', () =>
  withProgram(`1 +${'\n'.repeat(200)}* )`, {}, async (tab) => {
    await tab.click('.sentence button', 'line 201');
    await tab.page.waitForSelector('.cm-lint-marker-error');
    const [editor, error] = await tab.boxes('#editor', '.cm-lintRange-error');
    assert.ok(editor.top <= error.top && error.bottom <= editor.bottom);
  }));

test('Tab indents, and a key for the stepper leaves the box of the step', () =>
  withProgram('1 + 2', {}, async (tab) => {
    await tab.page.click('.cm-content');
    await tab.press('Tab', 'Escape');
    assert.equal(await tab.program(), '  1 + 2');
    assert.equal(await tab.press('s', 'Escape', 'ArrowRight'), 1);
    assert.equal(await tab.press('s', 'Enter', 'ArrowRight'), 2);
    assert.equal(await tab.press('s', 'u'), 7);
  }));

test('huge output is cut', () => {
  const program = `declrec twice = fun s, n -> if n then twice(s + s, n - 1) else s end in
    decl i = var(0) in while !i < 20 do println twice("ab", 20); i := !i + 1 end end`;
  return withProgram(program, { step: 1e9 }, async (tab) => {
    await tab.idle();
    assert.match(await tab.text('.output'), /^… \d+ earlier lines(ab)+… \(the line goes on\)/);
    assert.ok((await tab.text('.output')).length < 20_000);
  });
});

test('a message names no flag, and shows code without its backquotes', () =>
  withProgram('1', {}, async (tab) => {
    for (const program of ['println 1 + 2', 'f 1', 'x + 1', 'Eint 1;; Foo(Eint 2)', '1 + true']) {
      await tab.follow(linkTo(program, { phrase: 2, step: 99, v: 2, tab: 'recursive' }));
      await tab.idle();
      const said = await tab.text('.story, #type, .derivation');
      assert.match(said, /error|warning/);
      assert.doesNotMatch(said, /`|--\w/);
    }
  }));

test('the theme and the sizes of the panels are kept', () =>
  withProgram('1 + 2', {}, async (tab) => {
    const [before, bar] = await tab.boxes('#source-panel', '#width-divider');
    await tab.page.mouse.move(bar.x + 3, bar.y + 50);
    await tab.page.mouse.down();
    await tab.page.mouse.move(bar.x + 200, bar.y + 50);
    await tab.page.mouse.up();
    await tab.page.focus('#height-divider');
    await tab.press('ArrowDown', 'ArrowDown', 'Escape', 't');
    await tab.reload();
    const [after] = await tab.boxes('#source-panel');
    assert.ok(after.width > before.width + 150 && after.height > before.height + 30);
    assert.equal(await tab.page.evaluate(() => document.documentElement.dataset.theme), 'dark');
  }));
