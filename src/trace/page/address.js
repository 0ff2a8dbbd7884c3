// Keeps the phrase and the step in the URL's fragment, as `#step=12` or `#phrase=2&step=12`.

/** Browsers refuse to change the address more than about a hundred times in half a minute. */
const BURST = 40;
const PAUSE_MS = 500;

let recentWrites = 0;
let pendingFragment = '';

/** The phrase counts from 0. Either is `NaN` if the fragment has no number for it. */
export function readAddress() {
  const fields = new URLSearchParams(location.hash.slice(1));
  const number = (/** @type {string} */ name) => parseInt(fields.get(name) ?? '', 10);
  pendingFragment = '';
  return { phrase: number('phrase') - 1, step: number('step') };
}

/**
 * @param {number} phrase
 * @param {number} step
 */
export function writeAddress(phrase, step) {
  pendingFragment = phrase > 0 ? `#phrase=${phrase + 1}&step=${step}` : `#step=${step}`;
  flushAddress();
}

function flushAddress() {
  if (!pendingFragment || recentWrites >= BURST) return;
  recentWrites++;
  history.replaceState(null, '', pendingFragment);
  pendingFragment = '';
}

setInterval(() => {
  recentWrites = Math.max(0, recentWrites - 1);
  flushAddress();
}, PAUSE_MS);
