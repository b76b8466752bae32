/**
 * The syntax trees of a rule file's snippets, as JSON. The build stores those of the built-in files,
 * which load faster than the few dozen that a specification needs are parsed.
 */
import { textOf, type Source, type Span } from "../diagnostic.js";

/** By their places and texts. Each span in them is its two offsets. */
export type StoredTrees = Record<string, unknown>;

let storedFor: (file: Source) => StoredTrees | undefined = () => undefined;
let recorded: StoredTrees | undefined;

/** The loader says here where they come from. It answers only for a file that is as it was when they were stored. */
export function provideTrees(find: typeof storedFor): void {
  storedFor = find;
}

/** The trees of all that `read` parses, which is one file. */
export function treesParsedBy(read: () => void): StoredTrees {
  const trees = (recorded = {});
  try {
    read();
  } finally {
    recorded = undefined;
  }
  return trees;
}

function packed(tree: unknown): unknown {
  const text = JSON.stringify(tree, (key, value: Span) =>
    key === "span" && value ? [value.start, value.end] : value,
  );
  return JSON.parse(text);
}

function unpacked(stored: unknown, source: Source): unknown {
  if (typeof stored !== "object" || stored === null) return stored;
  if (Array.isArray(stored)) return stored.map((each) => unpacked(each, source));
  const node: Record<string, unknown> = { ...stored };
  for (const key in node) {
    const value = node[key];
    if (key === "span" && Array.isArray(value))
      node.span = { source, start: value[0], end: value[1] };
    else if (typeof value === "object") node[key] = unpacked(value, source);
  }
  return node;
}

/** What `parse` makes of the span, which is in `file` or in a copy of it. */
export function treeAt<T>(file: Source, span: Span, parse: () => T): T {
  const key = `${span.start} ${textOf(span)}`;
  const stored = !recorded && storedFor(file)?.[key];
  if (stored) return unpacked(stored, span.source) as T;
  const tree = parse();
  if (recorded) recorded[key] = packed(tree);
  return tree;
}
