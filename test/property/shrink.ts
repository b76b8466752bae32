/**
 * Makes a failing case smaller by editing its text. Edits need not keep it well typed: the caller's
 * test refuses those that do not.
 */
import type { Span } from "../../src/syntax/diagnostic.js";
import { parse } from "../../src/syntax/parse/parser.js";
import type { Case } from "./generate.js";

type Edit = readonly [start: number, end: number, text: string];

const SIMPLEST = ["0", "1", "2", "x", "y", "true", "false", "{1}", "bool", "int(1..2)"];

/** The places of a tree's nodes, each with the places of all the nodes below it. */
function places(node: unknown, found: [Span, Span[]][]): Span[] {
  if (typeof node !== "object" || node === null) return [];
  const { span, ...rest } = node as { span?: Span };
  const below = Object.entries(rest).flatMap(([key, each]) =>
    key === "nameSpan" ? [] : places(each, found),
  );
  if (span) found.push([span, below]);
  return span ? [span, ...below] : below;
}

/** Deletes each item of each list between commas, in the span of its brackets, bar or quantifier. */
function* listEdits(text: string): Generator<Edit> {
  for (const { index } of text.matchAll(/, | \* /g)) {
    const after = text.indexOf(" ", index + 1) + 1;
    const reach = (from: number, step: 1 | -1): number => {
      let at = from;
      for (let depth = 0; at >= 0 && at < text.length; at += step) {
        depth += step * (Number("([{".includes(text[at]!)) - Number(")]}".includes(text[at]!)));
        const stops = /[,;\n]/.test(text[at]!) || /^ [.|*] $/.test(text.slice(at - 1, at + 2));
        if (depth < 0 || (depth === 0 && stops)) break;
      }
      return at;
    };
    const end = reach(after, 1);
    yield [index, text[end - 1] === " " ? end - 1 : end, ""];
    const start = reach(index - 1, -1) + 1;
    yield [text[start] === " " ? start + 1 : start, after, ""];
  }
}

function editsOf(text: string): Edit[] {
  const edits: Edit[] = [...listEdits(text)];
  const attributes = /(?<=set|function|relation|sequence|partition|permutation) \([^()]*\)/g;
  for (const pattern of [/^.*\n/gm, attributes]) {
    for (const { index, 0: match } of text.matchAll(pattern))
      edits.push([index, index + match.length, ""]);
  }
  const found: [Span, Span[]][] = [];
  places(parse({ name: "case", text }).statements, found);
  for (const [{ start, end }, below] of found) {
    const inner = below.map((each) => text.slice(each.start, each.end));
    for (const smaller of new Set([...SIMPLEST, ...inner])) edits.push([start, end, smaller]);
  }
  const gain = ([start, end, put]: Edit) => end - start - put.length;
  const simpler = (edit: Edit) =>
    gain(edit) > 0 || (gain(edit) === 0 && edit[2] < text.slice(edit[0], edit[1]));
  return edits.filter(simpler).sort((a, b) => gain(b) - gain(a));
}

function* smallerCases(found: Case): Generator<Case> {
  const { specification, parameters } = found;
  for (const [line, name] of parameters.matchAll(/^letting (\w+) .*\n/gm)) {
    const given = new RegExp(`^given ${name} .*\\n`, "m");
    const rest = parameters.replace(line, "");
    yield { specification: specification.replace(given, ""), parameters: rest };
    yield { specification: specification.replace(given, line), parameters: rest };
  }
  for (const [line, name, value] of specification.matchAll(
    /^letting (\w+) be (?:domain )?(.*)\n/gm,
  )) {
    const uses = new RegExp(`\\b${name}\\b`, "g");
    yield { parameters, specification: specification.replace(line, "").replace(uses, value!) };
  }
  for (const part of ["specification", "parameters"] as const) {
    const text = found[part];
    for (const [start, end, put] of editsOf(text)) {
      yield { ...found, [part]: text.slice(0, start) + put + text.slice(end) };
    }
  }
}

/** Greedy. Gives the smallest case so far once `seconds` have passed. */
export async function shrink(
  found: Case,
  fails: (smaller: Case) => Promise<boolean>,
  seconds: number,
): Promise<Case> {
  const deadline = performance.now() + seconds * 1000;
  const tried = new Set<string>();
  for (let best = found; ;) {
    let improved = false;
    for (const candidate of smallerCases(best)) {
      if (performance.now() > deadline) return best;
      const key = candidate.specification + candidate.parameters;
      if (tried.has(key)) continue;
      tried.add(key);
      if (!(await fails(candidate))) continue;
      [best, improved] = [candidate, true];
      break;
    }
    if (!improved) return best;
  }
}
