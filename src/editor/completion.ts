/** What can be typed at a place. The editor narrows the list by what has been typed so far. */
import { declaredGivens } from "../instances/givens.js";
import { attributeWords } from "../syntax/attributes.js";
import { builtInGlobals, wordsOf } from "../syntax/globals.js";
import { isCollectionKind } from "../syntax/types.js";
import { touches, type Analysis, type Declaration } from "./analysis.js";
import { describe, type Description } from "./describe.js";
import { ROLES, type Role } from "./words.js";

export interface Completion {
  readonly label: string;
  /** A word of Essence has a role, and a declared name a description. */
  readonly role?: Role;
  readonly description?: Description;
}

/** As in `set (minSize 2, ma`. */
const IN_ATTRIBUTES = /\b(\w+)\s*\((?:[^()]*,)?\s*\w*$/;

/** The names declared before the offset, and those bound in the statement that it lies in. */
function visibleAt(analysis: Analysis, offset: number): Declaration[] {
  const { program, gaps, source } = analysis;
  const back = source.text.slice(0, offset).trimEnd().length;
  const around = [...program.statements.map(({ span }) => span), ...gaps].filter((each) =>
    touches(each, back),
  );
  return analysis.declarations.filter((each) =>
    each.isLocal
      ? around.some((range) => touches(range, each.start)) && !touches(each, offset)
      : each.end < offset,
  );
}

const completionOf = (analysis: Analysis, declaration: Declaration): Completion => ({
  label: declaration.name,
  description: describe(analysis, declaration),
});

export function completionsAt(analysis: Analysis, offset: number): Completion[] {
  const { text } = analysis.source;
  const line = text.slice(text.lastIndexOf("\n", offset - 1) + 1, offset);
  if (line.includes("$")) return [];
  const kind = IN_ATTRIBUTES.exec(line)?.[1] ?? "";
  // After `be` or `=`, the same words start a literal.
  if (isCollectionKind(kind) && /:|\bdomain\b/.test(line) && !/[=.]\s*\w+\s*\([^()]*$/.test(line))
    return attributeWords(kind).map((label) => ({ label, role: "attribute" }));
  const names = new Map(
    visibleAt(analysis, offset).map((each) => [each.name, completionOf(analysis, each)]),
  );
  const globals = [...analysis.globals, ...builtInGlobals()].flatMap(({ data }) => wordsOf(data));
  const roles = new Map([...ROLES, ...globals.map((word) => [word, "function"] as const)]);
  const words = [...roles].filter(([word, role]) => role !== "attribute" && !names.has(word));
  return [...names.values(), ...words.map(([label, role]) => ({ label, role }))];
}

/** The givens and the members of enums, which a parameter file can use. */
function fromSpecification(analysis: Analysis): Completion[] {
  const givens = analysis.spec ? declaredGivens(analysis.spec).map(({ name }) => name) : [];
  return analysis.declarations
    .filter(({ isLocal }) => !isLocal)
    .map((each) => completionOf(analysis, each))
    .filter(({ label, description }) => givens.includes(label) || description?.isMember);
}

export function parameterCompletions(
  parameters: Analysis,
  offset: number,
  specification: Analysis,
): Completion[] {
  const own = completionsAt(parameters, offset);
  const all = own.length > 0 ? [...own, ...fromSpecification(specification)] : [];
  return [...new Map(all.map((each) => [each.label, each])).values()];
}
