/**
 * The operators that the engine builds itself where no rule applies: those of Essence′, and those on
 * tuples, variants and lists. Each takes normal forms, and gives nothing for a case that is not its own.
 */
import { branchesOf, isEmpty, isList, single } from "../../algebra/lists.js";
import { constantValue } from "../../algebra/prove.js";
import { endsOfInterval } from "../../algebra/ranges.js";
import type { Side } from "../../algebra/ranges.js";
import {
  absolute,
  and,
  compareInts,
  extreme,
  iff,
  implies,
  isTrue,
  isValue,
  minus,
  negate,
  not,
  offset,
  ONE,
  or,
  plus,
  times,
  toInt,
  ZERO,
  type Comparison,
} from "../../algebra/scalars.js";
import {
  attributeOf,
  boolean,
  domainAsSet,
  FALSE,
  integer,
  interval,
  isOp,
  operation,
  TRUE,
  tupleOf,
  typeOf,
} from "../../syntax/build.js";
import type { Operator } from "../../syntax/operators.js";
import { isStatic, same } from "../../syntax/traverse.js";
import type { Expr } from "../../syntax/tree.js";
import { BOOL, INT, isScalar } from "../../syntax/types.js";
import { theItem } from "../forms/choice.js";
import { indexDomainOf } from "../forms/matrices.js";
import {
  encodingBefore,
  equal,
  equalDirectly,
  precedes,
  precedesByTilde,
  precedesDirectly,
} from "../forms/order.js";
import { allDifferent, candidatesOf, capacityOf, distinct, slotsOf } from "../forms/positions.js";
import { universeOf } from "../forms/universe.js";
import { isFixed } from "../layout/blanks.js";
import { arbitrary, fieldOf, variantOf } from "../literals.js";
import { decomposed, useOf } from "../globals/forms.js";
import { boundOf, boundOfDomain, boundOfItems } from "../loops/bounds.js";
import { isNonEmpty, valuesIn } from "../loops/extent.js";
import { all, any, asList, extremeOf, hasItem, lengthOf, product, sum } from "../loops/folds.js";
import { mapItems, rewalk, when } from "../loops/walk.js";
import { demand, unpinnable, type Scope } from "../scope.js";
import { byLevels } from "./levels.js";
import { isMatrix, isScalarForm, listing, type Primitive } from "./operands.js";

const division: Primitive = ([a, b], scope, { op }) => {
  demand(scope, () => compareInts("!=", b, ZERO, scope));
  if (isValue(b, 0) || (op === "%" && isValue(b, 1))) return ZERO;
  return isValue(b, 1) ? a : operation(op, [a, b], INT);
};

function ordering(op: Comparison): Primitive {
  return ([a, b], scope) => {
    const [less, more] = op.startsWith("<") ? [a, b] : [b, a];
    const strict = !op.endsWith("=");
    const test = strict ? precedes(less, more, scope) : not(precedes(more, less, scope));
    // Unless that found something simpler, keep the comparison as it was written.
    const plain =
      test.kind === "op" &&
      test.args.length === 2 &&
      test.args.includes(a) &&
      test.args.includes(b);
    return plain && typeOf(a).kind === "int" ? operation(op, [a, b], BOOL) : test;
  };
}

const scalarOrder: Primitive = ([a, b], scope) =>
  isScalarForm(a) ? precedesDirectly(a, b, scope) : undefined;

const extremum: Primitive = ([a], scope, { op, type }) => {
  const ends = a.kind === "domain" && endsOfInterval(a.domain);
  if (a.kind === "domain" && ends) {
    demand(scope, () => isNonEmpty(a.domain, scope));
    return op === "min" ? ends.low : ends.high;
  }
  const constant = a.kind === "domain" && constantValue(operation(op, [a], type), scope);
  if (typeof constant === "number") return integer(constant);
  if (!isMatrix(a)) return undefined;
  demand(scope, () => hasItem(a, scope));
  if (isEmpty(a)) return arbitrary(type);
  if (type.kind === "bool") return op === "min" ? all(a, scope) : any(a, scope);
  const beats = (x: Expr, y: Expr, inner: Scope): Expr =>
    op === "min" ? precedes(x, y, inner) : precedes(y, x, inner);
  if (!isScalar(type)) {
    const unbeaten = rewalk(distinct(a, scope), scope, (x, inner) => {
      const beaten = any(
        mapItems(a, inner, (y, deeper) => beats(y, x, deeper)),
        inner,
      );
      return when(not(beaten), unpinnable(inner), () => single(x));
    });
    return theItem(unbeaten, type, scope);
  }
  const isChain = (item: Expr): boolean => isOp(item, op) && item.args[0]?.kind === "matrix";
  // Members of an ascending listing have a known winner.
  const few = a.kind === "matrix" && a.items.length <= 4 && !a.items.some(isChain) ? a.items : [];
  const winner = few.find((x) => few.every((y) => x === y || isTrue(beats(x, y, scope))));
  const which = op === "min" ? "min" : "max";
  return winner ?? byLevels(which, asList(a, scope), scope) ?? extremeOf(which, a, scope);
};

const beyond =
  (side: "low" | "high"): Primitive =>
  ([a], scope) => {
    const end = a.kind === "domain" ? boundOfDomain(a.domain, side, scope) : undefined;
    return end && offset(end, side === "low" ? -1 : 1);
  };

