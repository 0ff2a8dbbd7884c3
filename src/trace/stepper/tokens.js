// The words of the notations, for colour alone. The real readers are in src/syntax.

/** One word, bracket, string or other character. A comment is found by its ends, since comments nest. */
export const TOKEN =
  /\(\*|\*\)|\/\*|\*\/|\/\/|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.\w*)'|\\.|#?[\p{L}\p{N}\p{M}_']+|\n[ \t]*|[ \t]+|[^]/u;

const KEYWORDS = 'let rec if then else while do not new var println print match nil box struct';
const OCAML_KEYWORDS = `and as assert begin do done downto else end exception for fun function functor
  if in include lazy let match mod module mutable of open rec sig struct then to try type val when while
  with`;
const KEYWORDS_BY_NOTATION = {
  ocaml: new Set(OCAML_KEYWORDS.split(/\s+/)),
  decl: new Set(`${KEYWORDS} decl declrec def in end fun`.split(' ')),
  brace: new Set(`${KEYWORDS} fn mut type`.split(' ')),
  term: new Set('let rec in and fun function type of match with exception open'.split(' ')),
};

/** @typedef {keyof typeof KEYWORDS_BY_NOTATION} Notation */
/** @typedef {'comment' | 'keyword' | 'literal' | 'label' | ''} TokenKind */

/**
 * What a token is, given the comments that are open before it.
 * @param {string} word
 * @param {string} following The character after it, if its line goes on.
 * @param {string[]} ends What will end each open comment. The token may change this.
 * @param {Notation} notation
 * @returns {TokenKind}
 */
export function classify(word, following, ends, notation) {
  const end = ends.at(-1);
  const isOcaml = notation === 'ocaml';
  // A string that does not end in its line comes as a lone quote.
  if (end === '"' || (isOcaml && !end && word === '"')) {
    if (!end) ends.push('"');
    else if (word === '"') ends.pop();
    return 'literal';
  }
  // In brace notation `(*c)` reads a cell.
  const opens = word === '(*' && (notation !== 'brace' || /^[\s*]?$/.test(following));
  if (opens && (!end || end === '*)')) ends.push('*)');
  else if (!end && !isOcaml && (word === '/*' || word === '//'))
    ends.push(word === '//' ? '\n' : '*/');
  else if (end && word.startsWith(end)) ends.pop();
  if (end || ends.length > 0) return 'comment';
  if (KEYWORDS_BY_NOTATION[notation].has(word)) return 'keyword';
  if (/^(["\d]|(true|false|'.+')$)/.test(word)) return 'literal';
  return (notation === 'term' || isOcaml ? /^[A-Z]/ : /^#./).test(word) ? 'label' : '';
}

/**
 * The text with blanks in place of each comment that states what a test expects, since that would
 * give the answer away. Every other character keeps its place.
 * @param {string} text
 */
export function withoutExpectations(text) {
  const expectation = /\(\* expect(?: --[^:\n]*)?: .*? \*\)(?=[ \t]*$)/gm;
  return text.replace(expectation, (comment) => ' '.repeat(comment.length)).trimEnd();
}
