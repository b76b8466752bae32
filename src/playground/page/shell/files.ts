/// <reference lib="dom" />
/// <reference lib="dom.iterable" />
/** Files that come in, by a button or by being dropped, and texts that go out. */
import type { Source } from "../../../syntax/diagnostic.js";
import type { FileName } from "../../messages.js";
import { button, element, part } from "../dom.js";
import { LABELS } from "../places.js";
import { say } from "./notice.js";

/** By the ending of a file's name. */
const KINDS: ReadonlyMap<string, FileName | "table"> = new Map([
  [".essence", "specification"],
  [".param", "parameters"],
  [".json", "parameters"],
  [".csv", "table"],
  [".tsv", "table"],
  [".tab", "table"],
  [".txt", "table"],
  [".yaml", "rules"],
  [".yml", "rules"],
]);

interface Opened {
  readonly texts: Partial<Record<FileName, string>>;
  readonly tables: Source[];
}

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

/** Throws if any of them has no place on the page. */
async function read(files: readonly File[]): Promise<Opened> {
  const opened: Opened = { texts: {}, tables: [] };
  for (const file of files) {
    const { name } = file;
    const kind = KINDS.get(name.replace(/.*\./, ".").toLowerCase());
    if (!kind) throw new Error(`${name} does not end in ${[...KINDS.keys()].join(", ")}`);
    const text = decoded(new Uint8Array(await file.arrayBuffer()));
    if (text.includes("\0")) throw new Error(`${name} is not text`);
    if (kind === "table") opened.tables.push({ name, text });
    else if (kind in opened.texts) throw new Error(`${LABELS[kind]} takes one file at a time`);
    else opened.texts[kind] = text;
  }
  return opened;
}

export function acceptFiles(open: (opened: Opened) => void): void {
  const take = (files: readonly File[]): void =>
    void read(files).then(open, ({ message }: Error) => say(`Nothing was opened: ${message}.`));
  const chooser = part("chooser", HTMLInputElement);
  chooser.accept = [...KINDS.keys()].join();
  for (const id of ["open-files", "open-tables"]) button(id).onclick = () => chooser.click();
  chooser.onchange = () => {
    if (chooser.files?.length) take([...chooser.files]);
    // Or else the same file could not be chosen again.
    chooser.value = "";
  };
  // An editor would otherwise paste the file, and the browser would leave the page for it.
  const claim = (event: DragEvent): void => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    event.stopPropagation();
    if (event.type === "drop") take([...event.dataTransfer.files]);
  };
  document.addEventListener("dragover", claim, true);
  document.addEventListener("drop", claim, true);
}

function download(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  Object.assign(element("a", ""), { href, download: name }).click();
  window.setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

async function copy(name: string, text: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
    say(`${name} is copied.`);
  } catch {
    say("This browser does not allow copying. Use Download.");
  }
}

/** Buttons that copy and download a text. */
export function exportButtons(name: string, text: string): HTMLElement {
  const action = (verb: string, onclick: () => void): HTMLElement =>
    Object.assign(element("button", "", verb), { ariaLabel: `${verb} ${name}`, onclick });
  return element(
    "span",
    "exports push",
    action("Copy", () => void copy(name, text)),
    action("Download", () => download(name, text)),
  );
}
