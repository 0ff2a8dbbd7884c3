// The editor: colours, matching brackets, underlined errors, and the construct of the current step.

import { defaultKeymap, history, historyKeymap, indentWithTab } from '@codemirror/commands';
import {
  HighlightStyle,
  StreamLanguage,
  bracketMatching,
  syntaxHighlighting,
} from '@codemirror/language';
import { lintGutter, setDiagnostics } from '@codemirror/lint';
import {
  Annotation,
  Compartment,
  EditorState,
  StateEffect,
  StateField,
  Transaction,
} from '@codemirror/state';
import { Decoration, EditorView, keymap, lineNumbers } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import { make, revealing, withCode } from '../../src/trace/stepper/dom.js';
import { TOKEN, classify } from '../../src/trace/stepper/tokens.js';

/** @import {DecorationSet} from '@codemirror/view' */
/** @import {Failure, Span} from '../../src/trace/stepper/run/record.js' */
/** @import {Notation} from '../../src/trace/stepper/tokens.js' */
/** @import {Phrase} from './reading.js' */

/** @typedef {Failure & {severity: 'error' | 'warning'}} Problem */

const TAGS = {
  comment: tags.comment,
  keyword: tags.keyword,
  literal: tags.literal,
  label: tags.labelName,
};
const NEXT_TOKEN = new RegExp(`^(?:${TOKEN.source})`, 'u');

/** Marks a change that the page has made, and not the user. */
const byThePage = Annotation.define();

/** @type {import('@codemirror/state').StateEffectType<DecorationSet>} */
const setMarks = StateEffect.define();
const marks = StateField.define({
  create: () => Decoration.none,
  update: (old, { effects, docChanged }) =>
    effects.find((effect) => effect.is(setMarks))?.value ?? (docChanged ? Decoration.none : old),
  provide: (field) => EditorView.decorations.from(field),
});

/** @type {import('@codemirror/state').StateEffectType<DecorationSet>} */
const setTypes = StateEffect.define();
/** They move with the text until new ones come, so that they do not flicker as one types. */
const types = StateField.define({
  create: () => Decoration.none,
  update: (old, { effects, changes }) =>
    effects.find((effect) => effect.is(setTypes))?.value ?? old.map(changes),
  provide: (field) => EditorView.decorations.from(field),
});

export class Editor {
  /** @type {EditorView} */
  #view;
  #extensions;
  #language = new Compartment();
  /** @type {Notation | undefined} */
  #notation;

