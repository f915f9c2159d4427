// Colours for the proof format. This only guesses, so that it can keep up with typing: the server parses.

import { HighlightStyle, StreamLanguage, type StringStream, syntaxHighlighting } from "@codemirror/language";
import { tags } from "@lezer/highlight";

interface State {
  /** How many parentheses and block comments are open. */
  parentheses: number;
  comments: number;
  inString: boolean;
  inHints: boolean;
  atOperator: boolean;
}

const KIND = /^(?:(?:base|induction|inductive|contract)\s+case|conjecture|lemma|corollary|theorem|thm|claim|problem|property|prop|q\.?e\.?d\.?)(?=\s|$)/i;
const CASE_OR_IMPORT = /^(?:case\s+else(?=[\s:]|$)|case(?=[\s(]|$)|import(?=\s*"))/i;
const SECTION = /^(?:exportation|contract\s+completion|(?:derived\s+)?context|goal|proof(?:\s+by)?)(?=[\s:]|$)/i;
const SYMBOL = /^(?:\|[^|]*\||[^\s(){}",;'`|])+/;

function comment(stream: StringStream, state: State): string {
  do {
    if (stream.match("#|")) state.comments++;
    else if (stream.match("|#")) state.comments--;
    else stream.next();
  } while (state.comments > 0 && !stream.eol());
  return "comment";
}

function token(stream: StringStream, state: State): string | null {
  if (state.inString || (state.comments === 0 && stream.eat('"'))) {
    stream.match(/^(?:\\.?|[^"\\])*/);
    state.inString = !stream.eat('"');
    return "string";
  }
  if (state.comments > 0 || stream.match("#|", false)) return comment(stream, state);
  if (stream.eatSpace()) return null;
  if (stream.match(/^;.*/)) return "comment";
  if (stream.match(/^#\\.\w*/)) return "string";

  const atOperator = state.atOperator;
  state.atOperator = false;
  // A heading at the margin ends whatever was left open above it.
  if ((stream.sol() || (state.parentheses === 0 && !state.inHints)) && (stream.match(KIND) || stream.match(SECTION))) {
    state.parentheses = 0;
    state.inHints &&= /^(?:lemma|theorem|corollary)/i.test(stream.current());
    return "heading";
  }
  if (state.parentheses === 0 && !state.inHints && stream.match(CASE_OR_IMPORT)) return "heading";
  if (state.parentheses === 0 && stream.match(/^[cd]\d+\b/i)) return "labelName";
  if (stream.match(SYMBOL)) {
    if (/^(?:[+-]?\d+(?:\/\d+)?|t|nil|:\S+)$/i.test(stream.current())) return "atom";
    if (atOperator) return /^(?:def|property|encapsulate|skip-proofs|local|(?:forall|exists|lambda)$)/i.test(stream.current()) ? "keyword" : null;
    if (state.parentheses === 0 && stream.match(/^\s*\{/, false)) return "keyword";
    return state.inHints ? "meta" : null;
  }
  const mark = stream.next();
  if (mark === "(" || mark === ")") state.parentheses = Math.max(0, state.parentheses + (mark === "(" ? 1 : -1));
  if (mark === "{" || mark === "}") state.inHints = mark === "{";
  state.atOperator = mark === "(";
  return "bracket";
}

export const proofLanguage = [
  StreamLanguage.define<State>({
    startState: () => ({ parentheses: 0, comments: 0, inString: false, inHints: false, atOperator: false }),
    token,
    languageData: { commentTokens: { line: ";" }, closeBrackets: { brackets: ["(", "{", '"'] } },
  }),
  syntaxHighlighting(
    HighlightStyle.define([
      { tag: tags.heading, color: "var(--blue)", fontWeight: "bold" },
      { tag: tags.labelName, color: "var(--blue)" },
      { tag: tags.keyword, color: "var(--violet)" },
      { tag: tags.meta, color: "var(--good)" },
      { tag: [tags.atom, tags.string], color: "var(--caution)" },
      { tag: tags.comment, color: "var(--soft)", fontStyle: "italic" },
      { tag: tags.bracket, color: "var(--soft)" },
    ]),
  ),
];
