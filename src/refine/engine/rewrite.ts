/** Refines a core expression to its normal form (see scope.ts), from the operands up. */
import { assuming } from "../../algebra/facts.js";
import { concat, single } from "../../algebra/lists.js";
import { and, assumed, conjuncts, isFalse, isTrue, not, or } from "../../algebra/scalars.js";
import { resultType } from "../../check/signatures.js";
import { spelledOut } from "../../check/transform.js";
import { LimitExceeded } from "../../evaluate/arithmetic.js";
import {
  domainAsSet,
  FALSE,
  isOp,
  listLiteral,
  operation,
  tupleOf,
  typeOf,
} from "../../syntax/build.js";
import { fail } from "../../syntax/diagnostic.js";
import { OPERATORS, type Operator } from "../../syntax/operators.js";
import { isStatic, isStaticDomain } from "../../syntax/traverse.js";
import type { Applied, Comprehension, Domain, Expr, Operation } from "../../syntax/tree.js";
import {
  ANY,
  compound,
  eraseType,
  INT,
  isCollectionKind,
  itemType,
  mentionsType,
  showType,
  unify,
  type Type,
} from "../../syntax/types.js";
import { theItem } from "../forms/choice.js";
import { refineDomain } from "../forms/domains.js";
import { overQualifiers } from "../forms/generators.js";
import { hasLength, reindexed } from "../forms/matrices.js";
import { withAnyOrder } from "../forms/pairs.js";
import { distinct } from "../forms/positions.js";
import { checkNamedSize, ExpressionTooLarge, withinAllowance } from "../growth.js";
import { overEncodings } from "../layout/quantified.js";
import { arbitrary, isLiteral, literalOf, valueOfLiteral } from "../literals.js";
import { valuesIn } from "../loops/extent.js";
import { enforces, total } from "../loops/partiality.js";
import { mapItems, when } from "../loops/walk.js";
import {
  demand,
  lookUp,
  unchecked,
  unpinnable,
  withConditions,
  type Binding,
  type Rewriter,
  type Scope,
  type Sees,
} from "../scope.js";
import { byCases } from "./cases.js";
import { DIRECT } from "./direct.js";
import { rewriteLoops } from "./loop-rules.js";
import { hasDeepRule, rewrite, rewriteDeeply } from "./matching.js";
import type { Operands } from "./operands.js";
import { PRIMITIVES } from "./primitives.js";

function use(binding: Binding, scope: Scope, sees: Sees): Expr {
  if ("deferred" in binding) {
    checkNamedSize(binding.size, binding.deferred.span ?? scope.span);
    const value = refine(
      binding.deferred,
      { ...scope, names: binding.names, refined: undefined },
      sees,
    );
    return withinAllowance(value, scope);
  }
  if (binding.conditions) scope.conditions?.push(...binding.conditions);
  return binding.value;
}

const isUnknown = (type: Type): boolean => type.kind === "any";

/** `rowsSeen` says how many levels of rows are consumed in the same way as the list itself. */
export function refine(expr: Expr, scope: Scope, sees: Sees = "order", rowsSeen = 0): Expr {
  if (expr.kind === "int") return expr.type === INT ? expr : { ...expr, type: INT };
  if (expr.kind === "bool" || expr.kind === "refined") return expr;
  const earlier = scope.refined?.get(expr);
  if (earlier) return use(earlier, scope, sees);
  const type = eraseType(typeOf(expr));
  if (type.kind !== "bool") return retyped(refineParts(expr, scope, sees, rowsSeen), type);
  const conditions: Expr[] = [];
  const value = retyped(refineParts(expr, { ...scope, conditions }, sees, rowsSeen), type);
  return and([...conditions, value].map((each) => assumed(each, scope)));
}

/** An empty list loses the type of its items, which the core expression still knows. */
function retyped(value: Expr, type: Type): Expr {
  const own = typeOf(value);
  if (own === type || isUnknown(type) || !mentionsType(own, isUnknown)) return value;
  return isUnknown(own) ? arbitrary(type) : { ...value, type: unify(own, type) ?? own };
}

