/** The remedies for warnings and hints. Each makes the specification say more than it did. */
import { showDomain } from "../../syntax/print/printer.js";
import type { Statement } from "../../syntax/tree.js";
import { touches } from "../analysis.js";
import type { Edit } from "../edits.js";
import { piecesOf } from "../lexicon/pieces.js";
import { insertion, matchesIn, type Case, type Fix, type Remedy } from "./remedy.js";

function premise({ subject: { source }, words: [constraints = ""] }: Case): Fix[] {
  const { text } = source;
  const added = `${text.endsWith("\n") ? "" : "\n"}such that ${constraints}\n`;
  return [{ title: `Add the constraint '${constraints}'`, edits: [insertion(text.length, added)] }];
}

function completePartition({ problem, subject: { source } }: Case): Fix[] {
  const open = /\bpartition\b(?!\s*\([^]*?\bcomplete\b)(?:\s*\()?/g;
  const edits = matchesIn(source, problem, open).map(({ end, text }) =>
    insertion(end, text.endsWith("(") ? "complete, " : " (complete)"),
  );
  return edits.length > 0 ? [{ title: "Add the attribute 'complete'", edits }] : [];
}

/** A new type must not reach a given, or the parameter files would no longer fit. */
const MAY_BE_RETYPED: readonly Statement["kind"][] = [
  "find",
  "constraint",
  "minimising",
  "maximising",
];

/** The values' domain has a name, whose definition changes. */
function namedType({ problem, subject: { analysis }, words: [values, type = ""] }: Case): Fix[] {
  const { statements } = analysis.program;
  const statementAt = (offset: number): Statement | undefined =>
    statements.find(({ span }) => touches(span, offset));
  const variable = statementAt(problem.start);
  return statements.flatMap((letting) => {
    if (letting.kind !== "domain" || showDomain(letting.domain) !== values) return [];
    const users = analysis.occurrences
      .filter(({ declaration }) => declaration.start === letting.nameSpan.start)
      .map(({ start }) => statementAt(start))
      .filter((user) => user !== letting);
    const isFree = users.every((user) => user && MAY_BE_RETYPED.includes(user.kind));
    if (!isFree || !users.includes(variable)) return [];
    const edits = [{ start: letting.nameSpan.end, end: letting.span.end, text: ` be ${type}` }];
    return { title: `Make '${letting.name}' an unnamed type`, edits };
  });
}

/** The domain is written out, in the declaration and perhaps in loops. */
function newType({ problem, subject, words: [values = "", type = ""] }: Case): Fix[] {
  const { source, analysis } = subject;
  const variable = analysis.occurrenceAt(problem.start)?.declaration.name ?? "";
  const keyword = piecesOf(analysis).findLast(
    ({ text, start }) => text === "find" && start < problem.start,
  );
  const characters = [...values.replaceAll(" ", "")].map((each) => each.replace(/[^\w]/, "\\$&"));
  const pattern = new RegExp(`\\b${characters.join(" *")}`, "g");
  const name = `${variable.charAt(0).toUpperCase()}${variable.slice(1)}Label`;
  const places = new Map<number, Edit>();
  for (const { kind, span } of analysis.program.statements) {
    if (!MAY_BE_RETYPED.includes(kind) || span.end < problem.start) continue;
    for (const place of matchesIn(source, span, pattern))
      places.set(place.start, { ...place, text: name });
  }
  const own = analysis.program.statements.find(({ span }) => touches(span, problem.start));
  const last = [...places.values()].findLast(({ start }) => own && touches(own.span, start));
  if (!keyword || !last) return [];
  const letting = insertion(keyword.start, `letting ${name} be ${type}\n`);
  const title = `Declare the unnamed type '${name}'`;
  return [[last], [...places.values()]].map((edits) => ({ title, edits: [letting, ...edits] }));
}

const INTERCHANGEABLE = /^the values (.*) of '.*' are interchangeable.*\n.*\('(new type .*)'\)/;

export const ADVICE: readonly Remedy[] = [
  [/\nif that is meant, state it: (.*)$/, premise],
  [/\nto partition all of them, add the attribute 'complete'/, completePartition],
  [INTERCHANGEABLE, namedType],
  [INTERCHANGEABLE, newType],
];
