// Starts the stepper, and ties its buttons and keys to it.

import { readAddress } from './address.js';
import { find } from './dom.js';
import { stepOut, stepOver } from './moves.js';
import { phraseCount, program } from './record.js';
import { Stepper } from './stepper.js';

const phraseMenu = find('phrase', HTMLSelectElement);
const speedMenu = find('speed', HTMLSelectElement);
const keysDialog = find('keys', HTMLDialogElement);

document.title = `${program.name} · tristack`;
find('name', HTMLElement).textContent = program.name;
phraseMenu.hidden = phraseCount === 1;
for (let n = 1; n <= phraseCount; n++)
  phraseMenu.append(new Option(`phrase ${n} of ${phraseCount}`));

const stepper = new Stepper(readAddress());

/** @type {Record<string, () => void>} By the button's id. */
const BUTTONS = {
  first: () => stepper.jump(stepper.run.first),
  back: () => stepper.jump(stepper.step - 1),
  forward: () => stepper.jump(stepper.step + 1),
  over: () => stepper.jump(stepOver(stepper.run, stepper.step)),
  out: () => stepper.jump(stepOut(stepper.run, stepper.step)),
  last: () => stepper.jump(stepper.run.last),
  play: () => stepper.playOrPause(),
  theme: switchTheme,
  help: () => keysDialog.showModal(),
};

/** @type {Record<string, (shift: boolean) => void>} By the key's name in lower case. */
const KEYS = {
  arrowright: (shift) => stepper.jump(stepper.step + stride(shift)),
  arrowleft: (shift) => stepper.jump(stepper.step - stride(shift)),
  pagedown: BUTTONS.forward,
  pageup: BUTTONS.back,
  home: BUTTONS.first,
  end: BUTTONS.last,
  o: BUTTONS.over,
  u: BUTTONS.out,
  ' ': BUTTONS.play,
  '+': () => changeSpeed(1),
  '=': () => changeSpeed(1),
  '-': () => changeSpeed(-1),
  ']': () => stepper.source.pointAtNext(1),
  '[': () => stepper.source.pointAtNext(-1),
  enter: (shift) => stepper.source.pointed && stepper.runTo(stepper.source.pointed, shift),
  s: () => stepper.timeline.askForStep(),
  n: () => changePhrase(stepper.phrase + 1),
  p: () => changePhrase(stepper.phrase - 1),
  g: () => find('unreachable', HTMLElement).click(),
  t: BUTTONS.theme,
  '?': BUTTONS.help,
};

for (const [id, action] of Object.entries(BUTTONS))
  find(id, HTMLElement).addEventListener('click', action);
phraseMenu.addEventListener('change', () => changePhrase(phraseMenu.selectedIndex));
addEventListener('hashchange', () => stepper.open(readAddress()));
addEventListener('keydown', onKey);

// A control that was used with the mouse, or filled in, hands the keys back to the page.
addEventListener('click', (event) => event.detail > 0 && release('button, [type=checkbox]'));
addEventListener('change', () => release('select, [type=number]'));

/** @param {KeyboardEvent} event */
function onKey(event) {
  const key = event.key.toLowerCase();
  // Some keyboards need AltGr or Option for brackets.
  const isShortcut = event.metaKey || ((event.ctrlKey || event.altKey) && !'[]'.includes(key));
  const owners =
    key === ' ' || key === 'enter'
      ? 'button, [type=checkbox], select, [type=number]'
      : 'select, [type=number]';
  if (
    isShortcut ||
    keysDialog.open ||
    !Object.hasOwn(KEYS, key) ||
    document.activeElement?.matches(owners)
  )
    return;
  event.preventDefault();
  KEYS[key](event.shiftKey);
}

/** @param {string} selector */
function release(selector) {
  const control = document.activeElement;
  if (control instanceof HTMLElement && control.matches(selector)) control.blur();
}

/** @param {boolean} isLong */
function stride(isLong) {
  return isLong ? Math.ceil((stepper.run.last - stepper.run.first) / 20) : 1;
}

/** @param {number} phrase */
function changePhrase(phrase) {
  if (phrase >= 0 && phrase < phraseCount) stepper.open({ phrase, step: 0 });
}

/** @param {1 | -1} direction */
function changeSpeed(direction) {
  const choice = speedMenu.options.item(speedMenu.selectedIndex + direction);
  if (choice) choice.selected = true;
}

function switchTheme() {
  const { style } = document.documentElement;
  const isDark = style.colorScheme
    ? style.colorScheme === 'dark'
    : matchMedia('(prefers-color-scheme: dark)').matches;
  style.colorScheme = isDark ? 'light' : 'dark';
}
