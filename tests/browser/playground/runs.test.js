// Two runs side by side, derivations, and runs that are long or never end.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { linkTo } from '../link.js';
import { jsonTrace, sum, tristack, withPlayground, withProgram } from '../support.js';

async function goToParting(tab) {
  await tab.click('#go-to-parting');
  await tab.idle();
  return tab.step();
}

test('two runs are shown side by side, and part where their JSON traces do', () =>
  withPlayground(async (tab) => {
    await tab.choose('#examples', 'scope.decl');
    await tab.click('#compare');
    const [a, b] = ['static', 'dynamic'].map((it) =>
      jsonTrace('--scope', it, 'examples/scope.decl'),
    );
    const parting = a.find((step, at) => JSON.stringify(step) !== JSON.stringify(b[at]));
    assert.equal(await goToParting(tab), parting.step);
    assert.deepEqual(await tab.texts('.binding.read'), ['rate2', 'rate10']);
    await tab.audit();
    await tab.press('End');
    assert.deepEqual(await tab.texts('.outcome'), ['result: 14', 'result: 70']);
  }));

test('each switch makes runs part, and runs that do the same say so', () =>
  withPlayground(async (tab) => {
    for (const [other, step] of [
      [{ passing2: 'need' }, 1],
      [{ order2: 'right' }, 1],
      [{ 'tail-calls2': 'reuse' }, 6],
      [{ scope2: 'dynamic' }, 0],
    ]) {
      await tab.follow(linkTo('(fun x -> x + 1 end)(6)', { runs: 2, ...other }));
      assert.equal(await goToParting(tab), step);
    }
    assert.match(await tab.text('#notice'), /never differ/);
  }));

test("the derivations are the command line's, and follow the machine", () => {
  const program = 'decl x = 2 in x * (x + 1) end';
  return withProgram(program, {}, async (tab) => {
    for (const [title, engine] of [
      ['Substitution', 'subst'],
      ['Derivation', 'recursive'],
    ]) {
      await tab.click('.tabs button', title);
      await tab.idle();
      const { stdout } = tristack('trace', '--engine', engine, '-e', program);
      assert.deepEqual(await tab.texts('.derivation div'), stdout.trimEnd().split('\n'));
    }
    await tab.click('.judgement', '│ │ eval(x + 1, [x = 2])');
    assert.equal(await tab.text('.rule'), 'Expr1 Sum');
    await tab.press('ArrowRight');
    assert.equal(await tab.text('.judgement.current'), '│ │ │ eval(x, [x = 2]) = 2');
    await tab.audit();
  });
});

test('a derivation that is too deep, or that the rules do not allow, says so', () =>
  withProgram(sum(100_000), {}, async (tab) => {
    for (const title of ['Derivation', 'Substitution']) {
      await tab.click('.tabs button', title);
      await tab.untilText('.remark', /too deep for the browser/);
    }
    await tab.choose('[name=scope]', 'dynamic');
    await tab.untilText('.remark', /needs static scope/);
  }));

test('any step of ten million is the one that the command line shows', () => {
  const program = sum(450_000);
  return withProgram(program, {}, async (tab) => {
    await tab.idle();
    assert.equal(await tab.text('#steps'), 'of 10,350,021');
    // The second and the third lie on either side of the end of a window.
    for (const step of [9_876_543, 5_010_299, 5_010_300, 17]) {
      await tab.jump(step);
      const [expected] = jsonTrace('--from', `${step}`, '--to', `${step}`, '-e', program);
      const { rule, construct, frames, temps } = expected;
      assert.equal(await tab.text('.rule'), [rule, construct ?? []].flat().join(' '));
      assert.equal(await tab.text('.frame:first-child .number'), String(frames));
      const shown = await tab.texts('.frame:first-child td:nth-child(3) li');
      assert.deepEqual(shown.map((it) => it.replace(/^⟨fun.*/, '<fun>')).reverse(), temps);
    }
    assert.equal(await tab.press('u'), 10_350_019, 'out of the first call');
    await tab.press('Shift+C');
    assert.equal(await tab.text('.box.current .binding'), 'n0', 'back to the last call');
    await tab.press('End');
    assert.equal(await tab.text('.outcome'), 'result: 101250225000');
  });
});

test('an endless run can be stepped while it goes on, and stopped', () =>
  withProgram('while true do 1 end', {}, async (tab) => {
    await tab.untilText('#activity', /Running: [\d,]{7}/);
    assert.equal(await tab.press('ArrowRight', 'ArrowRight'), 2);
    await tab.page.waitForSelector('#stop', { visible: true });
    await tab.click('#stop');
    assert.match(await tab.text('#activity'), /^Stopped after [\d,]+ steps/);
    await tab.jump(100_000);
    assert.equal(await tab.text('.frame .number'), '1');
    await tab.type('6 * 7');
    await tab.press('End');
    assert.equal(await tab.text('.outcome'), 'result: 42');
  }));

test('a run that fills the memory ends in an error, and the page goes on', () =>
  withProgram('declrec f = fun s -> f(s + s) end in f("ab") end', {}, async (tab) => {
    await tab.idle();
    await tab.press('End');
    assert.equal(await tab.text('.rule'), 'error[limit]');
    assert.match(
      await tab.text('.sentence'),
      /512M of memory.*in the playground the limit is fixed/,
    );
    assert.equal(await tab.press('Home', 'ArrowRight'), 1);
  }));
