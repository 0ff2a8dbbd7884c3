// Writes the fragment of the page's address, no more often than browsers allow.

/** They refuse to change the address more than about a hundred times in half a minute. */
const BURST = 40;
const PAUSE_MS = 500;

let recentWrites = 0;
let knownHash = location.hash;
/** @type {string | null} */
let pendingFragment = null;

/** @param {string} fragment Without its `#`. */
export function writeFragment(fragment) {
  pendingFragment = fragment;
  flushFragment();
}

function flushFragment() {
  // The address may hold a new link, of which the page has yet to hear.
  if (pendingFragment === null || recentWrites >= BURST || location.hash !== knownHash) return;
  if (pendingFragment !== location.hash.slice(1)) {
    recentWrites++;
    try {
      const address = Object.assign(new URL(location.href), { hash: pendingFragment });
      history.replaceState(null, '', address);
    } catch {
      // A page that is written into another may have no address of its own.
    }
  }
  [pendingFragment, knownHash] = [null, location.hash];
}

addEventListener('hashchange', () => ([pendingFragment, knownHash] = [null, location.hash]));
setInterval(() => {
  recentWrites = Math.max(0, recentWrites - 1);
  flushFragment();
}, PAUSE_MS);
