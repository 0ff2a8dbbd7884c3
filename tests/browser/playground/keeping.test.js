// The ways in which a program could be lost.

import assert from 'node:assert/strict';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { linkTo } from '../link.js';
import { PLAYGROUND } from '../paths.js';
import { withServer } from '../server.js';
import { folder, withAddress, withOtherTab, withPlayground } from '../support.js';

/** An entry as version 2 first wrote it. It must never be changed. */
const VERSION_2 =
  '{"name":"kept.brace","text":"println 1 + 2","input":"","notation":"brace","isGuessed":false,"println":"operand","rules":[{"scope":"dynamic","passing":"need","order":"notation","tailCalls":"keep"}],"phrase":null,"lineEnd":"\\r\\n","editedAt":1798136400000,"deleted":0}';

/** The texts in the browser's storage, by their names. */
function kept(tab) {
  return tab.page.evaluate(() => {
    const entries = Object.entries(localStorage).filter(([key]) => key.includes('playground.v2.'));
    const programs = entries.map(([, json]) => JSON.parse(json)).filter((it) => !it.deleted);
    return Object.fromEntries(programs.map(({ name, text }) => [name, text]));
  });
}

async function append(tab, text) {
  await tab.page.click('.cm-content');
  await tab.press('Control+End', ...text, 'Escape');
}

async function openFile(tab, name, bytes) {
  // Saved files arrive in `folder` itself.
  const sources = join(folder, 'sources');
  mkdirSync(sources, { recursive: true });
  writeFileSync(join(sources, name), bytes);
  await (await tab.page.$('#file')).uploadFile(join(sources, name));
  await tab.untilText('#program-name', new RegExp(name));
  await tab.settle();
}

test('an example, a file and a link each become a new entry when they are edited', () =>
  withPlayground(async (tab) => {
    await tab.click('#new');
    await tab.type('6 * 7');
    await tab.choose('#examples', 'gcd.decl');
    await openFile(tab, 'file.decl', '1');
    await tab.reload();
    assert.deepEqual([await tab.program(), await kept(tab)], ['1', { 'program.ml': '6 * 7' }]);
    await append(tab, '1');
    await tab.follow(linkTo('2', { name: 'program.ml' }));
    await append(tab, '2');
    await tab.choose('#examples', 'gcd.decl');
    await append(tab, ' ');
    const { 'gcd.decl': example, ...others } = await kept(tab);
    assert.match(example, /Euclid/);
    assert.deepEqual(others, { 'program.ml': '6 * 7', 'file.decl': '11', 'program 2.ml': '22' });
  }));

test('undo goes back no further than the program that was opened', () =>
  withPlayground(async (tab) => {
    await tab.click('#new');
    await tab.type('6 * 7');
    await tab.reload();
    await tab.page.click('.cm-content');
    await tab.press('Control+z');
    assert.deepEqual([await tab.program(), await kept(tab)], ['6 * 7', { 'program.ml': '6 * 7' }]);
    await tab.follow(linkTo('1'));
    await tab.page.click('.cm-content');
    await tab.press('Control+z');
    assert.equal(await tab.program(), '1');
  }));

test('a program is renamed and deleted, and the delete is undone after a reload', () =>
  withPlayground(async (tab) => {
    await tab.click('#new');
    await tab.type('6 * 7');
    await tab.click('#show-programs');
    await tab.click('#kept button', 'Rename');
    await tab.press(...'<b>.decl', 'Enter');
    assert.deepEqual(await tab.texts('#program-name, #kept .name'), ['<b>.decl', '<b>.decl']);
    await tab.click('#kept button', 'Delete');
    await tab.audit();
    assert.deepEqual(await kept(tab), {});
    await tab.reload();
    await tab.click('#show-programs');
    await tab.click('#deleted button', 'Undo delete');
    await tab.click('#kept .name');
    assert.equal(await tab.program(), '6 * 7');
  }));

test('an older tab overwrites nothing, by a change of rule or by an edit', () =>
  withServer(readFileSync(PLAYGROUND), (url) =>
    withAddress(url, async (tab) => {
      await tab.follow(linkTo('', { name: 'mine' }));
      await append(tab, '1');
      await withOtherTab(url, (other) => append(other, '2'));
      await tab.until(() => JSON.stringify(localStorage).includes('\\"12\\"'));
      await tab.choose('[name=scope]', 'dynamic');
      assert.deepEqual(await kept(tab), { mine: '12' });
      await append(tab, '3');
      assert.deepEqual(await kept(tab), { mine: '12', 'mine 2': '13' });
      assert.match(await tab.text('#notice'), /Another tab.*mine 2/);
    }),
  ));

test("version 1's edit is carried over once, and an entry of version 2 opens", () =>
  withPlayground(async (tab) => {
    const store = (key, value) =>
      tab.page.evaluate((...it) => localStorage.setItem(...it), key, value);
    await tab.forget();
    await store('tristack.playground.v1', '{"name":"old.decl","text":"1"}');
    await tab.reload();
    await append(tab, '2');
    await tab.reload();
    assert.deepEqual(await kept(tab), { 'old.decl': '12' });
    await tab.forget();
    await store('tristack.playground.v2.1-2', VERSION_2);
    await tab.reload();
    const menus = await Promise.all(['#notation', '[name=passing]'].map((it) => tab.value(it)));
    assert.deepEqual([await tab.program(), ...menus], ['println 1 + 2', 'brace', 'need']);
  }));

test('when the storage is full the page says so, and the text is still to be had', () =>
  withPlayground(async (tab) => {
    await tab.page.evaluate(() => {
      for (let size = 2 ** 22, n = 0; size >= 1; n++) {
        try {
          localStorage.setItem(`filler ${n}`, 'x'.repeat(size));
        } catch {
          size /= 2;
        }
      }
    });
    await tab.click('#new');
    await tab.type('6 * 7');
    assert.match(await tab.text('#unsaved:not([hidden])'), /storage is full/);
    await tab.choose('#examples', 'gcd.decl');
    await tab.click('#show-programs');
    assert.match(await tab.text('#kept small'), /not kept/);
    await tab.click('#kept .name');
    await tab.click('#copy-unsaved');
    assert.equal(await tab.value('#problem[open] textarea'), '6 * 7');
    await tab.click('#problem .close');
    await tab.forget();
    await append(tab, '0');
    assert.deepEqual(await kept(tab), { 'program.ml': '6 * 70' });
    assert.equal(await tab.isShown('#unsaved'), false);
  }));

test('a Windows file opens and saves line for line', () =>
  withPlayground(async (tab) => {
    const text = 'decl x = 2 in\r\n  x + 1\r\nend';
    await openFile(tab, 'windows.decl', text);
    assert.equal(await tab.program(), text.replaceAll('\r', ''));
    assert.equal(await tab.download('#save', 'windows.decl'), text);
    await append(tab, ' ');
    await tab.reload();
    assert.equal(await tab.download('#save', 'windows.decl'), `${text} `);
  }));

test('a file that is dropped on the editor opens, and leaves the program that was there', () =>
  withPlayground(async (tab) => {
    await tab.click('#new');
    await tab.type('6 * 7');
    await tab.page.$eval('.cm-content', (editor) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File(['1 + 2'], 'dropped.decl'));
      editor.dispatchEvent(
        new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }),
      );
    });
    await tab.untilText('#program-name', /dropped/);
    assert.deepEqual([await tab.program(), await kept(tab)], ['1 + 2', { 'program.ml': '6 * 7' }]);
  }));
