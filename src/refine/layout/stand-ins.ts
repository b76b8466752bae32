/** A variable that constraints can be restated on, so that the rules for its type see them as if written for it. */
import type { Expr, Name } from "../../syntax/tree.js";
import { withName, type Scope } from "../scope.js";

export interface StandIn {
  readonly name: Name;
  /** A core expression with the same value and definedness, in which it takes the old variable's place. */
  readonly restate: (expr: Expr) => Expr;
}

/** A stand-in in one encoding, with its normal form there. */
export interface HeldStandIn extends StandIn {
  readonly value: Expr;
}

/** Each stand-in may be for the one before it. */
export function refineRestated(expr: Expr, standIns: readonly HeldStandIn[], scope: Scope): Expr {
  for (const { name, value, restate } of standIns) {
    expr = restate(expr);
    scope = withName(scope, name.name, { value });
  }
  return scope.rewriter.refine(expr, scope);
}
