// The dialog that says what has gone wrong, and may offer a text to copy.

import { find, part, withCode } from '../../src/trace/stepper/dom.js';

/**
 * @param {string} title
 * @param {string} message
 */
export function showProblem(title, message) {
  part('#problem-title').textContent = title;
  part('#problem p').replaceChildren(...withCode(message));
  part('#problem textarea').hidden = true;
  const dialog = find('#problem', HTMLDialogElement);
  if (!dialog.open) dialog.showModal();
}

/**
 * @param {string} title
 * @param {string} message
 * @param {string} text It is selected, so that the keys can copy it.
 */
export function offerText(title, message, text) {
  showProblem(title, message);
  const field = find('#problem textarea', HTMLTextAreaElement);
  Object.assign(field, { hidden: false, value: text });
  field.focus();
  field.select();
}