const boundOfEntries = (list: Expr, side: Side, scope: Scope): Expr =>
  isEmpty(list) ? ZERO : boundOfItems(asList(list, scope), side, scope);

const bound =
  (side: Side): Primitive =>
  ([a], scope) =>
    isMatrix(a) ? boundOfEntries(a, side, scope) : boundOf(a, side, scope);

export const PRIMITIVES: Readonly<Partial<Record<Operator, Primitive>>> = {
  "/\\": (operands) => and(operands),
  "\\/": (operands) => or(operands),
  "->": ([a, b]) => implies(a, b),
  "<->": ([a, b]) => iff(a, b),
  "!": ([a]) => not(a),
  toInt: ([a]) => toInt(a),
  "+": (operands) => plus(operands),
  "*": (operands) => times(operands),
  "-": ([a, b]) => (isScalarForm(a) && isScalarForm(b) ? minus(a, b) : undefined),
  negate: ([a]) => negate(a),
  "/": division,
  "%": division,
  "**": ([a, b], scope) => {
    const nonZero = (expr: Expr): Expr => compareInts("!=", expr, ZERO, scope);
    demand(scope, () => and([compareInts(">=", b, ZERO, scope), or([nonZero(a), nonZero(b)])]));
    if (b.kind === "int" && b.value <= 1) return isValue(b, 1) ? a : offset(ZERO, 1);
    return operation("**", [a, b], INT);
  },

  "=": ([a, b], scope) => (isScalarForm(a) ? equalDirectly(a, b, scope) : undefined),
  "!=": ([a, b], scope) => not(equal(a, b, scope)),
  "<": ordering("<"),
  "<=": ordering("<="),
  ">": ordering(">"),
  ">=": ordering(">="),
  ".<": scalarOrder,
  "~<": scalarOrder,
  ".<=": ordering("<="),
  "~<=": ([a, b], scope) => not(precedesByTilde(b, a, scope)),
  before: ([a, b], scope) => (scope.ordersByValue ? precedes : encodingBefore)(a, b, scope),
  ">lex": ([a, b], scope) => scope.rewriter.apply("<lex", [b, a], scope),
  ">=lex": ([a, b], scope) => scope.rewriter.apply("<=lex", [b, a], scope),

  and: ([a], scope) => all(a, scope),
  or: ([a], scope) => any(a, scope),
  sum: ([a], scope) => sum(a, scope),
  product: ([a], scope) => product(a, scope),
  min: extremum,
  max: extremum,
  allDiff: ([a], scope) => allDifferent(a, scope),

  size: ([a], scope) => (isScalarForm(a) ? absolute(a, scope) : undefined),
  global: (operands, scope, node) =>
    node.global && decomposed(useOf(node.global, operands, scope), node, scope),
  lowest: bound("low"),
  highest: bound("high"),
  possible: ([a], scope) =>
    valuesIn(interval(boundOfEntries(a, "low", scope), boundOfEntries(a, "high", scope)), scope),
  settled: ([a]) => boolean(isStatic(a)),
  unshared: () => FALSE,
  above: beyond("high"),
  below: beyond("low"),

  tuple: (operands) => tupleOf(operands),
  variant: ([value], _, { fields, type }) =>
    variantOf([{ name: fields![0]!, active: TRUE, value }], type),
  active: ([a], _, { fields }) => fieldOf(a, fields![0]!, BOOL).active,
  field: ([a], scope, { fields, type }) => {
    const { active, value } = fieldOf(a, fields![0]!, type);
    demand(scope, () => active);
    return value;
  },
  provided: ([condition, value], scope) => (demand(scope, () => condition), value),
  isDefined: () => TRUE,
  fixed: ([a], scope) => isFixed(a, scope),

  members: listing,
  urgentFirst: ([a], scope) =>
    scope.ranking && a.kind === "domain" && same(a.domain, scope.ranking.elements)
      ? scope.ranking.order()
      : scope.rewriter.apply("sorted", [a], scope),
  distinct: ([a], scope) => distinct(a, scope),
  candidates: ([a], scope) => {
    if (isMatrix(a)) return candidatesOf(asList(a, scope), scope);
    const universe = universeOf([a], scope);
    if (universe) return valuesIn(universe, scope);
    return scope.rewriter.apply("support", [a], scope);
  },
  // A row that is already joined stays as it is. Or else each link of a chain would copy all before it.
  concat: ([a], scope) =>
    rewalk(a, scope, (row, inner) =>
      a.kind === "matrix" && branchesOf(row) ? row : rewalk(row, inner, single),
    ),
  the: ([a], scope, { type }) => {
    demand(scope, () => hasItem(a, scope));
    return theItem(asList(a, scope), type, scope);
  },
  slots: ([a], scope) => slotsOf(asList(a, scope), scope),
  capacity: ([a], scope) => {
    const size =
      a.kind === "refined" && (attributeOf(a.domain, "size") ?? attributeOf(a.domain, "maxSize"));
    const slots = capacityOf(
      isMatrix(a) ? asList(a, scope) : scope.rewriter.apply("members", [a], scope),
      scope,
    );
    return size && size.value ? extreme("min", [size.value, slots], scope) : slots;
  },
  indexSet: ([a], scope) => {
    if (isEmpty(a)) return undefined;
    const index =
      indexDomainOf(a, scope) ?? (isList(a) ? interval(ONE, lengthOf(a, scope)) : undefined);
    return index && domainAsSet(index);
  },
};
