// Moving through a run, and what the panels show on the way.

import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { folder, jsonTrace, sum, withPage } from '../support.js';

// Steps 2 to 5 evaluate the operands, 6 is the call, 7 to 12 its body, and 13 and 14 return.
const CALL = ['-e', '(fun x -> x + 1 end)(6)'];

test('a step shows its rule, its construct, and what it popped and pushed', () =>
  withPage(['-e', '10 - 4'], async (tab) => {
    assert.deepEqual(await tab.texts('.stacks .entry'), ['Expr1 10 - 4']);
    await tab.click('#forward');
    assert.deepEqual(await tab.texts('.run .popped li'), ['Expr1 10 - 4']);
    assert.deepEqual(await tab.texts('.stacks .entry'), ['Expr1 10', 'Expr1 4', 'Expr2 10 - 4']);
    assert.equal(await tab.count('.stacks .entry.pushed'), 3);
    await tab.jump(6);
    assert.equal(await tab.text('.rule'), 'Expr2 Diff');
    assert.match(await tab.text('.sentence'), /10 and 4 are popped, and 6 is pushed/);
    assert.deepEqual(await tab.texts('.run .popped li'), ['Expr2 10 - 4', '4', '10']);
    assert.deepEqual(await tab.texts('.stacks .entry'), ['6'], 'what was popped is on no stack');
    await tab.click('#back');
    assert.equal(await tab.text('#source .current'), '4');
    assert.equal(await tab.text('.outcome'), 'no result yet');
    await tab.click('#last');
    assert.equal(await tab.text('.outcome'), 'result: 6');
  }));

test('each move has a key', () =>
  withPage(CALL, async (tab) => {
    assert.equal(await tab.press('ArrowLeft'), 0);
    assert.equal(await tab.press('ArrowRight', 'PageDown', 'PageUp'), 1);
    assert.equal(await tab.press('o'), 3, 'over the function');
    assert.equal(await tab.press('o', 'o'), 13, 'over the argument, and then the call');
    assert.equal(await tab.press('s', '8', 'Enter'), 8);
    assert.equal(await tab.press('u'), 13, 'out of the call');
    assert.equal(await tab.press('End', 'ArrowRight'), 14);
    assert.equal(await tab.press('Home', ']', ']', ']', 'Enter'), 7, 'to the third construct');
    await tab.press('?');
    assert.equal(await tab.count('#keys[open]'), 1);
  }));

test('there are jumps to the next and the previous call, and to the next environment', () =>
  withPage(['-e', sum(1)], async (tab) => {
    const steps = jsonTrace('-e', sum(1));
    const calls = steps.filter(({ rule, construct }) => rule === 'Expr2' && construct === 'Appl');
    assert.equal(await tab.click('#next-environment'), 2, 'into the declrec');
    assert.equal(await tab.click('#next-call'), calls[0].step);
    assert.equal(await tab.press('c'), calls[1].step);
    assert.equal(await tab.press('c'), calls[1].step);
    assert.equal(await tab.text('#notice'), 'There is no later call.');
    assert.equal(await tab.press('e'), steps.find(({ rule }) => rule === 'Return').step);
    assert.equal(await tab.click('#previous-call'), calls[1].step);
    assert.equal(await tab.press('Shift+C'), calls[0].step);
  }));

test('playing stops at the end, or when it is paused', () =>
  withPage(CALL, async (tab) => {
    await tab.press('-', ' ');
    assert.equal(await tab.text('#play'), 'Pause');
    await tab.press(' ');
    assert.equal(await tab.text('#play'), 'Play');
    await tab.press('=', '=', '=', '=', ' ');
    await tab.untilText('.outcome', /result: 7/);
    assert.equal(await tab.text('#play'), 'Play');
  }));

test('a click runs to the next time that a construct begins', () =>
  withPage(['-e', sum(3)], async (tab) => {
    const clickMinus = async () => {
      await tab.click('#source span', '-');
      assert.equal(await tab.text('.rule'), 'Expr1 Diff');
      return tab.text('.box.current .binding');
    };
    assert.deepEqual([await clickMinus(), await clickMinus()], ['n3', 'n2']);
    await tab.page.keyboard.down('Shift');
    const earlier = await clickMinus().finally(() => tab.page.keyboard.up('Shift'));
    assert.equal(earlier, 'n3');
  }));

