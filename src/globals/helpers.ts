/**
 * Helper variables in core form. Each entry of one is an expression in the operands, the helpers before
 * it and its own earlier entries. So it has exactly one value whatever those are, and a rule can use
 * it under a negation without changing the number of solutions.
 */
import { innerContext, report, type Context } from "../check/context.js";
import { checkDomain } from "../check/domains.js";
import { checkAs } from "../check/expressions.js";
import { freshVariable, isOp, reference, typeOf } from "../syntax/build.js";
import type { Source } from "../syntax/diagnostic.js";
import type { HelperData, Snippet } from "../syntax/globals.js";
import { parseDomainSnippet, parseSnippet, spanOfSnippet } from "../syntax/parse/snippet.js";
import { mapChildren } from "../syntax/traverse.js";
import type { Domain, Expr, Name } from "../syntax/tree.js";
import { INT } from "../syntax/types.js";

export interface Helper {
  readonly name: string;
  readonly data: HelperData;
  readonly domain: Domain;
  /** A name for each index of a helper that has a value. */
  readonly indices: readonly Name[];
  readonly first?: Expr;
  readonly value?: Expr;
}

/** The index domains of a matrix domain, and the domain of its entries. */
export function dimensionsIn(domain: Domain): { dimensions: Domain[]; entry: Domain } {
  const dimensions: Domain[] = [];
  let entry = domain;
  for (; entry.kind === "matrix"; entry = entry.items[1]) dimensions.push(entry.items[0]);
  return { dimensions, entry };
}

const isRange = (domain: Domain): boolean =>
  domain.kind === "int" &&
  domain.ranges?.length === 1 &&
  domain.ranges.every((range) => range.kind === "interval" && range.low && range.high);

/** The first place where the value reads its own matrix, other than as `name[index - k]` with `k` above 0. */
function laterReading(expr: Expr, name: string, index: Name | undefined): Expr | undefined {
  if (expr.kind === "name") return expr.name === name ? expr : undefined;
  const [matrix, key] = isOp(expr, "index") ? expr.args : [];
  if (matrix?.kind === "name" && matrix.name === name && isOp(key, "-")) {
    const [from, back] = key.args;
    const isEarlier = back.kind === "int" && back.value > 0;
    if (from.kind === "name" && from.name === index?.name && isEarlier) return undefined;
  }
  let found: Expr | undefined;
  mapChildren(expr, (child) => {
    found ??= laterReading(child, name, index);
    return child;
  });
  return found;
}

function checkHelper(source: Source, data: HelperData, context: Context): Helper {
  const { name } = data;
  const place = spanOfSnippet(source, data.domain);
  const domain = checkDomain(parseDomainSnippet(source, data.domain), context);
  const { dimensions, entry } = dimensionsIn(domain);
  if (!dimensions.every(isRange) || (entry.kind !== "bool" && !isRange(entry))) {
    const hint = "it is a range of integers, bool, or a matrix of them that ranges index";
    report(context, "a helper cannot have this domain", place, hint);
  } else if (data.value && data.indices.length !== dimensions.length) {
    const hint = `write one name for each, as in '${name}[i]'`;
    report(context, `'${name}' has ${dimensions.length} indices`, place, hint);
  }
  const indices = data.indices.map((index) => freshVariable(index, INT));
  const inside = innerContext(context);
  for (const [at, expr] of indices.entries())
    inside.scope.names.set(data.indices[at] ?? "", { kind: "value", expr });
  const checked = (snippet: Snippet | undefined): Expr | undefined =>
    snippet && checkAs(parseSnippet(source, snippet), typeOf(entry), inside);

  const first = checked(data.first);
  context.scope.names.set(name, { kind: "value", expr: reference(name, typeOf(domain)) });
  const value = checked(data.value);
  const later = value && laterReading(value, name, first && indices[0]);
  if (later) {
    const hint = `give it a 'first', and read it as ${name}[${data.indices[0] ?? "i"} - 1]`;
    report(context, `'${name}' can read only its own earlier entries`, later.span, hint);
  }
  return { name, data, domain, indices, first, value };
}

/** Declares them in the context, and leaves any errors there. */
export const checkHelpers = (
  source: Source,
  helpers: readonly HelperData[],
  context: Context,
): Helper[] => helpers.map((data) => checkHelper(source, data, context));
