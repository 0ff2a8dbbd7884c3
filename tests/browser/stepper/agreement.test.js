// The page agrees with the JSON trace at every step, and its diagram is sound there.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { jsonTrace, withPage } from '../support.js';
import { checkDrawing, drawing } from './geometry.js';
import { walk } from './walk.js';

/** A value of the page as the JSON trace prints it. */
function printed(value) {
  return value
    .replace(/^⟨fun .*/, '<fun>')
    .replace(/⟨lazy.*|.* :\? .*/, '<lazy>')
    .replace(/^⟨.*/, '<suspension>')
    .replace(/^cell.*/, '<ref>');
}

// Enough bindings for the machine to fold its environment, under a function that then recurses.
const MANY = Array.from({ length: 34 }, (_, n) => `v${n} = ${n}`).join(' ');
const FOLDED = `decl ${MANY} in declrec f = fun n -> if n then f(n - 1) else v33 in f(2) + v32`;
const MIXED = `declrec c = var(2) f = fun a, b -> a && !c > 0 || b end in
  while f(true, false) do c := !c - 1 end; println -(fun -> !c end)() end`;
const DEEP =
  'decl c = var(0) in declrec f = fun n -> if n then f(n - 1) + (c := !c + n) else 0 in f(3000)';
const DATA = `type T = int; let r = {a = [1, 2], b = #ok("x" + 1)};
  let from = fn(n) { n :? from(n + 1) };
  match r.b { #no(_) -> () | #ok(s) -> println s };
  match from(7) { h :: t -> match r.a { nil -> 0 | _ :: u -> h :: u } }`;

for (const [name, args] of Object.entries({
  'cells and closures': ['examples/counter.decl'],
  'term notation': [
    '-e',
    'Letrec("f", "n", Ifthenelse(Iszero(Den "n"), Den "x", Appl(Den "f", [Eint 0])), Iszero(Let("y", Appl(Den "f", [Eint 1]), Eint 0)))',
  ],
  'every decl construct': ['-e', MIXED],
  'by need, right to left': ['--passing', 'need', '--order', 'right', '-e', MIXED],
  'by name, reusing frames': ['--passing', 'name', '--tail-calls', 'reuse', '-e', MIXED],
  'dynamic scope': ['--scope', 'dynamic', '--to', '60', 'examples/even_odd.decl'],
  'a folded environment': ['--from', '130', '-e', FOLDED],
  'scopes older than the record': ['--from', '70000', '--to', '70060', '-e', DEEP],
  data: ['-e', DATA],
  'data, right to left': ['--order', 'right', '--tail-calls', 'reuse', '-e', DATA],
})) {
  test(`the page agrees with the JSON trace: ${name}`, () =>
    withPage(args, async (tab) => {
      const states = await tab.page.evaluate(`(${walk})(${drawing})`);
      const steps = jsonTrace(...args).slice(args.includes('--from') ? 1 : 0);
      assert.deepEqual(
        states.map(({ step, rule, frames, temps }) => {
          return [step, rule, frames, temps.map(printed).reverse()];
        }),
        steps.map(({ step, rule, construct, frames, temps }) => {
          return [step, construct ? `${rule} ${construct}` : rule, frames, temps];
        }),
      );
      for (const { step, sentence, read, temps, frames, current, drawn } of states) {
        assert.doesNotMatch(sentence, /undefined|null|NaN|object|(?<!with )no value yet/);
        assert.equal(read ?? temps[0], temps[0], `the binding that step ${step} reads`);
        assert.equal(current, Math.min(frames, 1), `the current scope at step ${step}`);
        checkDrawing(drawn, `at step ${step}`);
      }
    }));
}
