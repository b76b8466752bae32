/// <reference lib="dom" />
/** Puts tables into the pane of parameters, each under a line with its name. */
import type { EditorView } from "@codemirror/view";
import type { Source } from "../../syntax/diagnostic.js";
import { HEADING } from "../../translate/parameters.js";
import { setText } from "./code.js";

/** A table of the same name is replaced. */
function withTable(all: string, name: string, text: string): string {
  const table = `# ${name}\n${text.replace(/\r\n?/g, "\n").replace(/\n*$/, "\n")}`;
  const headings = [...all.matchAll(HEADING)];
  const at = headings.findIndex(([, own]) => own === name);
  const before = all.slice(0, headings[at]?.index).replace(/\n+$/, "");
  const after = at < 0 ? "" : all.slice(headings[at + 1]?.index ?? all.length);
  return (before && `${before}\n\n`) + table + (after && `\n${after}`);
}

export function putTables(view: EditorView, files: readonly Source[]): void {
  const all = view.state.doc.toString();
  setText(
    view,
    files.reduce((text, file) => withTable(text, file.name, file.text), all),
  );
}

/** Only those that the pane has no table of that name for. */
export function addTables(view: EditorView, files: readonly Source[]): void {
  const present = [...view.state.doc.toString().matchAll(HEADING)].map(([, name]) => name);
  putTables(
    view,
    files.filter(({ name }) => !present.includes(name)),
  );
}

/** Cells that are pasted after other text, and after an empty line, start a table of their own. */
export function headPastedTables(view: EditorView): void {
  const onPaste = ({ clipboardData }: ClipboardEvent): void => {
    const pasted = clipboardData?.getData("text/plain") ?? "";
    const { doc, selection } = view.state;
    const before = doc.sliceString(0, selection.main.from);
    const isApart =
      /\S[^\n]*\n\s*\n$/.test(before.slice(-1000)) && !/^# .*\n\s*$(?![^])/m.test(before);
    if (isApart && /^[^\n]*\t.*\r?\n./.test(pasted) && !/^\s*letting\s/m.test(pasted))
      view.dispatch(view.state.replaceSelection("# pasted\n"));
  };
  view.dom.addEventListener("paste", onPaste, { capture: true });
}
