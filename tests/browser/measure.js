// `node measure.js` times jumps and single steps in the playground, on runs of ten million steps.
// `node measure.js PAGE` does the same on a page that `tristack trace` wrote, and
// `node measure.js FILE.ml` in the playground, on the last phrase of an OCaml file.

import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { examples } from '../../playground/examples.js';
import { launch } from './browsers.js';
import { linkTo } from './link.js';
import { PLAYGROUND } from './paths.js';
import { Tab } from './tab.js';

const PROGRAMS = {
  sum: 'declrec sum = fun n -> if n = 0 then 0 else n + sum(n - 1) in sum(450000)',
  fib: 'declrec fib = fun n -> if n < 2 then n else fib(n - 1) + fib(n - 2) in fib(27)',
  sort: examples()['merge_sort.brace'].replace('size = 5', 'size = 14000'),
};
const JUMPS = 20;
const STEPS = 100;

/** Runs in the page: the milliseconds until a move to this step has been laid out and painted. */
async function timeMove(step) {
  const [slider, main] = ['#slider', 'main'].map((it) => document.querySelector(it));
  await new Promise(requestAnimationFrame);
  const start = performance.now();
  slider.value = step;
  slider.dispatchEvent(new Event('input'));
  do await new Promise((drawn) => setTimeout(drawn));
  while (main.ariaBusy === 'true');
  return performance.now() - start;
}

async function measure(tab, name, url) {
  const start = Date.now();
  await tab.open(url);
  await tab.idle();
  const opening = Date.now() - start;
  const last = await tab.page.$eval('#slider', (slider) => Number(slider.max));
  const jumps = Array.from({ length: JUMPS }, (_, n) => Math.floor(last * (1 - ((n * 0.618) % 1))));
  // The single steps cross the end of one of the playground's windows, late in the run.
  const first = last < 20_000 ? last >> 1 : Math.floor(last / 10_000 - 1) * 10_000 + 250;
  const steps = Array.from({ length: STEPS }, (_, n) => first + n + 1);
  console.log(`${name}: ${last} steps, ready in ${opening} ms`);
  // A jump's work is in a worker. A step's is in the page's own thread.
  console.log(`  a jump: ${await timeMoves(tab, jumps, 'ProcessTime')}`);
  await tab.jump(first - 1000);
  await tab.idle();
  console.log(`  a step: ${await timeMoves(tab, steps, 'ThreadTime')}`);
}

/** Chromium also tells the processor time, which depends less on what else the machine is doing. */
async function timeMoves(tab, steps, metric) {
  const seconds = async () => {
    const { metrics } = (await session?.send('Performance.getMetrics')) ?? { metrics: [] };
    return metrics.find(({ name }) => name === metric)?.value;
  };
  const session = process.env.TEST_BROWSER === 'firefox' ? null : await tab.page.createCDPSession();
  await session?.send('Performance.enable');
  const [elapsed, processor] = [[], []];
  for (const step of steps) {
    const before = await seconds();
    elapsed.push(await tab.page.evaluate(timeMove, step));
    processor.push(1000 * ((await seconds()) - before));
  }
  return `elapsed ${summary(elapsed)}${session ? `; processor ${summary(processor)}` : ''}`;
}

function summary(times) {
  const sorted = times.map(Math.round).sort((a, b) => a - b);
  return `median ${sorted[sorted.length / 2]} ms, at most ${sorted.at(-1)} ms`;
}

const scratch = mkdtempSync(join(tmpdir(), 'tristack-'));
const browser = await launch(process.env.TEST_BROWSER, scratch);
try {
  const [tab, page] = [await Tab.in(browser, scratch), process.argv[2]];
  console.log(await browser.version());
  if (page?.endsWith('.ml')) {
    const link = linkTo(readFileSync(page), { v: 2, notation: 'ocaml' });
    await measure(tab, page, pathToFileURL(PLAYGROUND) + link);
  } else if (page) await measure(tab, page, pathToFileURL(page).href);
  for (const [name, program] of page ? [] : Object.entries(PROGRAMS)) {
    await measure(tab, name, pathToFileURL(PLAYGROUND) + linkTo(program));
  }
} finally {
  await browser.close();
  rmSync(scratch, { recursive: true });
}
