/** Applies the `normalisations` of the rule files. Operands are taken to be defined. */
import { reference, typeOf } from "../../syntax/build.js";
import { InputError } from "../../syntax/diagnostic.js";
import { isStatic, substitute } from "../../syntax/traverse.js";
import type { Expr, Operation } from "../../syntax/tree.js";
import { eraseType } from "../../syntax/types.js";
import { guardHolds } from "../guards.js";
import { matchPattern } from "../match.js";
import type { Rewrite } from "../rule-set.js";
import type { Bindings } from "../templates.js";
import { spend, type Setting } from "./setting.js";

const NO_DOMAINS: ReadonlySet<string> = new Set();

/** A quick test that spares parsing most rules. */
const mayMatch = ({ data }: Rewrite, { args }: Operation): boolean =>
  data.operands.every((op) => !op || args.some((arg) => arg.kind === "op" && arg.op === op));

function resultOf(rule: Rewrite, bindings: Bindings): Expr | undefined {
  const never = (): boolean => false;
  const situation = { bindings, domains: NO_DOMAINS, isStatic, isConstant: never, provably: never };
  if (!guardHolds(rule.guard(), situation)) return undefined;
  const typed = new Map(
    [...bindings].map(([name, value]) => [name, reference(name, eraseType(typeOf(value)))]),
  );
  try {
    return substitute(rule.into.typed(typed, NO_DOMAINS), bindings);
  } catch (error) {
    // The types in a premise may be too open for the rule.
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** The result of the first normalisation that applies at the root. */
export function rewritten(expr: Expr, setting: Setting): Expr | undefined {
  if (expr.kind !== "op") return undefined;
  for (const rule of setting.rules.normalisations(expr.op)) {
    const bindings = mayMatch(rule, expr) && matchPattern(rule.pattern(), expr, new Map());
    const result = bindings && resultOf(rule, bindings);
    if (!result) continue;
    // Rules that loop run out of effort long before the stack does.
    spend(setting, 25);
    return result;
  }
  return undefined;
}
