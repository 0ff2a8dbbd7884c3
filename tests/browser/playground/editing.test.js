// The editor, its files, and the edit that the browser keeps.

import assert from 'node:assert/strict';
import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { linkTo } from '../link.js';
import { PLAYGROUND, ROOT } from '../paths.js';
import { withServer } from '../server.js';
import { folder, withAddress, withPlayground } from '../support.js';
import { SIZES } from '../tab.js';

const SCOPES = 'decl x = 1 f = fun -> x end in decl x = 2 in f() end end';

test('a program is typed, stepped, run under the other scope, and exported', () =>
  withPlayground(async (tab) => {
    await tab.type(SCOPES);
    assert.equal(await tab.text('#type'), 'type: int');
    assert.equal(await tab.press('ArrowRight', 'ArrowRight'), 2);
    assert.deepEqual(
      [await tab.text('.rule'), await tab.text('#editor .current')],
      ['Expr1 Eint', '1'],
    );
    const call = await tab.press('c');
    await tab.audit();
    assert.match(await tab.download('.save-diagram', `environments-${call}.svg`), /^<svg .*>E3</);
    await tab.press('End');
    assert.equal(await tab.text('.outcome'), 'result: 1');
    await tab.choose('[name=scope]', 'dynamic');
    assert.equal(await tab.text('.outcome'), 'result: 2');
  }));

test('an error is underlined as it is typed, and goes when it is mended', () =>
  withPlayground(async (tab) => {
    await tab.type('"è" + * )');
    assert.equal(await tab.text('.cm-lintRange-error'), ')');
    assert.equal(await tab.text('.rule'), 'error[syntax]');
    await tab.audit();
    await tab.type('1 + true');
    assert.equal(await tab.count('.cm-lintRange-error'), 0);
    assert.equal(await tab.text('.cm-lintRange-warning'), 'true');
    assert.match(await tab.text('#type'), /^no type: /);
    await tab.page.click('.cm-content');
    await tab.press('Control+a', 'Backspace', 'Escape');
    assert.equal(await tab.text('.rule'), 'error[syntax]');
  }));

test('an ambiguous println gets a warning and a switch, which is kept', () =>
  withPlayground(async (tab) => {
    assert.equal(await tab.count('#println[hidden]'), 1);
    await tab.type('println 1 + 2');
    await tab.press('End');
    assert.match(await tab.text('#type'), /warning: /);
    assert.equal(await tab.text('.output'), '1');
    await tab.click('#println input');
    assert.equal(await tab.text('.output'), '3');
    await tab.reload();
    await tab.press('End');
    assert.equal(await tab.text('.output'), '3');
  }));

test('each notation has its colours, and brackets are matched', () =>
  withPlayground(async (tab) => {
    for (const [program, kind, words] of [
      ['decl fn = 1 in fn end', 'keyword', ['decl', 'in', 'end']],
      ['let end = fn(c) { (*c) }; end', 'keyword', ['let', 'fn']],
      ['(* a (* b *) c *) Sum(Eint 1, Eint 2)', 'label', ['Sum', 'Eint', 'Eint']],
    ]) {
      await tab.follow(linkTo(program));
      assert.deepEqual(await tab.texts(`.token-${kind}`), words);
    }
    await tab.page.click('.cm-content');
    await tab.press('Control+End');
    assert.deepEqual(await tab.texts('.cm-matchingBracket'), ['(', ')']);
  }));

test('an edit survives a reload with its switches, and looking at an example does not lose it', () =>
  withPlayground(async (tab) => {
    await tab.type(SCOPES);
    await tab.choose('[name=passing]', 'need');
    await tab.reload();
    assert.equal(await tab.program(), SCOPES);
    assert.equal(await tab.page.$eval('[name=passing]', (menu) => menu.value), 'need');
    await tab.choose('#examples', 'gcd.decl');
    await tab.reload();
    assert.match(await tab.program(), /Euclid/);
    await tab.click('#show-programs');
    await tab.click('#kept .name');
    assert.equal(await tab.program(), SCOPES);
  }));

test('a saved edit of version 1 opens, and a damaged one does no harm', () =>
  withPlayground(async (tab) => {
    const reloadWith = async (saved) => {
      await tab.forget();
      await tab.page.evaluate((it) => localStorage.setItem('tristack.playground.v1', it), saved);
      await tab.reload();
      await tab.press('End');
      return tab.texts('.outcome');
    };
    const rules = '[{"scope":"static"},{"scope":"dynamic","passing":"unheard of"}]';
    const saved = `{"name":"mine.decl","text":"${SCOPES}","rules":${rules}}`;
    assert.deepEqual(await reloadWith(saved), ['result: 1', 'result: 2']);
    assert.deepEqual(await reloadWith(saved.slice(0, 30)), ['result: 6']);
  }));

test('a file is opened in any encoding and saved, and one that is no program is refused', () =>
  withPlayground(async (tab) => {
    const open = async (name, bytes) => {
      writeFileSync(join(folder, name), bytes);
      await (await tab.page.$('#file')).uploadFile(join(folder, name));
    };
    await open(
      'windows.ml',
      Buffer.from('\ufeff(* è *)\r\nSum(Eint 1,\r\n Ebool true)', 'utf16le'),
    );
    await tab.untilText('#program-name', /windows/);
    await tab.settle();
    await tab.press('End');
    assert.equal(await tab.text('#editor .failed'), 'Ebool true');
    const cells = [{ cell_type: 'code', source: ['Eint 7;;'] }];
    await open('book.ipynb', JSON.stringify({ cells, metadata: {}, nbformat: 4 }));
    await tab.untilText('#program-name', /book\.ml/);
    assert.match(await tab.download('#save', 'book.ml'), /^[^{]*\nEint 7;;\s*$/);
    await open('large.decl', ' '.repeat(1_000_001));
    await tab.untilText('#problem[open]', /larger than 1 MB/);
    assert.match(await tab.program(), /Eint 7/);
  }));

test('every example but the OCaml interpreter is in the menu, without its answer', () =>
  withPlayground(async (tab) => {
    const names = readdirSync(join(ROOT, 'examples')).filter((it) => /\.(ml|decl|brace)$/.test(it));
    const programs = names.filter((it) => it !== 'sets_interpreter.ml');
    assert.deepEqual(await tab.texts('#examples :not([label=OCaml]) > option'), programs.sort());
    assert.doesNotMatch(await tab.text('#examples-data'), /\(\* expect/);
  }));

test('it works from a static host, and on a phone', () =>
  withServer(readFileSync(PLAYGROUND), (url) =>
    withAddress(
      url,
      async (tab) => {
        await tab.click('#last');
        assert.equal(await tab.text('.outcome'), 'result: 6');
        const root = await tab.page.$('html');
        assert.ok(await root.evaluate((it) => it.scrollWidth <= it.clientWidth));
        await tab.audit();
      },
      { size: SIZES.phone },
    ),
  ));
