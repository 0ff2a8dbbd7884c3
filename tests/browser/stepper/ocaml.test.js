// OCaml on the page that `trace` writes: its rules, its data and its library.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { jsonTrace, withPage } from '../support.js';
import { checkDrawing, drawing, joined } from './geometry.js';
import { records } from './records.js';
import { walk } from './walk.js';

const EVERY_RULE = `type p = {name : string; mutable age : int};; exception Odd of int;;
  let add a b = a + b;; let pick n = let m = n in fun k -> k + m;;
  let r = {name = "a"; age = 1} and a = [|1.5|] and c = ref 'c' in
  for i = 1 to 2 do r.age <- add i r.age done; a.(0) <- 2.; c := 'd';
  (match (r.age, Some [1]) with (0, _) -> 0 | (n, _) when n < 0 -> 1 | (_, o) when true -> 2 | _ -> 3)
  + (try 1 + (let f n = raise (Odd n) in f 3) with Not_found -> 0 | Odd n -> n)
  + (try List.hd (List.map (add 1) [pick 1 2]) with _ -> 0) + (try List.hd [] with _ -> 0)`;

/** Runs `use` at the last `()` of a program, where all that it has made is in scope. */
function atTheEnd(program, use) {
  const args = ['--notation', 'ocaml', '-e', program];
  const { step } = jsonTrace(...args).findLast(({ construct }) => construct === 'Unit');
  return withPage(args, use, { fragment: `#step=${step}` });
}

