/** Lets a constraint such as `size(m, 3)` or `|m| <= n` make a decision variable's domain finite. */
import { allConjuncts, integer, isCollectionDomain, isOp, listLiteral } from "../syntax/build.js";
import { isStatic } from "../syntax/traverse.js";
import type { Attribute, Domain, Expr, Statement } from "../syntax/tree.js";
import { INT } from "../syntax/types.js";
import { lookUp, type Context } from "./context.js";
import { checkAs, core } from "./expressions.js";
import { unboundedPart } from "./finiteness.js";

/** The constraints as written, split at each top-level conjunction. */
export function conjunctsOf(statements: readonly Statement[]): Expr[] {
  return statements.flatMap((each) => (each.kind === "constraint" ? allConjuncts(each.value) : []));
}

/** The attribute, as yet unchecked, that a constraint implies for the variable. */
function impliedBy(constraint: Expr, variable: string, context: Context): Attribute | undefined {
  if (constraint.kind !== "op") return undefined;
  const isVariable = (expr?: Expr): boolean => expr?.kind === "name" && expr.name === variable;
  const isSize = (expr?: Expr): boolean => !!expr && isOp(expr, "size") && isVariable(expr.args[0]);
  const { op, args } = constraint;
  const [left, right, value] = args;
  if (["=", "<=", "<"].includes(op) && isSize(left)) return { name: "maxSize", value: right };
  if (["=", ">=", ">"].includes(op) && isSize(right)) return { name: "maxSize", value: left };
  if (op !== "apply" || left?.kind !== "name" || !isVariable(right)) return undefined;
  if (lookUp(context, left.name)) return undefined;
  if (left.name === "injective" || left.name === "bijective") return { name: "injective" };
  if (!value || !["size", "maxSize", "maxOccur"].includes(left.name)) return undefined;
  return { name: left.name === "size" ? "maxSize" : left.name, value };
}

/** The constraint stays, so the attribute only has to lose no solution. */
export function bounded(
  variable: string,
  domain: Domain,
  constraints: readonly Expr[],
  context: Context,
): Domain {
  if (!isCollectionDomain(domain) || unboundedPart(domain)?.domain !== domain) return domain;
  for (const constraint of constraints) {
    const { name, value } = impliedBy(constraint, variable, context) ?? {};
    if (!name) continue;
    // A bound that needs a later declaration fails this check, and is passed over.
    const trial: Context = { ...context, diagnostics: [] };
    const amount = value && checkAs(value, INT, trial);
    if (trial.diagnostics.length > 0 || (amount && !isStatic(amount))) continue;
    // A negative bound makes the constraint false, where a negative attribute would be an error.
    const safe = !amount || (amount.kind === "int" && amount.value >= 0);
    const bound = safe ? amount : core("max", listLiteral([integer(0), amount]));
    return { ...domain, attributes: [...domain.attributes, { name, value: bound }] };
  }
  return domain;
}
