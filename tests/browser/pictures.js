// `node pictures.js` makes the manual's pictures, with pngquant. `node pictures.js FOLDER` writes
// each example there at three sizes, to be looked at.

import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { examples } from '../../playground/examples.js';
import { launch } from './browsers.js';
import { linkTo } from './link.js';
import { BINARY, PLAYGROUND, ROOT } from './paths.js';
import { SIZES, Tab } from './tab.js';

const IN_THE_MANUAL = { width: 1280, height: 760 };

const scratch = mkdtempSync(join(tmpdir(), 'tristack-'));
const browser = await launch(process.env.TEST_BROWSER, scratch);
const tab = await Tab.in(browser, scratch);
try {
  await (process.argv[2] ? everyExample(process.argv[2]) : theManual());
} finally {
  await browser.close();
  rmSync(scratch, { recursive: true });
}

async function theManual() {
  await openExample('scopes.ml', { runs: 2, scope2: 'dynamic' }, IN_THE_MANUAL);
  await tab.press('d');
  await tab.idle();
  await saveSmall('docs/playground.png');
  const page = join(scratch, 'factorial.html');
  execFileSync(BINARY, ['trace', '-o', page, 'examples/factorial.ml'], { cwd: ROOT });
  await tab.open(`${pathToFileURL(page)}#step=40`, IN_THE_MANUAL);
  await saveSmall('docs/stepper.png');
}

async function saveSmall(path) {
  const input = await tab.page.screenshot();
  writeFileSync(join(ROOT, path), execFileSync('pngquant', ['--nofs', '128', '-'], { input }));
}

async function everyExample(folder) {
  mkdirSync(folder, { recursive: true });
  for (const name of Object.keys(examples())) {
    await openExample(name, {}, SIZES.laptop);
    const last = await tab.page.$eval('#slider', (slider) => Number(slider.max));
    await tab.jump(Math.round(0.6 * last));
    for (const [sizeName, size] of Object.entries(SIZES)) {
      await tab.page.setViewport(size);
      await tab.page.evaluate(() => new Promise((drawn) => setTimeout(drawn, 200)));
      await tab.page.screenshot({ path: join(folder, `${name}-${sizeName}.png`), fullPage: true });
    }
  }
}

async function openExample(name, fields, size) {
  await tab.open(pathToFileURL(PLAYGROUND) + linkTo(examples()[name], { name, ...fields }), size);
  await tab.idle();
}
