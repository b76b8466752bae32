/// <reference lib="dom" />
/** Two models in rows, with what came from one statement in one row, and the words that differ marked. */
import { diffArrays } from "diff";
import type { Block, Trace } from "../../../editor/trace.js";
import { tokensOf, type Token } from "../code.js";
import { element } from "../dom.js";

export interface Side {
  readonly name: string;
  readonly trace: Trace;
}

type Row = readonly [left: Block | undefined, right: Block | undefined];

function aligned(left: readonly Block[], right: readonly Block[]): Row[] {
  const lefts = [...left];
  const rights = [...right];
  const changes = diffArrays([...left], [...right], { comparator: (a, b) => a.key === b.key });
  return changes.flatMap(({ value, added, removed }) =>
    value.map((): Row => [added ? undefined : lefts.shift(), removed ? undefined : rights.shift()]),
  );
}

/** Texts that differ in more words than this are slow to compare, and are marked whole. */
const MOST_EDITS = 1000;

/** The words that both have. */
function sharedWords(left: readonly Token[], right: readonly Token[]): Set<Token> {
  const wordsOf = (tokens: readonly Token[]): Token[] => tokens.filter(({ text }) => text.trim());
  const lefts = wordsOf(left);
  const rights = wordsOf(right);
  const changes = diffArrays(wordsOf(left), wordsOf(right), {
    comparator: (a, b) => a.text === b.text,
    maxEditLength: MOST_EDITS,
  });
  const shared = (changes ?? []).flatMap(({ count, added, removed }) => {
    const words = [...lefts.splice(0, added ? 0 : count), ...rights.splice(0, removed ? 0 : count)];
    return added || removed ? [] : words;
  });
  return new Set(shared);
}

function linesOf(tokens: readonly Token[], shared: ReadonlySet<Token>): HTMLElement[] {
  let line = element("div", "line");
  const lines = [line];
  let differs = false;
  for (const [at, token] of tokens.entries()) {
    const { text, classes } = token;
    if (text === "\n") {
      lines.push((line = element("div", "line")));
      differs = false;
      continue;
    }
    const next = tokens[at + 1];
    // A space is marked between two marked words.
    differs = text.trim() ? !shared.has(token) : differs && !!next && !shared.has(next);
    line.append(element(differs ? "mark" : "span", classes, text));
  }
  return lines;
}

/** Each line's element has its number as `data-line`, inside one with its side's as `data-side`. */
export function sideBySide(sides: readonly [Side, Side]): HTMLElement[] {
  return aligned(sides[0].trace.blocks, sides[1].trace.blocks).map((row) => {
    const tokens = row.map((block) => (block ? tokensOf(block.text) : []));
    const shared = sharedWords(tokens[0] ?? [], tokens[1] ?? []);
    const cells = row.map((block, side) => {
      const cell = element("div", block ? "cell" : "cell absent");
      Object.assign(cell.dataset, { side, name: sides[side]?.name });
      if (!block) return cell;
      for (const [at, line] of linesOf(tokens[side] ?? [], shared).entries()) {
        line.dataset.line = String(block.line + at);
        cell.append(line);
      }
      return cell;
    });
    const isAlike = row[0]?.text === row[1]?.text;
    return element("div", isAlike ? "row alike" : "row", ...cells);
  });
}