function refineParts(expr: Expr, scope: Scope, sees: Sees, rowsSeen: number): Expr {
  const item = (each: Expr, inner: Scope): Expr =>
    refine(each, inner, rowsSeen > 0 ? sees : "order", rowsSeen - 1);
  switch (expr.kind) {
    case "name": {
      const binding = lookUp(expr.name, scope);
      return binding ? use(binding, scope, sees) : expr;
    }
    case "domain":
      return domainAsSet(refineDomain(expr.domain, scope));
    case "matrix": {
      const list = listLiteral(
        expr.items.map((each) => item(each, scope)),
        eraseType(itemType(typeOf(expr), 1)),
      );
      if (expr.index) return indexedBy(list, expr.index, scope);
      // An annotated `[]` may have any type of index.
      return expr.items.length === 0 ? { ...list, type: eraseType(typeOf(expr)) } : list;
    }
    case "comprehension":
      return refineComprehension(expr, scope, expr.index ? "order" : sees, item);
    case "op":
      return refineOperation(expr, scope, sees, rowsSeen);
    default:
      return expr;
  }
}

function refineComprehension(
  expr: Comprehension,
  scope: Scope,
  sees: Sees,
  item: (expr: Expr, scope: Scope) => Expr,
): Expr {
  // Under a guard on decision variables, the body no longer has to hold outright.
  const posted =
    scope.posted &&
    expr.qualifiers.every((each) =>
      each.kind === "if"
        ? isStatic(each.test)
        : each.kind === "let" || (each.kind === "over" && isStaticDomain(each.domain)),
    );
  const inside = { ...scope, pinnable: [], refined: undefined, posted };
  const qualifiers = sees === "order" ? expr.qualifiers : withAnyOrder(expr);
  const list = overQualifiers(qualifiers, sees, inside, (inner) => single(item(expr.body, inner)));
  const typed = retyped(list, eraseType(compound("matrix", INT, typeOf(expr.body))));
  return expr.index ? indexedBy(typed, expr.index, scope) : typed;
}

function indexedBy(list: Expr, written: Domain, scope: Scope): Expr {
  const index = refineDomain(written, scope);
  const direct = reindexed(list, index, scope);
  if (direct) {
    demand(scope, () => hasLength(list, index, scope));
    return direct;
  }
  const keys = valuesIn(index, scope);
  const pairs = mapItems(keys, scope, (key) => tupleOf([key, key]));
  const shape = operation("asMatrix", [pairs], compound("matrix", typeOf(index), typeOf(index)));
  return applyOperator("sameIndex", [shape, list], scope);
}

/** An operand of a core operation, refined for what the operator sees of it. */
export function refineOperand(
  op: Operator,
  operand: Expr,
  at: number,
  scope: Scope,
  sees: Sees = "order",
  rowsSeen = 0,
): Expr {
  const inner = scope.posted && op !== "and" && op !== "/\\" ? { ...scope, posted: false } : scope;
  if (op === "concat") return refine(operand, inner, sees, Math.max(0, rowsSeen) + 1);
  const seen = at === (op === "in" ? 1 : 0) ? OPERATORS[op].sees : undefined;
  return refine(operand, inner, seen);
}

function refineOperation(expr: Operation, outer: Scope, sees: Sees, rowsSeen: number): Expr {
  if (expr.op === "transform") return refine(spelledOut(expr), { ...outer, posted: false });
  const byLoops = rewriteLoops(expr, outer, sees);
  if (byLoops) return byLoops;
  const cases = byCases(expr, outer);
  if (cases) return refine(cases, outer, sees);
  let scope = outer;
  if (hasDeepRule(expr, scope)) {
    scope = { ...scope, refined: scope.refined ?? new Map() };
    const result = rewriteDeeply(expr, scope, sees);
    if (result) return result;
  }
  const { op, args } = expr;
  if (isOp(expr, "catchUndef")) return refineCatch(expr, { ...scope, posted: false });
  if (isOp(expr, "->")) {
    const premise = refineOperand(op, expr.args[0], 0, scope);
    if (isFalse(premise)) return not(premise);
    const inner = { ...assuming(scope, premise), posted: scope.posted && isStatic(premise) };
    return applyOperation({ ...expr, args: [premise, refine(expr.args[1], inner)] }, scope, sees);
  }
  const operands = args.map((arg, at) =>
    expr.global?.data.operands[at]?.sees === "values"
      ? refine(arg, { ...scope, posted: false }, "counts")
      : refineOperand(op, arg, at, scope, sees, rowsSeen),
  );
  return applyOperation({ ...expr, args: operands }, scope, sees);
}

