/** What can be said of a model without an instance. */
import { check, statementsOf } from "../check/specification.js";
import type { Source } from "../syntax/diagnostic.js";
import { parse } from "../syntax/parse/parser.js";
import { isGlobal } from "../syntax/prime.js";
import { visit } from "../syntax/traverse.js";
import type { Domain } from "../syntax/tree.js";
import type { Structure } from "./results.js";

const dimensionsOf = (domain: Domain): number =>
  domain.kind === "matrix" ? 1 + dimensionsOf(domain.items[1]) : 0;

export function structureOf(source: Source): Structure {
  const model = check(parse(source, "prime"));
  const finds = statementsOf(model, "find");
  const constraints = statementsOf(model, "constraint");
  const globals = new Set<string>();
  for (const { value } of constraints) {
    visit(value, (expr) => {
      if (expr.kind !== "op") return;
      if (isGlobal(expr)) globals.add(expr.global?.data.name ?? expr.op);
      else if (/[<>]=?lex/.test(expr.op)) globals.add("lex");
    });
  }
  return {
    finds: finds.length,
    dimensions: finds.reduce((most, { domain }) => Math.max(most, dimensionsOf(domain)), 0),
    constraints: constraints.length,
    globals: [...globals].sort(),
  };
}