for (const flags of [
  [],
  ['--passing', 'need', '--order', 'left', '--tail-calls', 'reuse', '--scope', 'dynamic'],
]) {
  test(`the page agrees with the JSON trace of OCaml, and explains each rule: ${flags.join(' ')}`, () => {
    const program = flags.length > 0 ? EVERY_RULE.replace('k + m', 'k') : EVERY_RULE;
    const args = [...flags, '--phrase', '5', '-e', program];
    return withPage(args, async (tab) => {
      const states = await tab.page.evaluate(`(${walk})(${drawing})`);
      const numbers = (temps) => temps.map((it) => (/^-?\d+$/.test(it) ? it : ''));
      assert.deepEqual(
        states.map(({ step, rule, frames, temps }) => [
          step,
          rule,
          frames,
          numbers(temps).reverse(),
        ]),
        jsonTrace(...args).map(({ step, rule, construct, library, frames, temps }) => {
          return [
            step,
            library ? 'Library' : `${rule} ${construct ?? ''}`.trim(),
            frames,
            numbers(temps),
          ];
        }),
      );
      for (const { step, sentence, drawn } of states) {
        assert.doesNotMatch(sentence, /undefined|null|NaN|object|no value yet|`/);
        checkDrawing(drawn, `at step ${step}`);
      }
      const said = states.map(({ sentence }) => sentence).join('\n');
      for (const expected of [
        /\(4, Some \[1\]\) is tried: ✗ \(?0, _\)? ✓ \(?n, _\)? binds n = 4 in E\d+\. Its guard n < 0 is/,
        /The guard is false.*✓ \(?_, o\)? binds o = Some \[1\]/,
        /The function has 1 of its 2 arguments/,
        /There are more arguments than parameters/,
        /Odd 3 is raised/,
        /has no handler\. Odd 3 pops it/,
        /reached its handler\. Odd 3 is tried: ✗ Not_found ✓ Odd n binds n = 3/,
        /Nothing was raised, so the handler is popped/,
        /List\.map.* calls your add with a = .* and b = /,
        /List\.hd raises Failure "hd"/,
        /field age now holds 4/,
        /Item 0 of the array now holds 2\./,
        /No number is left/,
      ]) {
        assert.match(said, expected);
      }
    });
  });
}

test('earlier definitions are one box, which has only the names in use', () =>
  atTheEnd(
    `let unused = 0;; let k = 1;; let old () = k;; let k = 2;; let helper x = x + k;;
     let counter = let c = ref 5 in fun () -> !c;; let f x = helper x + old () + counter ();; ignore (f 1); ()`,
    async (tab) => {
      const { boxes } = await tab.page.evaluate(drawing);
      const titles = boxes.map(({ title }) => title).join('\n');
      const [, names] = titles.match(/^Scope E0, the definitions: (.*)/m);
      assert.deepEqual(names.match(/\w+(?= =)/g).sort(), ['counter', 'f', 'helper', 'k', 'old']);
      assert.match(names, /k = 2/);
      assert.match(titles, /inside E0: k = 1/, 'the older closure keeps the older k');
      assert.match(titles, /inside E0: c = cell 1/);
    },
  ));

test('tuples, arrays, strings and mutable fields show what they hold at each step', () =>
  atTheEnd(
    `type p = {mutable age : int; pet : string option};;
     let r = {age = 1; pet = None} in let a = [|r; r|] in let s = Bytes.make 2 'a' in let t = (a, 3) in
     r.age <- 2; a.(1) <- {r with pet = Some "cat"}; Bytes.set s 0 'b'; ()`,
    async (tab) => {
      const shown = () =>
        Promise.all(['.record', '.tuple'].map((it) => tab.text(`.box${it} text`)));
      assert.match((await shown())[0], /✎age2petNone/);
      assert.equal((await shown())[1], 'tuple3');
      assert.match(await tab.text('.diagram'), /s"ba"/);
      const targets = async () =>
        joined(await tab.page.evaluate(drawing), 'holds').filter(([from]) =>
          /^The array/.test(from),
        );
      assert.equal(new Set((await targets()).map(([, to]) => to)).size, 2);
      await tab.audit();
      await tab.page.keyboard.down('Shift');
      await tab.click('#source span', '<').finally(() => tab.page.keyboard.up('Shift'));
      assert.equal(new Set((await targets()).map(([, to]) => to)).size, 1);
      assert.match(await tab.text('.diagram'), /s"aa"/);
    },
  ));

test('a tree of constructors is drawn as a tree, with its leaves in place', () =>
  atTheEnd(
    `type t = Leaf | Node of t * int * t;; let one n = Node (Leaf, n, Leaf);;
     let tree = Node (Node (one 1, 2, one 3), 4, one 5);; let t = tree in ()`,
    async (tab) => {
      const drawn = await tab.page.evaluate(drawing);
      checkDrawing(drawn, 'with a tree');
      const nodes = drawn.boxes.filter(({ title }) => /^The value Node/.test(title));
      const levels = [...new Set(nodes.map(({ y }) => y))].sort((a, b) => a - b);
      const keys = levels.map((level) => {
        const fromTheLeft = nodes.filter(({ y }) => y === level).sort((a, b) => a.x - b.x);
        return fromTheLeft.map(
          ({ title }) => title.replace(/Node \(Node \(.*?\), (\d)/, '$1').match(/\d/)[0],
        );
      });
      assert.deepEqual([keys[0].length, keys[1], keys[2]], [1, ['2', '5'], ['1', '3']]);
    },
  ));

test('an exception pops records, and a library function is one', () =>
  withPage(
    [
      '-e',
      'let check n = if n = 2 then failwith "two" else n;; try List.map check [1; 2] with _ -> []',
    ],
    async (tab) => {
      const seen = [];
      for (let stop = 0; stop < 5; stop++) {
        await tab.click('#forward');
        seen.push(
          [await tab.text('.rule'), ...(await records(tab)).map(({ title }) => title)].join(),
        );
      }
      const within = '2 check,1 List.map,the program';
      assert.deepEqual(
        seen.slice(0, 4),
        ['Call', 'Return', 'Call', 'Raise'].map((it) => `${it},${within}`),
      );
      assert.equal(seen[4], 'Raise,the program');
    },
    { fragment: '#tab=calls' },
  ));
