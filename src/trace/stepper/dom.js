// Finding and making elements. Strings only ever become text nodes, so a program cannot add markup.

/**
 * @template {Element} T
 * @param {string} selector
 * @param {new () => T} type
 * @param {ParentNode} within
 * @returns {T}
 */
export function find(selector, type, within = document) {
  const element = within.querySelector(selector);
  if (!(element instanceof type)) throw new TypeError(`${selector} is no ${type.name}`);
  return element;
}

/**
 * @param {string} selector
 * @param {ParentNode} within
 */
export function part(selector, within = document) {
  return find(selector, HTMLElement, within);
}

/**
 * A copy of the element in a `<template>`.
 * @param {string} selector
 */
export function instantiate(selector) {
  return document.importNode(part('*', find(selector, HTMLTemplateElement).content), true);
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

/**
 * @template {keyof SVGElementTagNameMap} K
 * @param {K} tag
 * @param {Record<string, string | number>} attributes
 * @param {...(Node | string)} children
 */
export function makeSvg(tag, attributes, ...children) {
  const element = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, `${value}`);
  element.append(...children);
  return element;
}

/**
 * @param {string} text
 * @param {() => void} action
 */
export function button(text, action) {
  const element = make('button', '', text);
  element.addEventListener('click', action);
  return element;
}

/** The pixels in one `rem`, which grows with the window. */
export function remPixels() {
  return parseFloat(getComputedStyle(document.documentElement).fontSize);
}

/**
 * The scroll position nearest to `position` that shows from `from` to `to`, or at least `from`.
 * @param {number} position
 * @param {number} room
 * @param {number} from
 * @param {number} to
 */
export function revealing(position, room, from, to) {
  return Math.min(from, Math.max(position, to - room));
}

/**
 * A message, in which backquotes surround code.
 * @param {string} message
 */
export function withCode(message) {
  return message.split(/`([^`]+)`/).map((text, at) => (at % 2 ? make('code', '', text) : text));
}

/** Whether the page is inside another or in a sandbox, where saving a file may fail in silence. */
export function isConfined() {
  return top !== self || (origin === 'null' && location.protocol !== 'file:');
}

/**
 * Offers a file to be saved.
 * @param {string} name
 * @param {string} type
 * @param {string} text
 */
export function download(name, type, text) {
  const href = URL.createObjectURL(new Blob([text], { type }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

let noticeTimer = 0;

/**
 * Says something for a few seconds, above the buttons.
 * @param {string} text
 */
export function notify(text) {
  part('#notice').replaceChildren(...withCode(text));
  clearTimeout(noticeTimer);
  noticeTimer = setTimeout(() => part('#notice').replaceChildren(), 3000 + 60 * text.length);
}
