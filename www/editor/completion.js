// Completes the names that the text already has, and the keywords of its format.

import {
  acceptCompletion,
  autocompletion,
  moveCompletionSelection,
  selectedCompletion,
  snippetCompletion,
} from "@codemirror/autocomplete";
import { syntaxTree } from "@codemirror/language";
import { Prec } from "@codemirror/state";
import { keymap } from "@codemirror/view";

/** Characters on either side of the cursor in which names are looked for. */
const REACH = 100_000;

/** @param {import("@codemirror/state").EditorState} state @param {number} position @param {-1 | 1} side */
const styleAt = (state, position, side) => syntaxTree(state).resolveInner(position, side).name;

/**
 * The names near `typed`, but for that one. It reads the text itself, so it also works while that has an error.
 * @param {import("@codemirror/state").EditorState} state @param {RegExp} name @param {number} typed
 */
function names(state, name, typed) {
  const start = Math.max(0, typed - REACH);
  const found = new Set();
  for (const match of state.sliceDoc(start, typed + REACH).matchAll(new RegExp(name, "gu"))) {
    const position = start + match.index;
    if (position === typed || found.has(match[0])) continue;
    if (!/comment|keyword|atom|labelName/.test(styleAt(state, position, 1))) found.add(match[0]);
  }
  return [...found];
}

/** Tab takes the first offer. Enter takes only one that was chosen, so that a new name can end a line.
 * @type {import("@codemirror/view").Command} */
const acceptFirst = (view) =>
  (selectedCompletion(view.state) !== null || moveCompletionSelection(true)(view)) && acceptCompletion(view);

/** @param {import("./languages.js").Grammar} grammar @param {RegExp} start What is typed of a name. */
export function completion({ name, keywords = [] }, start = /[\p{L}_][\p{L}\p{N}_.$]*(\[[\w,]*)?/u) {
  if (!name) return [];
  const offers = keywords.map((text) =>
    snippetCompletion(text, {
      label: text.replace(/\$\{(\w+)\}/g, "$1").trim(),
      detail: "keyword",
      boost: -1,
    }),
  );
  /** @type {import("@codemirror/autocomplete").CompletionSource} */
  const source = (context) => {
    const typed = context.matchBefore(start);
    if ((!typed && !context.explicit) || styleAt(context.state, context.pos, -1) === "comment") return null;
    const from = typed?.from ?? context.pos;
    const known = names(context.state, name, from).map((label) => ({ label }));
    return { from, options: [...known, ...offers], validFor: /^[\p{L}\p{N}_]*$/u };
  };
  return [
    autocompletion({ override: [source], selectOnOpen: false, icons: false, interactionDelay: 0 }),
    Prec.highest(keymap.of([{ key: "Tab", run: acceptFirst }])),
  ];
}
