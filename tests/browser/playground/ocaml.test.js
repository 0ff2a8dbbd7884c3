// Writing and stepping OCaml in the playground.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { examples } from '../../../playground/examples.js';
import { linkTo } from '../link.js';
import { jsonTrace, tristack, withPlayground, withProgram } from '../support.js';

/** Links like this one are in people's slides. It must never be changed. */
const VERSION_2 =
  '#v=2&name=twice.ml&notation=ocaml&step=99&input=eJwzMuQCAAEFAG4&program=eJzLSS1RyFOwVShKTUyJz8wrUdDQtLZWMFLQUsgDAHYKB6g';

const types = (tab) =>
  tab.page.$$eval('[data-defines]', (all) => all.map((it) => it.dataset.defines));

async function replies(tab) {
  await tab.click('.tabs button', 'Replies');
  await tab.idle();
  return tab.texts('.replies :is(pre, p)');
}

test('a first visit opens OCaml, with its types, and a mistake is marked as it is typed', () =>
  withPlayground(async (tab) => {
    assert.equal(await tab.text('#notation :checked'), 'read as OCaml');
    assert.deepEqual(await types(tab), ['sum : int list -> int']);
    await tab.click('#write');
    await tab.type(`let c = '"' let twice f x = f (f x);; twice 1`);
    await tab.idle();
    assert.deepEqual(await tab.texts('.token-keyword'), ['let', 'let']);
    assert.deepEqual(await types(tab), ["c : char, twice : ('a -> 'a) -> 'a -> 'a"]);
    assert.equal(await tab.text('.cm-lintRange-error'), '1');
    assert.match(await tab.text('.replies'), /val c : char = '"'.*error\[type\]/s);
    await tab.audit();
    await tab.click('.replies > * > button');
    assert.deepEqual([await tab.isShown('#forward'), await tab.value('#phrase')], [true, '1']);
  }));

test('the menu changes the notation', () =>
  withProgram('1 + 2', { step: 99 }, async (tab) => {
    assert.equal(await tab.text('#notation :checked'), 'read as decl');
    await tab.type('4611686018427387903 + 1');
    assert.equal(await tab.text('.outcome'), 'result: 4611686018427387904');
    await tab.choose('#notation', 'ocaml');
    assert.equal(await tab.text('.outcome'), 'result: -4611686018427387904');
    await tab.reload();
    assert.equal(await tab.value('#notation'), 'ocaml');
  }));

test('a link of version 2 opens with its notation and its input, and a new link keeps both', () =>
  withPlayground(
    async (tab) => {
      assert.deepEqual(
        [await tab.value('#input textarea'), await tab.text('.outcome')],
        ['21\n', 'result: 42'],
      );
      await tab.page.focus('#input textarea');
      await tab.press('Control+a', '4', 'Escape');
      await tab.click('#link');
      await tab.until(() => location.hash.includes('input='));
      const link = await tab.page.evaluate(() => location.href);
      await tab.forget();
      await tab.open(link);
      assert.deepEqual(await replies(tab), ['val n : int = 4', '- : int = 8']);
    },
    { fragment: VERSION_2 },
  ));

test("each example's replies are the command line's", () =>
  withPlayground(async (tab) => {
    const ofOcaml = await tab.texts('#examples [label=OCaml] option');
    assert.ok(ofOcaml.length >= 5);
    for (const name of ofOcaml) {
      await tab.choose('#examples', name);
      const { stdout } = tristack('run', '--replies', '-e', examples()[name]);
      assert.equal((await replies(tab)).join('\n'), stdout.trimEnd(), name);
    }
  }));

test('two runs of OCaml part at the look-up, and the derivation and the quiz follow', () =>
  withProgram(examples()['scopes.ml'], { runs: 2, scope2: 'dynamic' }, async (tab) => {
    await tab.press('d');
    await tab.idle();
    assert.deepEqual(await tab.texts('.binding.read'), ['rate2', 'rate10']);
    await tab.click('#compare');
    await tab.click('.tabs button', 'Derivation');
    await tab.untilText('.judgement.current', /eval\(rate, .*\) = 2$/);
    await tab.press('q');
    const step = await tab.step();
    assert.equal(await tab.click('#answers button', 'Expr1'), step + 1);
  }));

test('a long library call is one step in either direction, until the student goes in', () => {
  const program = 'let n = List.length (List.rev (Array.to_list (Array.make 3000 0)));; 0';
  const steps = jsonTrace('--phrase', '1', '--max-steps', '9000000', '-e', program);
  const at = steps.findIndex(({ library }) => library === 'List.rev');
  const [before, after] = [steps[at - 1].step, steps[at].step];
  return withPlayground(async (tab) => {
    assert.ok(after - before > 25_000);
    await tab.follow(linkTo(program, { phrase: 1, step: before }));
    await tab.idle();
    assert.equal(await tab.press('ArrowRight'), after);
    assert.match(await tab.text('.sentence'), /^The library.* gives \[0; 0;/);
    assert.equal(await tab.press('ArrowLeft'), before);
    await tab.click('#library input');
    await tab.idle();
    assert.equal(await tab.press('ArrowRight'), before + 1);
    assert.equal(await tab.text('.rule'), 'Expr2 Appl');
  });
});

test('a phrase says so when an earlier definition has failed', () =>
  withProgram('let x = 1 / 0;; print_int x', {}, async (tab) => {
    assert.match(await tab.text('.story'), /error\[exception\].*Division_by_zero.*earlier phrase/s);
  }));
