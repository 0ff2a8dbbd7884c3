// Finding and making elements. Strings only ever become text nodes, so a program cannot add markup.

/**
 * @template {Element} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
export function find(id, type) {
  const element = document.getElementById(id);
  if (!(element instanceof type)) throw new TypeError(`#${id} is no ${type.name}`);
  return element;
}

/**
 * @param {string} tag
 * @param {string} classes
 * @param {...(Node | string)} children
 */
export function make(tag, classes, ...children) {
  const element = document.createElement(tag);
  if (classes) element.className = classes;
  element.append(...children);
  return element;
}

/** The pixels in one `rem`, which grows with the window. */
export function remPixels() {
  return parseFloat(getComputedStyle(document.documentElement).fontSize);
}

/**
 * Scrolls as little as will show the pixels from `top` to `bottom`, or at least their beginning.
 * @param {HTMLElement} pane
 * @param {number} top
 * @param {number} bottom
 */
export function reveal(pane, top, bottom) {
  pane.scrollTop = Math.min(top, Math.max(pane.scrollTop, bottom - pane.clientHeight));
}

/**
 * Calls `draw` whenever another part of `pane` may have come into view.
 * @param {HTMLElement} pane
 * @param {() => void} draw
 */
export function whenViewChanges(pane, draw) {
  pane.addEventListener('scroll', draw);
  new ResizeObserver(() => requestAnimationFrame(draw)).observe(pane);
}

/**
 * Differs whenever another part of `pane` is in view.
 * @param {HTMLElement} pane
 */
export function viewOf(pane) {
  return [pane.scrollTop, pane.clientWidth, pane.clientHeight].join();
}
