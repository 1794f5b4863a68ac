// Highlighting and keywords for each kind of text. The readers decide what a text means; these only colour it.

import { StreamLanguage } from "@codemirror/language";

/**
 * @typedef {object} Grammar
 * @property {RegExp} [lineComment] A comment that must begin a line.
 * @property {[RegExp, string][]} [openers] Patterns that must begin a line, with their styles.
 * @property {[RegExp, string | null][]} rules Tried in order, anywhere.
 * @property {boolean} [blockComments] Whether it has those of C.
 * @property {string} [commentMark] What the key for comments puts before a line.
 * @property {RegExp} [name] Matches a name to complete.
 * @property {string[]} [keywords] Offered for completion; `${…}` marks a place to fill in.
 */

const NUMBER = /^(\d+(\.(?!\.)\d*)?|\.\d+)(e[-+]?\d+)?/i;
const RELATION = /^(->|<=|>=|=<|=>|<>|!=|==|:=|[<>=≤≥])/;
const STRING = /^("([^"\\]|\\.)*"|'[^']*')/;
const OPB_NAME = /[\p{L}_](?:[\p{L}\p{N}_.$]|\[[\w,]+\]|\([\w,]+\)|\{[\w,]+\})*/u;
const LP_NAME = /[\p{L}_](?:[\p{L}\p{N}_.$#&@]|\[[^\s\]]+\]|\([^\s)]+\))*/u;
const PLAIN_NAME = /[\p{L}_][\p{L}\p{N}_]*/u;

/** @param {RegExp} name @param {string} after */
const leading = (name, after = "") => new RegExp(`^${name.source}${after}`, "u");
/** @param {string} list Alternatives, with `|` between. @param {string} flags */
const words = (list, flags = "") => new RegExp(`^(${list})(?![\\w.])`, flags);
/** A snippet in which each `<word>` is a place to fill in. @param {string} text */
const snippet = (text) => text.replace(/<(\w+)>/g, (_, place) => `\${${place}}`);

const SENSE = "minimi[sz]e|maximi[sz]e|min|max";

/** @type {Record<string, Grammar>} */
export const GRAMMARS = {
  opb: {
    lineComment: /^[*%\\].*/,
    rules: [
      [/^(;\s*[*%]|#|\/\/).*/, "comment"],
      [words(`${SENSE}|subject to`, "i"), "keyword"],
      [leading(OPB_NAME, "(?=\\s*:)"), "labelName"],
      [leading(OPB_NAME), "variableName"],
      [NUMBER, "number"],
      [RELATION, "operator"],
      [/^[~¬!]/, "operator"],
    ],
    blockComments: true,
    commentMark: "*",
    name: OPB_NAME,
    keywords: ["min: ", "max: "],
  },
  lp: {
    openers: [
      [words(`(${SENSE})(imum)?( multi-objectives)?(?!\\s*:)`, "i"), "keyword"],
      [
        words("subject to|such that|s\\.t\\.|st|bounds?|binar(y|ies)|bin|generals?|gen|integers?|end", "i"),
        "keyword",
      ],
    ],
    rules: [
      [/^\\.*/, "comment"],
      [words("free|inf(inity)?|priority|weight|abstol|reltol", "i"), "atom"],
      [leading(LP_NAME, "(?=\\s*:)"), "labelName"],
      [leading(LP_NAME), "variableName"],
      [NUMBER, "number"],
      [RELATION, "operator"],
    ],
    commentMark: "\\",
    name: LP_NAME,
    keywords: [
      "Minimize",
      "Maximize",
      "Minimize multi-objectives",
      "Maximize multi-objectives",
      "Subject To",
      "Bounds",
      "Binaries",
      "Generals",
      "End",
    ],
  },
  mathprog: {
    rules: [
      [/^#.*/, "comment"],
      [STRING, "string"],
      [
        words(
          "set|param|var|minimize|maximize|subject to|subj to|s\\.t\\.|data|end|solve|check|display|printf|for",
        ),
        "keyword",
      ],
      [
        words(
          "sum|prod|min|max|forall|exists|setof|in|within|if|then|else|and|or|not|by|div|mod|less|cross|union|" +
            "diff|symdiff|inter|binary|integer|symbolic|default|dimen|card|abs|floor|ceil|round|alldiff|count",
        ),
        "atom",
      ],
      [leading(PLAIN_NAME), "variableName"],
      [NUMBER, "number"],
      [RELATION, "operator"],
    ],
    blockComments: true,
    commentMark: "#",
    name: PLAIN_NAME,
    keywords: [
      "set <NAME>;",
      "param <name>{<SET>};",
      "var <name>{<SET>} binary;",
      "minimize <name>: <terms>;",
      "maximize <name>: <terms>;",
      "subject to <name>: <terms> <= <limit>;",
      "sum{<i> in <SET>} ",
      ..."binary integer default within card data; end;".split(" "),
    ].map(snippet),
  },
  mps: {
    lineComment: /^\*.*/,
    openers: [
      [words("NAME|OBJSENSE|ROWS|COLUMNS|RHS|RANGES|BOUNDS|INDICATORS|ENDATA"), "keyword"],
      [/^(UP|LO|FX|FR|MI|PL|BV|LI|UI|[NLGE])(?=\s)/, "atom"],
    ],
    rules: [
      [STRING, "string"],
      [/^[-+]?[\d.]+(e[-+]?\d+)?(?!\S)/i, "number"],
      [/^\S+/, "variableName"],
    ],
    commentMark: "*",
    name: /[\p{L}_]\S*/u,
    keywords: "NAME OBJSENSE ROWS COLUMNS RHS RANGES BOUNDS ENDATA".split(" "),
  },
  json: {
    rules: [
      [/^"([^"\\]|\\.)*"(?=\s*:)/, "labelName"],
      [STRING, "string"],
      [words("true|false|null"), "atom"],
      [NUMBER, "number"],
    ],
    name: PLAIN_NAME,
  },
  dimacs: {
    lineComment: /^c(\s.*|$)/,
    openers: [[/^(p\s+[a-z]+|h|o\s*\d+)/i, "keyword"]],
    rules: [
      [/^0\b/, "operator"],
      [/^-?[\d.]+/, "number"],
    ],
    commentMark: "c",
  },
  numbers: {
    rules: [
      [/^(#|%|\/\/).*/, "comment"],
      [/^[A-Z_]{3,}\b/, "keyword"],
      [words("true|false", "i"), "atom"],
      [leading(PLAIN_NAME), null],
      [NUMBER, "number"],
    ],
    commentMark: "#",
  },
  markdown: {
    openers: [
      [/^#{1,6} .*/, "heading"],
      [/^(```|:::|---).*/, "keyword"],
      [/^([-*>]( \[[ x]\])?|\d+\.)(?= )/, "operator"],
    ],
    rules: [
      [/^`[^`]+`/, "string"],
      [/^\*\*[^*]+\*\*/, "strong"],
      [/^\*[^*]+\*/, "emphasis"],
      [/^\[[^\]]*\]\([^)]*\)/, "labelName"],
      [/^\w+/, null],
    ],
  },
};

/** @param {Grammar} grammar */
export function language({ lineComment, openers = [], rules, blockComments, commentMark }) {
  return StreamLanguage.define({
    startState: () => ({ inComment: false, begun: false }),
    token(stream, state) {
      state.begun &&= !stream.sol();
      if (stream.eatSpace()) return null;
      const atStart = !state.begun;
      state.begun = true;
      if (state.inComment || (blockComments && stream.match("/*"))) {
        state.inComment = !stream.match(/^.*?\*\//);
        if (state.inComment) stream.skipToEnd();
        return "comment";
      }
      if (atStart && lineComment && stream.match(lineComment)) return "comment";
      const rule = (atStart ? [...openers, ...rules] : rules).find(([pattern]) => stream.match(pattern));
      if (!rule) stream.next();
      return rule?.[1] ?? null;
    },
    languageData: commentMark ? { commentTokens: { line: commentMark } } : {},
  });
}
