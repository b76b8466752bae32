/**
 * A global that Savile Row lacks is in a model's text as its decomposition, and in the manifest whole.
 * Users edit models, so the manifest holds a hash of those statements, and lapses once they change.
 */
import { newContext, withGlobals } from "../check/context.js";
import { checkAs } from "../check/expressions.js";
import { statementsOf, type PrimeModel } from "../check/specification.js";
import { readGlobalFiles } from "../rules/load.js";
import { domainAsSet, tupleOf } from "../syntax/build.js";
import { InputError, textOf, type Source, type Span } from "../syntax/diagnostic.js";
import type { GlobalFile } from "../syntax/globals.js";
import { parse, parseExpression, wholeOf } from "../syntax/parse/parser.js";
import { freeNames, mapChildren } from "../syntax/traverse.js";
import type { Expr, Statement } from "../syntax/tree.js";
import { BOOL } from "../syntax/types.js";
import { hashOfBlock } from "./blocks.js";
import {
  damaged,
  mayHave,
  readManifest,
  type Manifest,
  type StoredDecomposition,
} from "./manifest.js";

const hashOf = (statements: readonly Statement[]): string =>
  hashOfBlock(statements.map(({ span }) => textOf(span)).join(";"));

const findsOf = (statements: readonly Statement[], names: readonly string[]): Statement[] =>
  statementsOf({ statements }, "find").filter(({ name }) => names.includes(name));

/** A decomposition as it is written. `first` counts the model's constraints from 0. */
export type Written = Omit<StoredDecomposition, "hash"> & { readonly first: number };

export function storeDecompositions(
  text: string,
  written: readonly Written[],
): StoredDecomposition[] | undefined {
  if (written.length === 0) return undefined;
  const { statements } = parse({ name: "the model", text }, "prime");
  const constraints = statementsOf({ statements }, "constraint");
  return written.map(({ first, ...stored }) => {
    const own = constraints.slice(first, first + stored.constraints);
    return { ...stored, hash: hashOf([...findsOf(statements, stored.helpers), ...own]) };
  });
}

/** The user's own globals that a model uses. */
export function globalsOf(manifest: Manifest, model: Source): readonly GlobalFile[] | undefined {
  try {
    return manifest.globals && readGlobalFiles(manifest.globals);
  } catch (error) {
    if (error instanceof InputError || error instanceof TypeError) damaged(model);
    throw error;
  }
}

/** The manifest's text has no place in the model, so its errors are reported at the decomposition. */
const placed = (expr: Expr, span: Span): Expr => ({
  ...mapChildren(expr, (child) => placed(child, span)),
  span,
});

function expressionsIn(statement: Statement): Expr[] {
  if (statement.kind === "branching") return [...statement.items];
  const domain = "domain" in statement && statement.domain ? [domainAsSet(statement.domain)] : [];
  return "value" in statement ? [statement.value, ...domain] : domain;
}

/** The statements with one decomposition replaced, if it is there as it was written and nothing else needs it. */
function restored(
  statements: readonly Statement[],
  stored: StoredDecomposition,
  check: (text: string, span: Span) => Expr | undefined,
): readonly Statement[] {
  const finds = findsOf(statements, stored.helpers);
  const constraints = statementsOf({ statements }, "constraint");
  const from = (at: number): Statement[] => constraints.slice(at, at + stored.constraints);
  const at = constraints.findIndex((_, each) => hashOf([...finds, ...from(each)]) === stored.hash);
  const first = constraints[at];
  const value = first && check(stored.whole, first.span);
  if (!first || !value) return statements;
  const gone = new Set([...finds, ...from(at)]);
  const isHelper = (item: Expr): boolean =>
    item.kind === "name" && stored.helpers.includes(item.name);
  const kept = statements.flatMap((each): Statement | [] => {
    if (each === first) return { kind: "constraint", value, span: first.span };
    if (each.kind === "branching")
      return { ...each, items: each.items.filter((item) => !isHelper(item)) };
    return gone.has(each) ? [] : each;
  });
  const read = freeNames(tupleOf(kept.flatMap(expressionsIn)));
  return stored.helpers.some((name) => read.has(name)) ? statements : kept;
}

/** The model for a solver that has its own forms of the globals. It lacks their helper variables. */
export function withWholeGlobals(model: PrimeModel): PrimeModel {
  const { source } = model;
  if (!mayHave(source, "decompositions")) return model;
  const manifest = readManifest(source);
  const globals = globalsOf(manifest, source);
  const check = (text: string, span: Span): Expr | undefined => {
    const context = withGlobals(newContext("prime", model.scope), globals);
    const written = parseExpression(wholeOf({ name: source.name, text }), "prime");
    const value = checkAs(placed(written, span), BOOL, context);
    // A declaration that it mentions may have been edited, or its global's file removed.
    return context.diagnostics.length === 0 ? value : undefined;
  };
  let { statements } = model;
  try {
    for (const each of manifest.decompositions ?? [])
      statements = restored(statements, each, check);
  } catch (error) {
    if (error instanceof InputError || error instanceof TypeError) damaged(source);
    throw error;
  }
  return { ...model, statements };
}
