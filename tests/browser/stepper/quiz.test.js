// The quiz takes every right answer, and keeps an honest score.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { jsonTrace, withPage } from '../support.js';

const answer = (tab, text) => tab.click('#answers button', text);

/** Runs `use` with the quiz asking about the first `Expr2` of this construct. */
function beforeExpr2(name, args, use) {
  const { step } = jsonTrace(...args).find((it) => it.rule === 'Expr2' && it.construct === name);
  const begin = async (tab) => {
    await tab.click('#quiz-switch');
    await answer(tab, 'Expr2');
    await use(tab, step);
  };
  return withPage(args, begin, { fragment: `#step=${step - 1}` });
}

test('whatever a step has pushed is a right answer, and nothing else is', async () => {
  for (const [name, args, wrong, right] of [
    ['Match', ['-e', 'match 1 :? nil { h :: t -> h }'], 'a frame', 'a construct'],
    ['Den', ['--passing', 'name', '-e', '(fun x -> x end)(1)'], 'a frame', 'a construct'],
    ['Force', ['--passing', 'need', '-e', '(fun x -> x end)(1)'], 'nothing', 'a construct'],
    ['Let', ['--tail-calls', 'reuse', '-e', 'decl x = 1 in x end'], 'a frame', 'a construct'],
  ]) {
    await beforeExpr2(name, args, async (tab, step) => {
      assert.deepEqual(
        [await answer(tab, wrong), await answer(tab, right)],
        [step - 1, step],
        name,
      );
    });
  }
});

test("a value may be written as the course's term or value", () =>
  beforeExpr2('Sum', ['-e', '1 + 2'], async (tab, step) => {
    for (const value of ['Eint 3', 'Int 3', 'Int(3)']) {
      await answer(tab, 'a value');
      assert.equal(await tab.press(...'Int 4', 'Enter'), step - 1);
      assert.equal(await tab.press(...value, 'Enter'), step);
      await tab.jump(step - 1);
      await answer(tab, 'Expr2');
    }
  }));

test('a step scores once, a double click answers once, and a new quiz has a new score', () =>
  withPage(['-e', '1 + 2'], async (tab) => {
    await tab.click('#quiz-switch');
    await tab.page.click('#answers button', { count: 2 });
    assert.equal(await tab.step(), 1);
    await tab.click('#back');
    await answer(tab, 'Expr1');
    assert.equal(await tab.text('#verdict'), 'Right. 1 of 1 at the first try.');
    await answer(tab, 'Expr1');
    assert.match(await tab.text('#verdict'), /2 of 2/);
    await tab.press('Home', 'q', 'q');
    await answer(tab, 'Expr1');
    assert.match(await tab.text('#verdict'), /1 of 1/);
  }));
