// The playground prints what the command line does, for every program of the corpus and each set of
// flags that it has an expectation for. For OCaml that is the toplevel's replies.

import assert from 'node:assert/strict';
import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { examples } from '../../../playground/examples.js';
import { linkTo } from '../link.js';
import { ROOT } from '../paths.js';
import { folder, tristack, withPlayground } from '../support.js';

/** Runs in the page: follows the link, and reads the last step of each phrase. */
async function endings(fragment) {
  const all = (selector) => [...document.querySelectorAll(selector)];
  const idle = async () => {
    while (all('[aria-busy=true], [data-busy=true]').length > 0) await new Promise(setTimeout);
  };
  const [[main], [menu], [last]] = ['main', '#phrase', '#last'].map(all);
  main.ariaBusy = 'true';
  location.hash = fragment;
  await idle();
  if (all('#notation :checked')[0].textContent.includes('OCaml')) {
    all('.tabs button')
      .find((tab) => tab.textContent === 'Replies')
      .click();
    await idle();
    const said = all('.replies :is(.printed, .said)').map((it) => it.textContent);
    const errors = all('.replies')[0].textContent.match(/error\[(?!exception)\w+\]/g) ?? [];
    return { replies: said.join('').replaceAll('\n', ''), errors };
  }
  const [lines, errors] = [[], []];
  for (let phrase = 0; phrase < Math.max(menu.length, 1); phrase++) {
    if (phrase > 0)
      Object.assign(menu, { selectedIndex: phrase }).dispatchEvent(new Event('change'));
    await idle();
    last.click();
    await idle();
    const shown = all('.run:not([data-empty]) :is(.output div, .outcome code)');
    lines.push(...shown.map((line) => `${line.textContent}\n`));
    errors.push(...all('[data-rule=Error] .rule').map((rule) => rule.textContent));
  }
  return { output: lines.join(''), errors };
}

/** Each program of a folder, with the sets of flags that its comments name. */
function casesIn(path) {
  return readdirSync(join(ROOT, path)).flatMap((name) => {
    if (name.endsWith('.rs')) return [];
    const stored = readFileSync(join(ROOT, path, name), 'utf8');
    const text = path === 'examples' ? examples()[name] : stored;
    const comments = [...stored.matchAll(/\(\* expect([^:]*): (.*?) \*\)/g)];
    return comments.map(([, flags, stated]) => ({ name, text, flags, stated }));
  });
}

function onTheCommandLine({ name, text, flags }, ...more) {
  writeFileSync(join(folder, name), text);
  const ran = tristack('run', join(folder, name), ...flags.split(' ').filter(Boolean), ...more);
  return { output: ran.stdout, errors: ran.stderr.match(/^error\[\w+\]/gm) ?? [] };
}

function repliesOnTheCommandLine(each) {
  const { output, errors } = onTheCommandLine(each, '--replies');
  const others = errors.filter((error) => error !== 'error[exception]');
  return { replies: output.replaceAll('\n', ''), errors: others };
}

/** A debug build is slow on the deep programs, and tests/suite/corpus.rs holds it to their comments. */
function asStated({ stated }) {
  const isError = stated.startsWith('error[');
  return isError ? { output: '', errors: [stated] } : { output: `${stated}\n`, errors: [] };
}

const corpus = readdirSync(join(ROOT, 'tests/corpus')).map((name) => `tests/corpus/${name}`);

for (const path of ['examples', ...corpus]) {
  test(`the playground gives the command line's results on ${path}`, () =>
    withPlayground(async (tab) => {
      // The page has no setting for a limit, so it cannot run the OCaml programs that are about one.
      const needsLimit = ({ flags }) => path.endsWith('ocaml') && flags.includes('--max-');
      const cases = casesIn(path).filter((each) => !needsLimit(each));
      assert.ok(cases.length > 0);
      for (const each of cases) {
        const { name, text, flags } = each;
        const chosen = [...flags.matchAll(/--(\S+) (\S+)/g)].map((flag) => flag.slice(1));
        const fields = { v: 2, name, 'tail-calls': 'reuse', ...Object.fromEntries(chosen) };
        const shown = await tab.page.evaluate(endings, linkTo(text, fields));
        const ofCourse = path.endsWith('deep') ? asStated : onTheCommandLine;
        const expected = 'replies' in shown ? repliesOnTheCommandLine(each) : ofCourse(each);
        assert.deepEqual({ name, flags, ...shown }, { name, flags, ...expected });
      }
    }));
}
