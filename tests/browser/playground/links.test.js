// What a link holds, and what a bad one does.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { linkTo } from '../link.js';
import { sum, withPlayground } from '../support.js';

/** Links like this one are in people's slides. It must never be changed. */
const VERSION_1 =
  '#v=1&name=two.decl&passing=name&scope2=dynamic&order2=right&tail-calls2=reuse&runs=2&phrase=2&step=9&program=eJwzsLZW0EgrzVOoUNC1U6hQ0FaoUEjNS9HUKCjKzCvJyVNQOrxCSRMAzH0LfQ';

const switches = (tab) => tab.page.$$eval('.rules select', (menus) => menus.map((it) => it.value));

test('a link of version 1 opens', () =>
  withPlayground(
    async (tab) => {
      assert.equal(await tab.program(), '0;; (fun x -> x + x end)(println "è")');
      assert.equal(await tab.text('#program-name'), 'two.decl');
      const rules = ['static name notation keep', 'dynamic value right reuse'];
      assert.deepEqual(await switches(tab), rules.join(' ').split(' '));
      assert.equal(await tab.page.$eval('#phrase', (menu) => menu.selectedIndex), 1);
      assert.equal(await tab.step(), 9);
    },
    { fragment: VERSION_1 },
  ));

test('a copied link leads to the same program, switches and step', () =>
  withPlayground(async (tab) => {
    await tab.type('(fun x -> x end)("è")');
    await tab.choose('[name=passing]', 'name');
    await tab.jump(6);
    const seen = async () => [await tab.program(), await switches(tab), await tab.text('.run')];
    const before = await seen();
    await tab.click('#link');
    await tab.until(() => location.hash.includes('program='));
    const link = await tab.page.evaluate(
      () => (localStorage.clear(), sessionStorage.clear(), location.href),
    );
    assert.match(link, /#v=2&.*notation=decl&.*step=6&/);
    await tab.open(link);
    assert.deepEqual(await seen(), before);
  }));

test('a link may lead far into a run, or beyond its end', () =>
  withPlayground(async (tab) => {
    for (const [step, shown] of [
      [200_000, 200_000],
      [1e15, 230_021],
    ]) {
      await tab.follow(linkTo(sum(10_000), { step }));
      await tab.idle();
      assert.equal(await tab.step(), shown);
    }
  }));

test('what arrives in a link stays text', () => {
  const markup = '<b><img src=x onerror=console.error(1)>';
  const program = `decl s = println "${markup}" in {a = s} + x end // </script>${markup}`;
  return withPlayground(
    async (tab) => {
      assert.equal(await tab.program(), program);
      assert.deepEqual(await tab.texts('#program-name, .output'), [markup, markup]);
      await tab.click('.tabs button', 'Derivation');
      await tab.untilText('.derivation', /output: <b><img/);
      assert.equal(await tab.count('main :is(b, img[onerror])'), 0);
      assert.equal((await switches(tab))[0], 'static');
    },
    { fragment: linkTo(program, { name: markup, scope: markup, step: 99 }) },
  );
});

test('a bad link says what is wrong, and the edit is kept', () =>
  withPlayground(async (tab) => {
    await tab.type('6 * 7');
    for (const [fragment, reason] of [
      [linkTo(sum(1)).slice(0, -20), /damaged/],
      ['#v=1&program=%%%', /damaged/],
      [linkTo('1', { v: 3 }), /newer playground/],
      ['#step=3', /no program/],
      [linkTo(' '.repeat(20e6)), /larger than 1 MB/],
    ]) {
      await tab.page.evaluate((fragment) => (location.hash = fragment), fragment);
      await tab.untilText('#problem[open]', reason);
      await tab.click('#problem button');
      assert.equal(await tab.program(), '6 * 7');
    }
  }));
