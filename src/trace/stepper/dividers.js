// The two bars between the panels, which the pointer or the arrow keys move.

import { part } from './dom.js';
import { prefer, preference } from './preferences.js';

/** How much of the page the program may take, and how far a key moves a bar, in percent. */
const [LEAST_SHARE, MOST_SHARE, SHARE_OF_A_KEY] = [15, 80, 4];

export function connectDividers() {
  connectDivider('width', 'left', 'clientX', ['ArrowLeft', 'ArrowRight']);
  connectDivider('height', 'top', 'clientY', ['ArrowUp', 'ArrowDown']);
}

/**
 * @param {'width' | 'height'} size Of the program's panel.
 * @param {'left' | 'top'} edge
 * @param {'clientX' | 'clientY'} axis
 * @param {string[]} keys The one that shrinks the panel, and the one that grows it.
 */
function connectDivider(size, edge, axis, keys) {
  const [bar, main, panel] = [part(`#${size}-divider`), part('main'), part('#source-panel')];
  const percent = (/** @type {number} */ pixels) =>
    (100 * pixels) / main.getBoundingClientRect()[size];
  /** @param {number} wanted Zero lets the page choose. */
  const resize = (wanted) => {
    const share = wanted && Math.round(Math.min(Math.max(wanted, LEAST_SHARE), MOST_SHARE));
    main.style.setProperty(`--source-${size}`, share ? `${share}%` : '');
    bar.ariaValueNow = String(share || 50);
    return String(share);
  };
  resize(Number(preference(size)) || 0);
  bar.addEventListener('pointerdown', (event) => {
    event.preventDefault();
    bar.setPointerCapture(event.pointerId);
  });
  bar.addEventListener('pointermove', (event) => {
    if (!bar.hasPointerCapture(event.pointerId)) return;
    prefer(size, resize(percent(event[axis] - panel.getBoundingClientRect()[edge]) || 1));
  });
  bar.addEventListener('dblclick', () => prefer(size, resize(0)));
  bar.addEventListener('keydown', (event) => {
    if (!keys.includes(event.key)) return;
    event.preventDefault();
    event.stopPropagation();
    const change = event.key === keys[0] ? -SHARE_OF_A_KEY : SHARE_OF_A_KEY;
    prefer(size, resize(percent(panel.getBoundingClientRect()[size]) + change));
  });
}
