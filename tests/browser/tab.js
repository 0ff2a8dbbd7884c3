// What a person does with either page, and what they see.

import assert from 'node:assert/strict';
import { existsSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import axe from 'axe-core';

export const SIZES = {
  phone: { width: 390, height: 780 },
  laptop: { width: 1366, height: 768 },
  projector: { width: 1920, height: 1080 },
};

/** Only a failing test waits this long. */
const PATIENCE_MS = Number(process.env.PATIENCE_MS ?? 120_000);

export class Tab {
  /** Console messages, uncaught errors, and requests for anything but the page itself. */
  problems = [];
  #address = '';
  #downloads;

  static async in(browser, downloads) {
    const tab = new Tab();
    const page = (tab.page = await browser.newPage());
    tab.#downloads = downloads;
    page.setDefaultTimeout(PATIENCE_MS);
    page.on('console', (message) => tab.problems.push(message.text()));
    page.on('pageerror', (error) => tab.problems.push(error.stack ?? String(error)));
    // The playground asks before it is left with an edit that it could not keep.
    page.on('dialog', (dialog) => dialog.accept().catch(() => {}));
    page.on('request', (request) => {
      const url = request.url().split('#')[0];
      if (url !== tab.#address && !/^(blob|data|about):/.test(url)) {
        tab.problems.push(`request for ${url}`);
      }
    });
    // The page's own policy stops a request before the browser reports it.
    await page.evaluateOnNewDocument(() => {
      addEventListener('securitypolicyviolation', ({ blockedURI }) => {
        console.error(`blocked request for ${blockedURI}`);
      });
    });
    return tab;
  }

  async open(url, size = SIZES.laptop) {
    await this.page.goto('about:blank');
    this.#address = url.split('#')[0];
    await this.page.setViewport(size);
    await this.page.mouse.move(0, 0);
    await this.page.goto(url);
    await this.settle();
  }

  /** Empties the page's storage, if it has any. */
  forget() {
    return this.page.evaluate(() => {
      try {
        for (const storage of [localStorage, sessionStorage]) storage.clear();
      } catch {
        // A sandbox has none.
      }
    });
  }

  async reload() {
    await this.page.reload();
    await this.settle();
  }

  /** Changes the fragment alone, as pasting a link into an open page does. */
  async follow(fragment) {
    await this.page.evaluate((fragment) => {
      document.querySelector('main').ariaBusy = 'true';
      location.hash = fragment;
    }, fragment);
    await this.settle();
  }

  /** Waits until the page shows the step that was last asked for. */
  settle() {
    return this.until(() => document.querySelector('main').ariaBusy === 'false');
  }

  /** Waits until the playground has also counted the whole run. */
  idle() {
    return this.until(() => !document.querySelector('[aria-busy=true], [data-busy=true]'));
  }

  until(condition, ...args) {
    return this.page.waitForFunction(condition, { polling: 10 }, ...args);
  }

  untilText(selector, pattern) {
    const matches = (selector, source) =>
      new RegExp(source).test(document.querySelector(selector)?.textContent ?? '');
    return this.until(matches, selector, pattern.source);
  }

  texts(selector) {
    const textsOf = (selector) =>
      [...document.querySelectorAll(selector)].map((element) => element.textContent);
    return this.page.evaluate(textsOf, selector);
  }

  async text(selector) {
    return (await this.texts(selector)).join('');
  }

  async isShown(selector) {
    const isShown = (selector) => !!document.querySelector(selector)?.checkVisibility();
    return this.page.evaluate(isShown, selector);
  }

  value(selector) {
    return this.page.$eval(selector, (control) => control.value);
  }

  async count(selector) {
    return (await this.texts(selector)).length;
  }

  /**
   * Where the first match of each selector is. All are found and measured in one go, since a change
   * of layout has the diagram drawn again, and an element that was found earlier may be gone.
   */
  async boxes(...selectors) {
    const boxesOf = (selectors) =>
      selectors.map((it) => document.querySelector(it)?.getBoundingClientRect().toJSON());
    const boxes = await this.page.evaluate(boxesOf, selectors);
    for (const [at, box] of boxes.entries()) {
      assert.ok(box?.width > 0 && box.height > 0, `${selectors[at]} is not shown`);
    }
    return boxes;
  }

  step() {
    return this.page.evaluate(() => Number(document.querySelector('#slider').value));
  }

  fragment() {
    return this.page.evaluate(() => location.hash);
  }

  /** Presses the keys, such as `o` or `Shift+C`, and gives the step that they lead to. */
  async press(...chords) {
    for (const keys of chords.map((chord) => chord.split(/\+(?=.)/))) {
      for (const key of keys) await this.page.keyboard.down(key);
      for (const key of keys.reverse()) await this.page.keyboard.up(key);
      await this.settle();
    }
    return this.step();
  }

  /** Clicks the last match, or the last that has this text, and gives the step that it leads to. */
  async click(selector, text) {
    const find = (selector, text) =>
      [...document.querySelectorAll(selector)].findLast((it) => !text || it.textContent === text);
    const element = (await this.page.evaluateHandle(find, selector, text)).asElement();
    assert.ok(element, `there is no ${selector} ${text ?? ''}`);
    // Otherwise Firefox takes two clicks in one place for a double click.
    await this.page.mouse.move(0, 0);
    await element.click();
    await this.settle();
    return this.step();
  }

  async choose(selector, value) {
    await this.page.select(selector, value);
    await this.settle();
  }

  async jump(step) {
    await this.page.evaluate((step) => {
      const slider = document.querySelector('#slider');
      slider.value = step;
      slider.dispatchEvent(new Event('input'));
    }, step);
    await this.settle();
  }

  /** Types over all the text in the playground's editor, and leaves the editor. */
  async type(program) {
    await this.page.click('.cm-content');
    await this.press('Control+a');
    await this.page.keyboard.type(program);
    await this.press('Escape');
  }

  async program() {
    return (await this.texts('.cm-line')).join('\n');
  }

  /** Clicks a button, and gives the text of the file that it saves under this name. */
  async download(selector, name) {
    const file = join(this.#downloads, name);
    await this.click(selector);
    for (let waited = 0; !existsSync(file) || statSync(file).size === 0; waited += 20) {
      assert.ok(waited < PATIENCE_MS, `${name} was not saved`);
      await sleep(20);
    }
    const text = readFileSync(file, 'utf8');
    rmSync(file);
    return text;
  }

  /** Adds what axe-core finds in the page as it now is to the problems. */
  async audit() {
    if (!(await this.page.evaluate(() => 'axe' in window))) await this.page.evaluate(axe.source);
    const run = async () => {
      const { violations } = await window.axe.run({ resultTypes: ['violations'] });
      return violations.flatMap(({ id, nodes }) =>
        nodes.map(({ target, failureSummary }) => `${id} at ${target}: ${failureSummary}`),
      );
    };
    this.problems.push(...(await this.page.evaluate(run)));
  }
}
