/**
 * A form may ask what is known of its operands before the search, and any true answer will do. So each
 * operand gets a slack. With none it is settled, and with some its bounds lie that far out.
 */
import { core } from "../../../check/expressions.js";
import type { Helper } from "../../../globals/helpers.js";
import {
  comprehension,
  freshVariable,
  integer,
  interval,
  isOp,
  reference,
} from "../../../syntax/build.js";
import { boundNames, freeNames, mapChildren, mapDomain } from "../../../syntax/traverse.js";
import type { Expr } from "../../../syntax/tree.js";
import { INT } from "../../../syntax/types.js";

export const slackOf = (operand: string): string => `${operand}#slack`;

/** For each name, the operands that its value may depend on. */
export type Sources = Map<string, readonly string[]>;

const sourcesOf = (expr: Expr, sources: Sources): string[] => [
  ...new Set([...freeNames(expr)].flatMap((name) => sources.get(name) ?? [])),
];

export function withSlack(expr: Expr, sources: Sources): Expr {
  for (const qualifier of expr.kind === "comprehension" ? expr.qualifiers : []) {
    if (qualifier.kind !== "from" && qualifier.kind !== "let") continue;
    const own = sourcesOf(qualifier.kind === "from" ? qualifier.source : qualifier.value, sources);
    for (const { name } of boundNames(qualifier)) sources.set(name, own);
  }
  const result = mapChildren(expr, (child) => withSlack(child, sources));
  const [operand] = result.kind === "op" ? result.args : [];
  if (!operand) return result;
  const slack = (): Expr => {
    const each = sourcesOf(operand, sources).map((name) => reference(slackOf(name), INT));
    return core("+", integer(0), integer(0), ...each);
  };
  const low = (): Expr => core("-", core("lowest", operand), slack());
  const high = (): Expr => core("+", core("highest", operand), slack());
  if (isOp(result, "lowest")) return low();
  if (isOp(result, "highest")) return high();
  if (isOp(result, "settled")) return core("=", slack(), integer(0));
  if (!isOp(result, "possible")) return result;
  const pattern = freshVariable("v", INT);
  const isPossible = core("\\/", core(">", slack(), integer(0)), core("in", pattern, operand));
  const loop = { kind: "over", pattern, domain: interval(low(), high()) } as const;
  return comprehension([loop, { kind: "if", test: isPossible }], pattern);
}

export function helperWithSlack(helper: Helper, sources: Sources): Helper {
  const { domain, first, value } = helper;
  return {
    ...helper,
    domain: mapDomain(domain, (end) => withSlack(end, sources)),
    first: first && withSlack(first, sources),
    value: value && withSlack(value, sources),
  };
}
