// The environment diagram, and the page's agreement with the JSON trace at every step.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { jump, press, text, texts, trace, withPage } from './support.js';

test("makefunrec's closure and its scope point at each other", () =>
  withPage(['-e', 'Rec("f", Fun(["n"], Den "n"))'], async (page) => {
    await jump(page, 2);
    assert.deepEqual(await texts(page, '.box'), ['E0empty', 'E1Rec ↑ E0f', 'fun nin E1Den "n"']);
    const scope = await page.locator('.box.scope').last().boundingBox();
    const closure = await page.locator('.box.closure').boundingBox();
    const out = await page.locator('.arrow.binding polygon').boundingBox();
    const back = await page.locator('.arrow.env polygon').boundingBox();
    assert.ok(Math.abs(out.x + out.width - closure.x) < 2 && out.y > closure.y);
    assert.ok(Math.abs(back.x - scope.x - scope.width) < 2 && back.y > scope.y);
  }));

test('a cell shows what it holds at each step', () =>
  withPage(['-e', 'decl c = var(1) in c := 2 end'], async (page) => {
    for (const [step, shown] of [
      [12, 'cell 12'],
      [11, 'cell 11'],
      [4, ''],
    ]) {
      await jump(page, step);
      assert.equal(await text(page, '.box.cell'), shown);
    }
  }));

test('forcing by need turns a suspension into its value, and by name does not', async () => {
  const program = ['-e', '(fun x -> x end)(1 + 2)'];
  await withPage(['--passing', 'need', ...program], async (page) => {
    await jump(page, 14);
    assert.equal(await text(page, '.box.suspension'), 'suspendedin E01 + 2');
    assert.equal(await page.locator('.arrow.suspension.env').count(), 1);
    await jump(page, 15);
    assert.equal(await text(page, '.box.suspension'), 'forced31 + 2');
    assert.equal(await page.locator('.arrow.suspension.env').count(), 0);
  });
  await withPage(['--passing', 'name', ...program], async (page) => {
    await jump(page, 14);
    assert.equal(await text(page, '.box.suspension'), 'suspendedin E01 + 2');
  });
});

test("a call extends the closure's scope, or under dynamic scope the caller's", async () => {
  for (const [scope, caption, arrows] of [
    ['static', 'E1', 1],
    ['dynamic', 'E3', 0],
  ]) {
    await withPage(['--scope', scope, 'examples/scope.decl'], async (page) => {
      await page.locator('#source span', { hasText: /^\*$/ }).click();
      assert.equal(await text(page, '.current .head'), `E4call ↑ ${caption}`);
      assert.equal(await page.locator('.arrow.env').count(), arrows);
    });
  }
});

test('what is unreachable is hidden until it is asked for', () => {
  const program = 'decl c = var(decl a = 1 in fun -> a end end) in c := 0; 9 end';
  return withPage(['-e', program], async (page) => {
    const scopes = () => texts(page, '.box.scope b');
    await page.locator('#source span', { hasText: /^0$/ }).click();
    assert.deepEqual(await scopes(), ['E0', 'E1', 'E2'], 'the cell keeps the scope of a');
    await press(page, 'ArrowRight', 'ArrowRight');
    assert.deepEqual(await scopes(), ['E0', 'E2']);
    await press(page, 'g');
    assert.deepEqual(await texts(page, '.box.unreachable b'), ['E1', 'fun ()']);
  });
});

/** Runs in the page: steps to the end, and notes what is shown after each step. */
function walk() {
  const all = (selector, within = document) => [...within.querySelectorAll(selector)];
  const field = (id) => document.getElementById(id);
  const states = [];
  while (field('forward').ariaDisabled !== 'true') {
    field('forward').click();
    const top = document.querySelector('#frames .row:not(.popped)');
    states.push({
      step: Number(field('step').value),
      rule: field('rule').textContent,
      sentence: field('sentence').textContent,
      frames: Number(top.children[0].textContent),
      temps: all('.entry:not(.popped)', top.children[2]).map((entry) => entry.textContent),
      read: document.querySelector('.binding.read > .plain')?.textContent,
      current: all('.box.current').length,
      boxes: all('.box').map(({ style, classList, firstChild }) => ({
        scope: classList.contains('scope') ? firstChild.textContent : null,
        top: parseFloat(style.top),
        bottom: parseFloat(style.top) + parseFloat(style.height),
      })),
    });
  }
  return states;
}

function checkLayout(states) {
  const places = new Map();
  for (const { step, boxes } of states) {
    for (const box of boxes) {
      const overlaps = (other) =>
        !other.scope === !box.scope && other.top < box.bottom && box.top < other.bottom;
      assert.equal(boxes.filter(overlaps).length, 1, `boxes overlap at step ${step}`);
      if (!box.scope) continue;
      assert.equal(box.top, places.get(box.scope) ?? box.top, `${box.scope} moves at step ${step}`);
      places.set(box.scope, box.top);
    }
  }
}

// Enough bindings for the machine to fold its environment, under a function that then recurses.
const MANY = Array.from({ length: 34 }, (_, n) => `v${n} = ${n}`).join(' ');
const FOLDED = `decl ${MANY} in declrec f = fun n -> if n then f(n - 1) else v33 in f(2) + v32`;
const MIXED = `declrec c = var(2) f = fun a, b -> a && !c > 0 || b end in
  while f(true, false) do c := !c - 1 end; println -(fun -> !c end)() end`;
const DEEP =
  'decl c = var(0) in declrec f = fun n -> if n then f(n - 1) + (c := !c + n) else 0 in f(3000)';

for (const [name, args] of Object.entries({
  'cells and closures': ['examples/counter.decl'],
  'term notation': [
    '-e',
    'Letrec("f", "n", Ifthenelse(Iszero(Den "n"), Den "x", Appl(Den "f", [Eint 0])), Appl(Den "f", [Eint 1]))',
  ],
  'every decl construct': ['-e', MIXED],
  'by need, right to left': ['--passing', 'need', '--order', 'right', '-e', MIXED],
  'by name, reusing frames': ['--passing', 'name', '--tail-calls', 'reuse', '-e', MIXED],
  'dynamic scope': ['--scope', 'dynamic', '--to', '60', 'examples/even_odd.decl'],
  'a folded environment': ['--from', '130', '-e', FOLDED],
  'scopes older than the record': ['--from', '70000', '--to', '70060', '-e', DEEP],
})) {
  test(`the page agrees with the JSON trace: ${name}`, () =>
    withPage(args, async (page) => {
      const states = await page.evaluate(walk);
      const lines = trace('--format', 'json', ...args)
        .trimEnd()
        .split('\n');
      const steps = lines.map((line) => JSON.parse(line)).slice(args.includes('--from') ? 1 : 0);
      const printed = (value) =>
        value
          .replace(/^⟨fun .*/, '<fun>')
          .replace(/^⟨.*/, '<suspension>')
          .replace(/^cell.*/, '<ref>');
      assert.deepEqual(
        states.map(({ step, rule, frames, temps }) => [
          step,
          rule,
          frames,
          temps.map(printed).reverse(),
        ]),
        steps.map(({ step, rule, construct, frames, temps }) => [
          step,
          construct ? `${rule} ${construct}` : rule,
          frames,
          temps,
        ]),
      );
      for (const { step, sentence, read, temps, frames, current } of states) {
        assert.doesNotMatch(sentence, /undefined|null|NaN|object|no value yet/);
        assert.equal(read ?? temps[0], temps[0], `the binding that step ${step} reads`);
        assert.equal(current, Math.min(frames, 1), `the current scope at step ${step}`);
      }
      checkLayout(states);
    }));
}