test('the quiz holds back each step until its rule is named, and what an Expr2 pushes', () =>
  withPage(
    ['-e', '10 - 4'],
    async (tab) => {
      const answer = (text) => tab.click('#answers button', text);
      await tab.click('#quiz-switch');
      assert.equal(await tab.click('#forward'), 3);
      assert.equal(await answer('Return'), 3);
      assert.match(await tab.text('#verdict'), /^No\./);
      await tab.audit();
      assert.equal(await answer('Expr1'), 4);
      assert.equal(await answer('Show me'), 5);
      assert.equal(await answer('Expr2'), 5);
      assert.match(await tab.text('#question'), /What does it push/);
      assert.equal(await answer('a value'), 5);
      assert.equal(await tab.press('6', 'Enter'), 6);
      assert.equal(await tab.text('#verdict'), 'Right. 1 of 3 at the first try.');
    },
    { fragment: '#step=3' },
  ));

test('the fragment holds the phrase and the step', () =>
  withPage(
    ['-e', '1;; println 2 + println 3'],
    async (tab) => {
      assert.equal(await tab.text('.rule'), 'Expr2 Print');
      assert.deepEqual(await tab.texts('.output div'), ['2']);
      await tab.press('End');
      assert.deepEqual(await tab.texts('.output div'), ['2', '3']);
      assert.equal(await tab.fragment(), '#phrase=2&step=11');
      await tab.press('p', 'End');
      assert.equal(await tab.text('.outcome'), 'result: 1');
      assert.equal(await tab.fragment(), '#step=3');
      await tab.follow('#phrase=99&step=nonsense');
      assert.equal(await tab.fragment(), '#phrase=2&step=0');
    },
    { fragment: '#phrase=2&step=5' },
  ));

test('a failure is the headline of the last step, and is marked in the source', () =>
  withPage(['-e', '(* è 𝑥 *) 1 + true'], async (tab) => {
    assert.equal(await tab.press('End'), 5);
    assert.equal(await tab.text('.rule'), 'error[type]');
    assert.match(await tab.text('.sentence'), /^The next step fails: .*boolean/);
    assert.equal(await tab.text('#source .failed'), 'true');
    await tab.audit();
  }));

test('a run that is cut says so', () =>
  withPage(['--max-steps', '50', '-e', 'while true do 1 end'], async (tab) => {
    assert.equal(await tab.press('End'), 50);
    assert.match(await tab.text('.story'), /error\[limit\].*cut here/s);
  }));

test('program text stays text', () => {
  const markup = '</script><b>x</b><!--<script> /* script */';
  const source = `(* ${markup} *) Let("</script><b>", Eint 1, Den "</script><b>")`;
  const file = join(folder, '<b>&amp;.ml');
  writeFileSync(file, source);
  return withPage([file], async (tab) => {
    await tab.jump(6);
    assert.equal(await tab.text('#source'), source);
    assert.equal(await tab.text('h1'), '<b>&amp;.ml', 'the name, without the folder');
    assert.equal(await tab.text('.binding.read'), '</script><b>1');
    assert.match(await tab.text('.sentence'), /^<\/script><b> is found/);
    assert.equal(await tab.count(':is(h1, main) b'), 0);
  });
});

test('a long text is drawn around the current construct', () =>
  withPage(['-e', `111 +\n${'// filler\n'.repeat(5000)}222`], async (tab) => {
    await tab.jump(4);
    assert.equal(await tab.text('#source .current'), '222');
    assert.doesNotMatch(await tab.text('#source'), /111/);
  }));

test('a deep run draws only the top of the stacks, and more on request', () =>
  withPage(['-e', sum(4000)], async (tab) => {
    await tab.click('#source span', '0');
    assert.equal((await tab.texts('.frame .number'))[0], '4003');
    assert.equal(await tab.text('.box.current .binding'), 'n0');
    assert.ok((await tab.count('.frame, .box')) < 60);
    await tab.click('.stacks button', 'Show more');
    assert.equal(await tab.count('.frame'), 64);
    await tab.press('End');
    assert.equal(await tab.text('.outcome'), 'result: 8002000');
  }));

test('a window opens at its first step, and may lie beyond the run', async () => {
  await withPage(['--from', '300000', '--to', '300100', '-e', sum(1e6)], async (tab) => {
    assert.equal(await tab.step(), 300000);
    assert.equal(await tab.press('End'), 300100);
    assert.match(await tab.text('.outcome'), /the run goes on/);
  });
  await withPage(['--from', '300000', '-e', '1 + 2'], async (tab) => {
    assert.equal(await tab.text('.outcome'), 'result: 3');
  });
});
