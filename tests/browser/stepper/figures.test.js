// What the drawings leave out, and what they must not.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { jsonTrace, sum, withPage } from '../support.js';
import { checkDrawing, drawing, joined } from './geometry.js';

const WITH_A_DICTIONARY = `type exp = Eint of int | Sum of exp * exp | Dict of exp list;;
let rec eval e r = match e with Eint n -> n | _ -> 0;;
eval (Eint 1) [];; eval (Dict []) [];; eval (Eint 3) []`;

/** Runs `use` at the last step that evaluates this kind of construct. */
function atLast(name, args, use) {
  const { step } = jsonTrace(...args).findLast(({ construct }) => construct === name);
  return withPage(args, (tab) => use(tab, step), { fragment: `#step=${step}` });
}

test('a saved figure has the popped row, every frame, its blanks and the note on far boxes', () =>
  atLast('Estring', ['-e', sum(13).replace('then 0', 'then ("a   b"; 0)')], async (tab, step) => {
    const stacks = await tab.download('.save-stacks', `stacks-${step}.svg`);
    assert.match(stacks, />16<.*>1<.*>popped</);
    assert.match(stacks, /xml:space="preserve">"a {3}b"</);
    assert.equal(await tab.isShown('.partial'), true);
    assert.match(await tab.download('.save-diagram', `environments-${step}.svg`), /boxes left out/);
  }));

test('no note says that boxes are left out when none is', () =>
  atLast(
    'Deref',
    ['-e', 'declrec c = var(60) f = fun -> if c := !c - 1 then f() else 0 in f()'],
    async (tab, step) => {
      assert.ok(Number(await tab.text('.frame:first-child .number')) > 60);
      assert.equal(await tab.isShown('.partial'), false);
      assert.doesNotMatch(
        await tab.download('.save-diagram', `environments-${step}.svg`),
        /left out/,
      );
    },
  ));

test('two closures of the same code and environment are two boxes, wherever they go', () => {
  const program = `decl make = fun -> fun x -> x end end a = make() b = make() same = a
    c = var(b) r = {p = a, q = !c} last = r.q in () end`;
  return atLast('Unit', ['-e', program], async (tab) => {
    const { boxes, arrows } = await tab.page.evaluate(drawing);
    const numbered = boxes.map((box, at) => ({ ...box, title: `${at} ${box.title}` }));
    const holds = joined({ boxes: numbered, arrows }, 'holds');
    const targets = (pattern) => holds.filter(([from]) => pattern.test(from)).map(([, to]) => to);
    const [[a], [b]] = [targets(/: a = /), targets(/: b = /)];
    assert.notEqual(a, b);
    assert.deepEqual([/: same = /, /Cell/, /The record/, /: last = /].map(targets), [
      [a],
      [b],
      [a, b],
      [b],
    ]);
  });
});

test('long names are written whole, and the one that is read is marked', () => {
  const [passed, failed] = ['passed', 'failed'].map((it) => `number_of_students_who_have_${it}`);
  return atLast('Den', ['-e', `decl ${passed} = 1 ${failed} = 2 in ${passed} end`], async (tab) => {
    assert.deepEqual((await tab.texts('.binding .left')).sort(), [failed, passed]);
    assert.equal(await tab.text('.binding.read'), `${passed}1`);
  });
});

test('a tree is drawn as a tree, with its leaves in place, in text of 10 px or more', () => {
  const args = ['examples/search_tree.brace'];
  return atLast('Nil', args, async (tab) => {
    const drawn = await tab.page.evaluate(drawing);
    checkDrawing(drawn, 'with a tree');
    const [left, root, right] = drawn.boxes
      .filter(({ title }) => /^The variant/.test(title))
      .sort((a, b) => a.x - b.x);
    assert.ok(root.bottom < left.y && left.y === right.y && left.right < right.x);
    assert.deepEqual(await tab.texts('.box.variant .title'), ['#node', '#node', '#node']);
    const scale = await tab.page.$eval('.diagram svg', (svg) => svg.getScreenCTM().a);
    assert.ok(13 * scale >= 10);
  });
});

test('the arrow keys move about in a zoomed diagram, until it is left', () =>
  withPage(
    ['examples/church.decl'],
    async (tab) => {
      await tab.press(...'zzzzzz');
      await tab.page.$eval('.diagram', (pane) => (pane.focus(), pane.scrollTo(0, 0)));
      assert.equal(await tab.press('ArrowRight'), 150);
      await tab.until(() => document.querySelector('.diagram').scrollLeft > 0);
      assert.equal(await tab.press('Escape', 'ArrowRight'), 151);
    },
    { fragment: '#step=150' },
  ));

test('a phrase that is refused keeps its place on the page', () =>
  withPage(['-e', WITH_A_DICTIONARY], async (tab) => {
    await tab.press('n');
    assert.deepEqual(
      [await tab.fragment(), await tab.text('.rule')],
      ['#phrase=2&step=0', 'error[unsupported]'],
    );
    await tab.press('n', 'End');
    assert.deepEqual(
      [await tab.fragment(), await tab.text('.outcome')],
      ['#phrase=3&step=3', 'result: 3'],
    );
  }));
