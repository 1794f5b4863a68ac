// Highlighting and indentation for the lab's Python.

import { indentWithTab } from "@codemirror/commands";
import { indentService, indentUnit, StreamLanguage } from "@codemirror/language";
import { keymap } from "@codemirror/view";
import { completion } from "./completion.js";

const KEYWORDS =
  "and as assert async await break class continue def del elif else except finally for from global if import in is " +
  "lambda nonlocal not or pass raise return try while with yield";
const NAME = /[\p{L}_][\p{L}\p{N}_]*/u;
const INDENT = 4;

/** @type {[RegExp, string | null][]} */
const RULES = [
  [/^#.*/, "comment"],
  [/^[rbf]{0,2}("([^"\\]|\\.)*"?|'([^'\\]|\\.)*'?)/i, "string"],
  [new RegExp(`^(${KEYWORDS.replaceAll(" ", "|")})(?![\\p{L}\\p{N}_])`, "u"), "keyword"],
  [/^(True|False|None)\b/, "atom"],
  [new RegExp(`^${NAME.source}`, "u"), null],
  [/^\d[\w.]*/, "number"],
];

// A text in triple quotes is nearly always a docstring, and is shown as a comment.
const syntax = StreamLanguage.define({
  startState: () => ({ quotes: "" }),
  token(stream, state) {
    state.quotes ||=
      /** @type {RegExpMatchArray | null} */ (stream.match(/^[rbf]{0,2}("""|''')/i))?.[1] ?? "";
    if (state.quotes) {
      if (stream.match(new RegExp(`^.*?${state.quotes}`))) state.quotes = "";
      else stream.skipToEnd();
      return "comment";
    }
    const rule = RULES.find(([pattern]) => stream.match(pattern));
    if (!rule) stream.next();
    return rule?.[1] ?? null;
  },
  languageData: { commentTokens: { line: "#" } },
});

/** A new line is indented like the one before, and further after a colon or an opening bracket. */
const indentation = indentService.of((context, position) => {
  const { text } = context.lineAt(position, -1);
  const opens = /[:([{]\s*$/.test(text.replace(/#.*/, ""));
  return context.lineIndent(position, -1) + (opens ? INDENT : 0);
});

export const python = [
  syntax,
  indentation,
  indentUnit.of(" ".repeat(INDENT)),
  completion({ rules: [], name: NAME }, /[A-Za-z_]\w*/),
  keymap.of([indentWithTab]),
];