  /**
   * @param {HTMLElement} parent
   * @param {{onEdit: () => void, onRun: () => void}} listeners
   */
  constructor(parent, { onEdit, onRun }) {
    const ownKeys = [
      { key: 'Mod-Enter', run: () => (onRun(), true) },
      { key: 'Escape', run: () => (this.#view.contentDOM.blur(), true) },
    ];
    const styles = Object.entries(TAGS).map(([name, tag]) => ({ tag, class: `token-${name}` }));
    this.#extensions = [
      lintGutter(),
      lineNumbers(),
      history(),
      bracketMatching(),
      marks,
      types,
      this.#language.of([]),
      syntaxHighlighting(HighlightStyle.define(styles)),
      keymap.of([...ownKeys, indentWithTab, ...defaultKeymap, ...historyKeymap]),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ 'aria-label': 'Program', tabindex: '0' }),
      EditorView.updateListener.of(({ transactions }) => {
        if (transactions.some((it) => it.docChanged && !it.annotation(byThePage))) onEdit();
      }),
    ];
    this.#view = new EditorView({ parent, extensions: this.#extensions });
  }

  get text() {
    return this.#view.state.doc.toString();
  }

  /**
   * Holds another program. Undo stops there, and never brings one program's text into another.
   * @param {string} doc
   */
  load(doc) {
    this.#notation = undefined;
    this.#view.setState(EditorState.create({ doc, extensions: this.#extensions }));
  }

  focus() {
    this.#view.focus();
  }

  /** @param {Span} span */
  goTo(span) {
    const { from } = this.#range(span);
    const effects = EditorView.scrollIntoView(from, { y: 'center' });
    this.#view.dispatch({ selection: { anchor: from }, effects });
    this.focus();
  }

  /**
   * Changes only the part that differs, so that the cursor stays.
   * @param {string} text
   */
  repair(text) {
    const old = this.text;
    if (text === old) return;
    let from = 0;
    while (from < old.length && old[from] === text[from]) from++;
    let kept = 0;
    const most = Math.min(old.length, text.length) - from;
    while (kept < most && old.at(-1 - kept) === text.at(-1 - kept)) kept++;
    const changes = { from, to: old.length - kept, insert: text.slice(from, text.length - kept) };
    this.#view.dispatch({
      changes,
      annotations: [byThePage.of(true), Transaction.addToHistory.of(false)],
    });
  }

  /** @returns {Span} */
  get selection() {
    const { from, to } = this.#view.state.selection.main;
    return [from, to];
  }

  /** @param {Notation} notation */
  colourAs(notation) {
    if (notation === this.#notation) return;
    this.#notation = notation;
    this.#view.dispatch({ effects: this.#language.reconfigure(languageOf(notation)) });
  }

  /**
   * Underlines the problems, and writes each definition's type after its first line.
   * @param {Problem[]} problems
   * @param {Phrase[]} phrases
   */
  annotate(problems, phrases) {
    const diagnostics = problems.flatMap(({ span, severity, message, help }) => {
      if (!span) return [];
      const text = help ? `${message}\nHelp: ${help}` : message;
      const renderMessage = () => make('span', '', ...withCode(text));
      return { ...this.#range(span), severity, message: text.replaceAll('`', ''), renderMessage };
    });
    /** @type {Map<number, string[]>} By the start of the line. */
    const defined = new Map();
    for (const { span, defines } of phrases) {
      if (!span || !defines) continue;
      const { from } = this.#view.state.doc.lineAt(this.#range(span).from);
      defined.set(from, [...(defined.get(from) ?? []), defines]);
    }
    const lines = [...defined].map(([from, all]) => {
      return Decoration.line({ attributes: { 'data-defines': all.join(', ') } }).range(from);
    });
    const effects = setTypes.of(Decoration.set(lines, true));
    this.#view.dispatch(setDiagnostics(this.#view.state, diagnostics), { effects });
  }

  /**
   * @param {Span | null} current
   * @param {Span | null} failed
   */
  highlight(current, failed) {
    const ranges = Object.entries({ current, failed }).flatMap(([name, span]) => {
      const { from, to } = this.#range(span ?? [0, 0]);
      return from < to ? Decoration.mark({ class: name }).range(from, to) : [];
    });
    this.#view.dispatch({ effects: setMarks.of(Decoration.set(ranges, true)) });
    const shown = ranges.at(-1);
    if (!shown || this.#view.hasFocus) return;
    // CodeMirror's own scrolling would move the whole page on a phone.
    this.#view.requestMeasure({
      read: (view) => {
        const { from, to } = this.#range([shown.from, shown.to]);
        const [top, bottom] = [view.lineBlockAt(from).top, view.lineBlockAt(to).bottom + 12];
        return revealing(view.scrollDOM.scrollTop, view.scrollDOM.clientHeight, top, bottom);
      },
      write: (position, view) => (view.scrollDOM.scrollTop = position),
    });
  }

  /** @param {Span} span */
  #range(span) {
    const [from, to] = span.map((offset) => Math.min(offset, this.#view.state.doc.length));
    return { from, to };
  }
}

/** @param {Notation} notation */
function languageOf(notation) {
  return StreamLanguage.define({
    startState: () => ({ ends: /** @type {string[]} */ ([]) }),
    token(stream, { ends }) {
      stream.match(NEXT_TOKEN);
      const kind = classify(stream.current(), stream.peek() ?? '', ends, notation);
      if (stream.eol()) classify('\n', '', ends, notation);
      return kind || null;
    },
    tokenTable: TAGS,
  });
}
