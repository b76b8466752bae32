/** Leads from a model back to the specification that it was refined from. */
import { statementsOf, type Specification } from "../check/specification.js";
import { readOrigins } from "../emit/origins.js";
import { cached } from "../syntax/containers.js";
import { InputError, locate, type Source, type Span } from "../syntax/diagnostic.js";
import { parse } from "../syntax/parse/parser.js";
import { freeNames } from "../syntax/traverse.js";
import type { Program } from "../syntax/tree.js";
import type { PrimeOptions } from "./run.js";

const programs = new WeakMap<Source, Program>();

/** The number of the statement that holds a place. Its text may be a solver's copy, with more constraints. */
function statementAt({ source, start }: Span): number {
  let program: Program;
  try {
    program = cached(programs, source, () => parse(source, "prime"));
  } catch (error) {
    // Then this is the very error to be reported.
    if (error instanceof InputError) return -1;
    throw error;
  }
  return program.statements.findLastIndex(({ span }) => span.start <= start);
}

/** An error in the model, moved to the specification. Its hint keeps the place in the model. */
export function inSpecification(error: InputError, spec: Specification, model: Source): InputError {
  const origins = readOrigins(spec, model);
  return new InputError(
    error.diagnostics.map((diagnostic) => {
      const { span, hint } = diagnostic;
      const origin = span?.source.name === model.name && origins[statementAt(span)];
      if (!origin) return diagnostic;
      const place = `it arises at line ${locate(span).line} of ${model.name}`;
      return {
        ...diagnostic,
        span: "name" in origin ? origin.nameSpan : origin.span,
        hint: hint ? `${hint} (${place})` : place,
      };
    }),
  );
}

/** A model keeps only the heuristics that Savile Row knows, and lists every variable to branch on. */
export function searchAskedBy(
  spec: Specification,
  owners: ReadonlyMap<string, string>,
): Pick<PrimeOptions, "heuristic" | "leading"> {
  const items = statementsOf(spec, "branching").flatMap((statement) => statement.items);
  const listed = new Set(items.flatMap((item) => [...freeNames(item)]));
  return {
    heuristic: statementsOf(spec, "heuristic")[0]?.heuristic,
    leading: new Set([...owners].flatMap(([leaf, owner]) => (listed.has(owner) ? leaf : []))),
  };
}
