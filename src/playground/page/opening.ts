/// <reference lib="dom" />
/** Puts tables into the pane of parameters, each under a line with its name. */
import type { EditorView } from "@codemirror/view";
import type { Source } from "../../syntax/diagnostic.js";
import { HEADING } from "../../translate/parameters.js";
import { setText } from "./code.js";

function decoded(bytes: Uint8Array): string {
  const mark = String(bytes.subarray(0, 2));
  if (mark === "255,254") return new TextDecoder("utf-16le").decode(bytes);
  if (mark === "254,255") return new TextDecoder("utf-16be").decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

/** A table of the same name is replaced. */
function withTable(all: string, name: string, text: string): string {
  const table = `# ${name}\n${text.replace(/\r\n?/g, "\n").replace(/\n*$/, "\n")}`;
  const headings = [...all.matchAll(HEADING)];
  const at = headings.findIndex(([, own]) => own === name);
  const before = all.slice(0, headings[at]?.index).replace(/\n+$/, "");
  const after = at < 0 ? "" : all.slice(headings[at + 1]?.index ?? all.length);
  return (before && `${before}\n\n`) + table + (after && `\n${after}`);
}

/** Only those that the pane has no table of that name for. */
export function addTables(view: EditorView, files: readonly Source[]): void {
  const all = view.state.doc.toString();
  const present = [...all.matchAll(HEADING)].map(([, name]) => name);
  const added = files.filter(({ name }) => !present.includes(name));
  setText(
    view,
    added.reduce((text, file) => withTable(text, file.name, file.text), all),
  );
}

/** Returns what to tell the user. */
export async function openTables(view: EditorView, files: readonly File[]): Promise<string> {
  const refused: string[] = [];
  for (const file of files) {
    const text = decoded(new Uint8Array(await file.arrayBuffer()));
    if (text.includes("\0")) refused.push(file.name);
    else setText(view, withTable(view.state.doc.toString(), file.name, text));
  }
  return refused.length > 0 ? `${refused.join(", ")} is not text. Save each sheet as CSV.` : "";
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