function refineCatch(expr: Applied<"catchUndef">, scope: Scope): Expr {
  const type = eraseType(typeOf(expr));
  const [first, second] = expr.args;
  const tried = withConditions(scope, (inner) => retyped(refine(first, inner), type));
  const defined = and(tried.conditions);
  if (isTrue(defined)) return tried.value;
  const fallback = withConditions(scope, (inner) => retyped(refine(second, inner), type));
  demand(scope, () => or([defined, and(fallback.conditions)]));
  if (isFalse(defined)) return fallback.value;
  if (
    type.kind === "int" &&
    conjuncts(defined).every((each) => enforces(tried.value, each, scope))
  ) {
    return operation("catchUndef", [tried.value, total(fallback.value, scope)], INT);
  }
  const alone = unchecked(unpinnable(scope));
  const cases = [
    when(defined, alone, () => single(tried.value)),
    when(not(defined), alone, () => single(fallback.value)),
  ];
  return theItem(concat(cases), type, alone);
}

/** Applies an operator to normal forms. */
export function applyOperator(op: Operator, args: readonly Expr[], scope: Scope): Expr {
  const type = resultType(op, args.map(typeOf)) ?? ANY;
  const node = operation(op, args, type);
  if (type.kind !== "bool") return retyped(applyOperation(node, scope, "order"), type);
  const { value, conditions } = withConditions({ ...scope, posted: false }, (inner) =>
    applyOperation(node, inner, "order"),
  );
  return and([...conditions, retyped(value, type)]);
}

/** On constants these would be large, lose an enum member's name, or are not the evaluator's to decide. */
const UNFOLDED = new Set<Operator>([
  "tuple",
  "variant",
  "index",
  "powerSet",
  "subsets",
  "fixed",
  "provided",
  "slots",
  "capacity",
]);

const LISTING: Partial<Record<Operator, Sees>> = {
  members: "counts",
  support: "values",
  sorted: "order",
};

function folded(node: Operation & { type: Type }, scope: Scope): Expr {
  try {
    const value = valueOfLiteral({ ...node, span: undefined });
    if (value === undefined) demand(scope, () => FALSE);
    return value === undefined ? arbitrary(node.type) : literalOf(value, node.type);
  } catch (error) {
    if (!(error instanceof LimitExceeded)) throw error;
    throw new ExpressionTooLarge([{ severity: "error", message: error.message, span: scope.span }]);
  }
}

/** Constants are folded. Then come the direct translations, the rules, and last the engine's own operators. */
function applyOperation(expr: Operation, scope: Scope, sees: Sees): Expr {
  const { op, args, fields, global } = expr;
  const node = { kind: "op", op, args, fields, global, type: eraseType(typeOf(expr)) } as const;
  // Only an undefined operand has no type at all.
  if (op !== "tuple" && args.some((arg) => isUnknown(typeOf(arg)))) return arbitrary(node.type);
  if (!UNFOLDED.has(op) && args.every(isLiteral)) return folded(node, scope);
  const operands = args as Operands;
  const result =
    DIRECT[op]?.(operands, scope, node) ??
    rewrite(node, scope, LISTING[op] ?? sees) ??
    PRIMITIVES[op]?.(operands, scope, node);
  if (result) return result;
  if (op === "support") return applyOperator("members", args, scope);
  const support =
    op === "members" &&
    typeOf(operands[0]).kind !== "mset" &&
    rewrite({ ...node, op: "support" }, scope, "values");
  if (support) return distinct(support, scope);
  if (isCollectionKind(node.type.kind) || op === "asMatrix") return node;
  const subject = args.map(
    (arg) => `${showType(typeOf(arg))}${arg.kind === "op" ? ` from '${arg.op}'` : ""}`,
  );
  return fail(`no rule refines '${op}' on ${subject.join(" and ")}`, scope.span);
}

export const REWRITER: Rewriter = { refine, apply: applyOperator, overEncodings };
