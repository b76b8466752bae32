/**
 * The syntax trees of a rule file's snippets, as text. The build stores those of the built-in files,
 * which load faster than the few dozen that a specification needs are parsed.
 */
import { textOf, type Source, type Span } from "../diagnostic.js";

/**
 * A line for each, so that it can be read alone: its place and text, and then the tree, both as JSON.
 * Each span in it is its two offsets.
 */
export type StoredTrees = string;

let storedFor: (file: Source) => StoredTrees | undefined = () => undefined;
let recorded: Map<string, string> | undefined;

/** The loader says here where they come from. It answers only for a file that is as it was when they were stored. */
export function provideTrees(find: typeof storedFor): void {
  storedFor = find;
}

/** What `read` makes of one file, and the trees of all that it parses. */
export function recordingTrees<T>(read: () => T): { value: T; trees: StoredTrees } {
  const lines = new Map<string, string>();
  recorded = lines;
  try {
    const value = read();
    return { value, trees: `${[...lines].flat().join("")}\n` };
  } finally {
    recorded = undefined;
  }
}

const packed = (tree: unknown): string =>
  JSON.stringify(tree, (key, value: Span) =>
    key === "span" && value ? [value.start, value.end] : value,
  );

/** Gives each node of a tree that has just been read its span. */
function place(tree: unknown, source: Source): void {
  const node = tree as Record<string, unknown>;
  for (const key in node) {
    const value = node[key];
    if (key === "span" && Array.isArray(value))
      node.span = { source, start: value[0], end: value[1] };
    else if (typeof value === "object") place(value, source);
  }
}

/** What `parse` makes of the span, which is in `file` or in a copy of it. */
export function treeAt<T>(file: Source, span: Span, parse: () => T): T {
  const head = `\n${span.start} ${JSON.stringify(textOf(span))}`;
  const stored = (!recorded && storedFor(file)) || "";
  const at = stored.indexOf(head);
  if (at < 0) {
    const tree = parse();
    recorded?.set(head, packed(tree));
    return tree;
  }
  const tree = JSON.parse(stored.slice(at + head.length, stored.indexOf("\n", at + 1))) as T;
  place(tree, span.source);
  return tree;
}
