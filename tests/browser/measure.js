// `node measure.js PAGE` times the opening of a stepper page, and jumps all over its run.

import { pathToFileURL } from 'node:url';
import { launch } from './chromium.js';

const JUMPS = 100;

/** Runs in the page: the milliseconds until a jump to this fraction of the run has been drawn. */
async function timeJump(fraction) {
  const slider = document.getElementById('slider');
  await new Promise(requestAnimationFrame);
  const start = performance.now();
  slider.value = Number(slider.min) + Math.round(fraction * (slider.max - slider.min));
  slider.dispatchEvent(new Event('input'));
  await new Promise((drawn) => setTimeout(drawn));
  return performance.now() - start;
}

/** The milliseconds of processor time that the page's thread has had. */
async function processorTime(session) {
  const { metrics } = await session.send('Performance.getMetrics');
  return metrics.find(({ name }) => name === 'TaskDuration').value * 1000;
}

const browser = await launch();
const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
const start = Date.now();
await page.goto(pathToFileURL(process.argv[2]).href);
console.log(`opens in ${Date.now() - start} ms`);

const session = await page.context().newCDPSession(page);
await session.send('Performance.enable', { timeDomain: 'threadTicks' });
const times = { elapsed: [], processor: [] };
for (let jump = 1; jump <= JUMPS; jump++) {
  const before = await processorTime(session);
  times.elapsed.push(await page.evaluate(timeJump, (jump * 0.618) % 1));
  times.processor.push((await processorTime(session)) - before);
}
for (const [kind, all] of Object.entries(times)) {
  const sorted = all.map(Math.round).sort((a, b) => a - b);
  console.log(
    `${kind} time of a jump: median ${sorted[JUMPS / 2]} ms, at most ${sorted.at(-1)} ms`,
  );
}
await browser.close();
