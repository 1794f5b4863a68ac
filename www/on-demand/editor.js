// CodeMirror, as src/ui/widgets/code.rs drives it.
//
// It lives in a shadow root, where it adopts style sheets. In the document it would write a <style> element,
// which the security policy forbids.

import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import {
  forEachDiagnostic,
  lintGutter,
  nextDiagnostic,
  previousDiagnostic,
  setDiagnostics,
} from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { Annotation, Compartment } from "@codemirror/state";
import { EditorView, highlightActiveLineGutter, keymap, lineNumbers, placeholder } from "@codemirror/view";
import { completion } from "../editor/completion.js";
import { GRAMMARS, language } from "../editor/languages.js";
import { python } from "../editor/python.js";
import { theme } from "../editor/theme.js";

/**
 * @typedef {object} Mark
 * @property {number} line From 1.
 * @property {number} column In characters from 1; 0 for the whole line.
 * @property {number} length In characters; 0 for the word at the column.
 * @property {"error" | "warning" | "conflict" | "info"} kind
 * @property {string} text
 */

/** Marks a change that the page made, and so need not be told of. */
const fromPage = Annotation.define();

/** @param {import("@codemirror/state").Text} text @param {Pick<Mark, "line" | "column" | "length">} mark */
function range(text, { line: number, column, length }) {
  const line = text.line(Math.min(Math.max(number, 1), text.lines));
  if (column === 0) return { from: line.to - line.text.trimStart().length, to: line.to };
  const characters = [...line.text];
  const from = line.from + characters.slice(0, column - 1).join("").length;
  const rest = characters.slice(column - 1);
  return { from, to: from + (length ? rest.slice(0, length).join("") : rest.join("").split(/\s/)[0]).length };
}

/** The one replacement that turns `before` into `after`. @param {string} before @param {string} after */
function difference(before, after) {
  const shorter = Math.min(before.length, after.length);
  let [from, kept] = [0, 0];
  while (from < shorter && before[from] === after[from]) from++;
  while (from + kept < shorter && before.at(-1 - kept) === after.at(-1 - kept)) kept++;
  return { from, to: before.length - kept, insert: after.slice(from, after.length - kept) };
}

/** @param {EditorView} view @param {import("@codemirror/view").Command} move */
function visitMark(view, move) {
  if (!move(view)) return false;
  const { from, to } = view.state.selection.main;
  forEachDiagnostic(view.state, ({ message }, start, end) => {
    if (start === from && end === to) view.dispatch({ effects: EditorView.announce.of(message) });
  });
  return true;
}

/**
 * Types over a selection. Chromium would carry its colours over as an inline style, which the policy forbids.
 * @param {InputEvent} event @param {EditorView} view
 */
function replaceSelection(event, view) {
  // Only Chromium gives a shadow root a selection.
  const shown = /** @type {Partial<Document>} */ (view.root).getSelection?.();
  if (event.inputType !== "insertText" || event.data === null || !shown?.rangeCount) return false;
  const { startContainer, startOffset, endContainer, endOffset, collapsed } = shown.getRangeAt(0);
  if (collapsed) return false;
  // That selection ends where the lines on show do, but it may be more recent than the editor's.
  const { main } = view.state.selection;
  const from = main.empty ? view.posAtDOM(startContainer, startOffset) : main.from;
  const to = main.empty ? view.posAtDOM(endContainer, endOffset) : main.to;
  const insert = view.state.toText(event.data);
  const selection = { anchor: from + insert.length };
  view.dispatch({ changes: { from, to, insert }, selection, userEvent: "input.type", scrollIntoView: true });
  return true;
}

/**
 * @param {HTMLElement} host
 * @param {string} text
 * @param {{ label: string, hint: string, testid?: string }} options
 * @param {(text: string) => void} onChange
 */
export function create(host, text, { label, hint, testid }, onChange) {
  const root = host.shadowRoot ?? host.attachShadow({ mode: "open" });
  const syntax = new Compartment();
  const view = new EditorView({
    root,
    parent: root,
    doc: text,
    extensions: [
      lintGutter(),
      lineNumbers(),
      highlightActiveLineGutter(),
      history(),
      bracketMatching(),
      placeholder(hint),
      syntax.of([]),
      theme,
      EditorView.lineWrapping,
      EditorView.domEventHandlers({ beforeinput: replaceSelection }),
      // Except in Python, Tab is not bound, so it leaves the editor as it leaves any field.
      keymap.of([
        { key: "F8", run: (view) => visitMark(view, nextDiagnostic) },
        { key: "Shift-F8", run: (view) => visitMark(view, previousDiagnostic) },
        ...searchKeymap,
        ...defaultKeymap.filter(({ key }) => key !== "Escape" && key !== "Mod-Enter"),
        ...historyKeymap,
      ]),
      EditorView.contentAttributes.of({
        "aria-label": label,
        tabindex: "0",
        ...(testid && { "data-testid": testid }),
      }),
      EditorView.updateListener.of(({ docChanged, transactions, state }) => {
        if (docChanged && !transactions.some((change) => change.annotation(fromPage)))
          onChange(state.doc.toString());
      }),
    ],
  });
  return {
    /** Replaces the text in a way that can be undone. @param {string} text */
    setText(text) {
      const changes = difference(view.state.doc.toString(), text.replace(/\r\n?/g, "\n"));
      if (changes.from === changes.to && !changes.insert) return;
      view.dispatch({ changes, annotations: [fromPage.of(true), isolateHistory.of("full")] });
    },
    /** @param {string} name A key of `GRAMMARS`, or `python`; any other is plain text. */
    setLanguage(name) {
      const grammar = GRAMMARS[name];
      const chosen = name === "python" ? python : grammar ? [language(grammar), completion(grammar)] : [];
      view.dispatch({ effects: syntax.reconfigure(chosen) });
      host.dataset.language = name;
    },
    /** @param {Mark[]} marks */
    setMarks(marks) {
      const diagnostics = marks.map((mark) => ({
        ...range(view.state.doc, mark),
        severity: mark.kind === "conflict" ? "error" : mark.kind,
        markClass: mark.kind,
        message: mark.text,
      }));
      view.dispatch(setDiagnostics(view.state, diagnostics));
    },
    /** Selects what a mark there would cover, or for column 0 puts the cursor on the line.
     * @param {number} line @param {number} column @param {number} length */
    goTo(line, column, length) {
      const { from, to } = range(view.state.doc, { line, column, length });
      const selection = { anchor: from, head: column === 0 ? from : to };
      view.dispatch({ selection, effects: EditorView.scrollIntoView(from, { y: "center" }) });
      view.focus();
    },
    focus: () => view.focus(),
    destroy: () => view.destroy(),
  };
}
