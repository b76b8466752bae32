/// <reference lib="dom" />
/** Messages name files and flags. Here they name the page's panes and fields instead, and lead to them. */
import { FILE_NAMES, FILES, type FileName } from "../messages.js";
import { box, element } from "./dom.js";

export const LABELS = { specification: "Specification", parameters: "Parameters", rules: "Rules" };

/** The controls that stand for flags and commands. */
const FIELDS: Readonly<Record<string, { readonly id: string; readonly label: string }>> = {
  "--limit-time": { id: "seconds", label: "Seconds" },
  "--count-solutions": { id: "count-solutions", label: "count all solutions" },
  "--pareto": { id: "pareto", label: "Pareto" },
  "'tincture templates'": { id: "insert-templates", label: "Insert empty tables" },
};

/** A quoted line of the user's, which stays as it is, or a file with its line and column, or a flag. */
const MENTION = new RegExp(
  `(^ +\\d+ \\| .*|(?:${Object.values(FILE_NAMES).join("|")})(?::\\d+){0,2}|${Object.keys(FIELDS).join("|")}|(?<=\\s)--[a-z][a-z-]{4,})`,
  "m",
);

interface Place {
  readonly file: FileName;
  readonly line?: number;
  readonly column?: number;
}

const FOLLOWED = "follow-place";

export function onFollow(go: (place: Place) => void): void {
  document.addEventListener(FOLLOWED, (event) => go((event as CustomEvent<Place>).detail));
}

const link = (text: string, onclick: () => void): HTMLElement =>
  Object.assign(element("button", "link", text), { onclick });

export const placeLink = (place: Place): HTMLElement =>
  link(`${LABELS[place.file]}${place.line ? `, line ${place.line}` : ""}`, () =>
    document.dispatchEvent(new CustomEvent(FOLLOWED, { detail: place })),
  );

function mentioned(text: string): Node | string {
  const [name, ...numbers] = text.split(":");
  const file = FILES.find((each) => FILE_NAMES[each] === name);
  const [line, column] = numbers.map(Number);
  if (file) return placeLink({ file, line, column });
  const field = FIELDS[text];
  if (field) return link(field.label, () => box(field.id).focus());
  return text.startsWith("--") ? `the command line's ${text}` : text;
}

export const linked = (message: string): (Node | string)[] =>
  message.split(MENTION).map((part, at) => (at % 2 === 1 ? mentioned(part) : part));

/** For where no link can go. */
export const worded = (message: string): string =>
  element("span", "", ...linked(message)).textContent;
