// Starts the page that `tristack trace` writes, which holds the program and a record of each phrase.

import { writeFragment } from '../address.js';
import { connectControls, listPhrases } from '../controls.js';
import { part } from '../dom.js';
import { unpacked } from '../run/record.js';
import { Run } from '../run/run.js';
import { wholeTape } from '../run/tape.js';
import { Stepper, within } from '../stepper.js';
import { semantics } from '../words.js';
import { SourceView } from './source.js';

/** @import {Failure, PhraseRecord, Span} from '../run/record.js' */
/** @import {Notation} from '../tokens.js' */

/** @type {{name: string, text: string, notation: Notation, titles: string[], first: number}} */
const program = JSON.parse(part('script.program').textContent ?? '');
const packedRecords = [...document.querySelectorAll('script.phrase')];
/** A phrase that only declares types has no record. */
const titles = packedRecords.map((it, at) => (it.textContent ? (program.titles[at] ?? '') : null));
/** A run may have ended before the phrase that the page was meant to open at. */
const firstPhrase = titles.findLastIndex((title, at) => title !== null && at <= program.first);
/** The phrase that is shown, and the one that was last asked for. */
let [shownPhrase, wantedPhrase] = [-1, -1];

const source = new SourceView(program.text, program.notation, runToConstruct);
const stepper = new Stepper({
  highlight: (current, failed) => source.show(current, failed),
  reveal: (span) => source.goTo(span),
  onStep: writeAddress,
});
document.title = `${program.name} · tristack`;
part('h1').textContent = program.name;
connectControls(stepper, (phrase) => openPhrase(phrase, 0), {
  ']': () => source.pointAtNext(1),
  '[': () => source.pointAtNext(-1),
  enter: (shift) => source.pointed && runToConstruct(source.pointed, shift),
});
addEventListener('hashchange', followAddress);
followAddress();

/** @param {number} step */
function writeAddress(step) {
  const phrase = shownPhrase === firstPhrase ? '' : `phrase=${shownPhrase + 1}&`;
  writeFragment(`${phrase}step=${step}${stepper.tabs.chosen === 'calls' ? '&tab=calls' : ''}`);
}

/** The address ends in `#step=12` or `#phrase=2&step=12`. */
function followAddress() {
  const fields = new URLSearchParams(location.hash.slice(1));
  const number = (/** @type {string} */ name) => parseInt(fields.get(name) ?? '', 10);
  const phrase = fields.has('phrase') ? within(number('phrase') - 1, 0, titles.length - 1) : -1;
  stepper.tabs.choose(fields.get('tab'));
  openPhrase(typeof titles[phrase] === 'string' ? phrase : firstPhrase, number('step') || 0);
}

/**
 * @param {number} phrase
 * @param {number} step
 */
async function openPhrase(phrase, step) {
  wantedPhrase = phrase;
  listPhrases(titles, phrase);
  if (phrase === shownPhrase) return stepper.jump(step);
  stepper.close(step);
  shownPhrase = -1;
  /** @type {PhraseRecord | Failure} A phrase that is refused has only the reason. */
  const record = await unpacked(packedRecords[phrase].textContent ?? '').json();
  if (phrase !== wantedPhrase) return;
  shownPhrase = phrase;
  if ('message' in record) {
    source.load(null);
    stepper.open([record]);
    source.show(null, record.span);
    return writeAddress(0);
  }
  const run = new Run(record);
  source.load(run);
  part('#semantics').textContent = semantics(record.rules);
  stepper.open([wholeTape(run)]);
}

/**
 * @param {Span} span
 * @param {boolean} backward
 */
function runToConstruct(span, backward) {
  stepper.seek({ kind: 'construct', span }, backward ? -1 : 1, 'step that begins this construct');
}
