// Ties the buttons and the keys to the stepper.

import { connectDividers } from './dividers.js';
import { find, part } from './dom.js';
import { toggleLargeDiagram } from './panels/diagram.js';
import { applyTheme, switchTheme } from './preferences.js';
import { goalOut, goalOver } from './run/moves.js';

/** @import {Stepper} from './stepper.js' */

/** @typedef {Record<string, (shift: boolean) => unknown>} Keys By the key's name in lower case. */

/**
 * @param {Stepper} stepper
 * @param {(phrase: number) => void} onPhrase
 * @param {Keys} ownKeys Those of the page around the stepper.
 */
export function connectControls(stepper, onPhrase, ownKeys) {
  part('#not-started').remove();
  applyTheme();
  connectDividers();
  // A sandbox may forbid the forms that would close a dialog without a script.
  for (const dialog of document.querySelectorAll('dialog')) {
    part('.close', dialog).addEventListener('click', () => dialog.close());
  }
  const buttons = buttonsOf(stepper);
  for (const [id, action] of Object.entries(buttons))
    part(`#${id}`).addEventListener('click', action);
  const phrases = find('#phrase', HTMLSelectElement);
  phrases.addEventListener('change', () => onPhrase(Number(phrases.value)));
  const stride = () => Math.ceil((stepper.last - stepper.first) / 20);
  const diagrams = stepper.views.map((view) => view.diagram);
  /** @type {Keys} */
  const keys = {
    arrowright: (shift) => (shift ? stepper.jump(stepper.step + stride()) : buttons.forward()),
    arrowleft: (shift) => (shift ? stepper.jump(stepper.step - stride(), -1) : buttons.back()),
    pagedown: buttons.forward,
    pageup: buttons.back,
    home: buttons.first,
    end: buttons.last,
    o: buttons.over,
    u: buttons.out,
    c: (shift) => buttons[shift ? 'previous-call' : 'next-call'](),
    e: buttons['next-environment'],
    ' ': buttons.play,
    '+': () => chooseNext('#speed', 1),
    '=': () => chooseNext('#speed', 1),
    '-': () => chooseNext('#speed', -1),
    s: () => stepper.timeline.askForStep(),
    n: () => chooseNext('#phrase', 1),
    p: () => chooseNext('#phrase', -1),
    z: (shift) => diagrams.forEach((diagram) => diagram.zoom(shift ? -1 : 1)),
    f: () => diagrams.forEach((diagram) => diagram.fit()),
    w: toggleLargeDiagram,
    g: () => diagrams.forEach((diagram) => diagram.toggleUnreachable()),
    a: (shift) => diagrams[0].lightNextArrow(shift ? -1 : 1),
    v: () => stepper.tabs.choose(stepper.tabs.chosen === 'calls' ? 'diagram' : 'calls'),
    q: () => part('#quiz-switch').click(),
    l: buttons['show-legend'],
    t: buttons.theme,
    '?': buttons['show-keys'],
    ...ownKeys,
  };
  addEventListener('keydown', (event) => onKey(event, keys));
  // A control that was used with the mouse, or filled in, hands the keys back to the page.
  addEventListener(
    'click',
    (event) => event.detail > 0 && release('button, summary, [type=checkbox], .diagram'),
  );
  addEventListener('change', () => release('select, [type=number]'));
}

/**
 * Fills the menu of phrases, which is shown only if there are several.
 * @param {(string | null)[]} titles A phrase without one has no steps, and is left out.
 * @param {number} chosen
 */
export function listPhrases(titles, chosen) {
  const menu = find('#phrase', HTMLSelectElement);
  const options = titles.flatMap((title, at) => {
    if (title === null) return [];
    return new Option(
      title ? `${at + 1}: ${title}` : `phrase ${at + 1} of ${titles.length}`,
      `${at}`,
    );
  });
  menu.hidden = options.length < 2;
  menu.replaceChildren(...options);
  menu.value = String(chosen);
}

/**
 * @param {Stepper} stepper
 * @returns {Record<string, () => unknown>} By the button's id.
 */
function buttonsOf(stepper) {
  return {
    first: () => stepper.jump(stepper.first),
    back: () => stepper.stepOnce(-1),
    forward: () => stepper.stepOnce(1),
    last: () => stepper.jump(Infinity),
    over: () => stepper.leader && stepper.seek(goalOver(stepper.leader.after), 1, ''),
    out: () => {
      const state = stepper.leader?.after;
      if (state) stepper.seek(goalOut(state, stepper.tabs.chosen === 'calls'), 1, '');
    },
    'previous-call': () => stepper.seek({ kind: 'call' }, -1, 'call'),
    'next-call': () => stepper.seek({ kind: 'call' }, 1, 'call'),
    'next-environment': () => stepper.seek({ kind: 'environment' }, 1, 'change of environment'),
    play: () => stepper.player.playOrPause(),
    theme: switchTheme,
    'show-legend': () => find('#legend', HTMLDialogElement).showModal(),
    'show-keys': () => find('#keys', HTMLDialogElement).showModal(),
  };
}

/**
 * @param {KeyboardEvent} event
 * @param {Keys} keys
 */
function onKey(event, keys) {
  const key = event.key.toLowerCase();
  // Some keyboards need AltGr or Option for brackets.
  const isShortcut = event.metaKey || ((event.ctrlKey || event.altKey) && !'[]'.includes(key));
  if (isShortcut || document.querySelector('dialog[open]')) return;
  if (key === 'escape') return release('*');
  if (event.target instanceof Element && needsKey(event.target, key)) return;
  release('#step');
  if (!Object.hasOwn(keys, key)) return;
  event.preventDefault();
  keys[key](event.shiftKey);
}

/**
 * Whether the element that has the focus does something of its own with this key.
 * @param {Element} target
 * @param {string} key
 */
function needsKey(target, key) {
  if (target.matches('select, textarea, [type=text], [contenteditable]')) return true;
  if (target.matches('#step')) return !/^[a-z ?]$/.test(key);
  if (target.matches('.diagram') && /^arrow(left|right)$/.test(key)) {
    return target.scrollWidth > target.clientWidth;
  }
  return (key === ' ' || key === 'enter') && target.matches('button, summary, [type=checkbox]');
}

/** @param {string} selector */
function release(selector) {
  const control = document.activeElement;
  if (control instanceof HTMLElement && control.matches(selector)) control.blur();
}

/**
 * @param {string} selector
 * @param {1 | -1} direction
 */
function chooseNext(selector, direction) {
  const menu = find(selector, HTMLSelectElement);
  const choice = menu.options.item(menu.selectedIndex + direction);
  if (!choice) return;
  choice.selected = true;
  menu.dispatchEvent(new Event('change'));
}
