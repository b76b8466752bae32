/**
 * The operators that the engine builds itself: those of Essence′, and those on tuples, variants
 * and lists. Each takes normal forms, and gives nothing where it leaves the case to the rules.
 */
import { isIndexable } from "../check/finiteness.js";
import {
  attributeOf,
  domainAsSet,
  integer,
  interval,
  isOp,
  operation,
  TRUE,
  tupleOf,
  typeOf,
} from "../syntax/build.js";
import type { Operator } from "../syntax/operators.js";
import { isStatic, same } from "../syntax/traverse.js";
import type { Expr, Operation } from "../syntax/tree.js";
import { BOOL, INT, isScalar, itemType, type Type } from "../syntax/types.js";
import { boundOfDomain } from "./bounds.js";
import {
  encodingBefore,
  equal,
  equalDirectly,
  lexBefore,
  precedes,
  precedesByTilde,
  precedesByTildeDirectly,
  precedesDirectly,
} from "./compare.js";
import { endsOfInterval, inDomain, isNonEmpty, sizeOf, valuesIn } from "./domains.js";
import {
  all,
  any,
  asList,
  extremeOf,
  hasItem,
  lengthOf,
  plainList,
  product,
  sum,
} from "./folds.js";
import { isAscending, membersOfRefined } from "./generators.js";
import {
  component,
  hasStaticLength,
  isEmpty,
  isList,
  itemsOf,
  mapItems,
  rewalk,
  single,
  unpinnable,
  when,
} from "./lists.js";
import { total } from "./partiality.js";
import { constantValue } from "./prove.js";
import { applyOperator } from "./rewrite.js";
import { entryOf, hasLength, indexDomainOf, indexedEntries, reindexed, table } from "./matrices.js";
import { allDifferent, capacityOf, distinct, listsItsLoops, slotsOf } from "./positions.js";
import {
  absolute,
  and,
  asInt,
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
  or,
  plus,
  times,
  toInt,
  ZERO,
  type Comparison,
} from "./scalars.js";
import { demand, type Scope } from "./scope.js";
import { isFixed } from "./structure.js";
import { arbitrary, fieldOf, isLiteral, theItem, variantOf } from "./values.js";

type Operands = readonly [Expr, Expr, Expr, ...Expr[]];
export type Primitive = (
  operands: Operands,
  scope: Scope,
  node: Operation & { type: Type },
) => Expr | undefined;

const isInt = (expr: Expr): boolean => isScalar(typeOf(expr));
const isMatrix = (expr: Expr): boolean => typeOf(expr).kind === "matrix";
const hasScalarItems = (list: Expr): boolean => isList(list) && itemsOf(list).every(isInt);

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

const lexical =
  (strict: boolean): Primitive =>
  ([a, b], scope) => {
    if (![a, b].every((list) => hasScalarItems(list) && hasStaticLength(list))) return undefined;
    return strict ? lexBefore(a, b, scope) : not(lexBefore(b, a, scope));
  };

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
  // Members of an ascending listing have a known winner.
  const few = a.kind === "matrix" && a.items.length <= 4 ? a.items : [];
  const winner = few.find((x) => few.every((y) => x === y || isTrue(beats(x, y, scope))));
  return winner ?? extremeOf(op === "min" ? "min" : "max", a, scope);
};

/** A global constraint stays only where Savile Row takes it: on plain lists, and not reified. */
const global: Primitive = (operands, scope, { op }) => {
  const usable = (list: Expr): boolean =>
    hasScalarItems(list) && hasStaticLength(list) && isTrue(hasItem(list, scope));
  const [, second, third] = operands;
  if (
    !scope.posted ||
    !operands.every(usable) ||
    !isStatic(second) ||
    (op !== "gcc" && !isStatic(third))
  )
    return undefined;
  if (!isTrue(compareInts("=", lengthOf(second, scope), lengthOf(third, scope), scope)))
    return undefined;
  const values = op === "gcc" ? second : third;
  if (
    !listsItsLoops(values) &&
    !(isLiteral(values) && same(applyOperator("allDiff", [values], scope), TRUE))
  )
    return undefined;
  return operation(
    op,
    operands.map((list) => plainList(mapItems(list, scope, asInt))!),
    BOOL,
  );
};

const listing: Primitive = ([a], scope, { op }) => {
  const ordered = op === "sorted";
  if (a.kind === "refined") {
    return ordered && !isAscending(a, scope)
      ? undefined
      : membersOfRefined(a, ordered ? "order" : "counts", scope);
  }
  if (a.kind === "domain")
    return ordered && !isIndexable(a.domain) ? undefined : valuesIn(a.domain, scope);
  if (isOp(a, "collect"))
    return ordered && !listsItsLoops(a.args[0]!) && !isEmpty(a.args[0]!) ? undefined : a.args[0];
  if (ordered && isOp(a, "toSequence")) return applyOperator("members", [a], scope);
  return undefined;
};

const beyond =
  (side: "low" | "high"): Primitive =>
  ([a], scope) => {
    const end = a.kind === "domain" ? boundOfDomain(a.domain, side, scope) : undefined;
    return end && offset(end, side === "low" ? -1 : 1);
  };

export const PRIMITIVES: Readonly<Partial<Record<Operator, Primitive>>> = {
  "/\\": (operands) => and(operands),
  "\\/": (operands) => or(operands),
  "->": ([a, b]) => implies(a, b),
  "<->": ([a, b]) => iff(a, b),
  "!": ([a]) => not(a),
  toInt: ([a]) => toInt(a),
  "+": (operands) => plus(operands),
  "*": (operands) => times(operands),
  "-": ([a, b]) => (isInt(a) && isInt(b) ? minus(a, b) : undefined),
  negate: ([a]) => negate(a),
  "/": division,
  "%": division,
  "**": ([a, b], scope) => {
    const nonZero = (expr: Expr): Expr => compareInts("!=", expr, ZERO, scope);
    demand(scope, () => and([compareInts(">=", b, ZERO, scope), or([nonZero(a), nonZero(b)])]));
    if (b.kind === "int" && b.value <= 1) return isValue(b, 1) ? a : offset(ZERO, 1);
    return operation("**", [a, b], INT);
  },
  factorial: ([a], scope) => {
    if (!isStatic(a)) return undefined;
    demand(scope, () => compareInts(">=", a, ZERO, scope));
    return operation("factorial", [a], INT);
  },

  "=": ([a, b], scope) => equalDirectly(a, b, scope),
  "!=": ([a, b], scope) => not(equal(a, b, scope)),
  "<": ordering("<"),
  "<=": ordering("<="),
  ">": ordering(">"),
  ">=": ordering(">="),
  ".<": ([a, b], scope) => precedesDirectly(a, b, scope),
  ".<=": ordering("<="),
  "~<": ([a, b], scope) => precedesByTildeDirectly(a, b, scope),
  "~<=": ([a, b], scope) => not(precedesByTilde(b, a, scope)),
  before: ([a, b], scope) => encodingBefore(a, b, scope),
  "<lex": lexical(true),
  "<=lex": lexical(false),
  ">lex": ([a, b], scope) => applyOperator("<lex", [b, a], scope),
  ">=lex": ([a, b], scope) => applyOperator("<=lex", [b, a], scope),

  and: ([a], scope) => all(a, scope),
  or: ([a], scope) => any(a, scope),
  sum: ([a], scope) => sum(a, scope),
  product: ([a], scope) => product(a, scope),
  min: extremum,
  max: extremum,
  allDiff: ([a], scope) => allDifferent(a, scope),
  alldifferent_except: ([a, free]) => {
    const plain = free.kind === "int" && hasScalarItems(a) && plainList(a);
    return plain ? operation("alldifferent_except", [plain, free], BOOL) : undefined;
  },
  gcc: global,
  atleast: global,
  atmost: global,
  table: ([row, rows], scope) => {
    const width = hasScalarItems(row) && hasStaticLength(row) && lengthOf(row, scope);
    if (!width || !isTrue(hasItem(row, scope)) || isEmpty(rows) || !isList(rows) || !isStatic(rows))
      return undefined;
    const fits = (each: Expr): boolean =>
      hasScalarItems(each) && same(lengthOf(each, scope), width);
    if (isOp(rows, "concat") || !itemsOf(rows).every(fits)) return undefined;
    const numbers = (list: Expr, inner: Scope): Expr => plainList(mapItems(list, inner, asInt))!;
    return operation(
      "table",
      [numbers(row, scope), plainList(mapItems(rows, scope, numbers))!],
      BOOL,
    );
  },

  size: ([a], scope) => {
    if (isInt(a)) return absolute(a, scope);
    return a.kind === "domain"
      ? sizeOf(a.domain, scope)
      : isMatrix(a)
        ? lengthOf(a, scope)
        : undefined;
  },
  in: ([a, b], scope) => (b.kind === "domain" ? inDomain(a, b.domain, scope) : undefined),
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
  index: ([a, key], scope) => {
    if (!isMatrix(a)) return component(a, key.kind === "int" ? Number(key.value) - 1 : 0);
    const index = indexDomainOf(a, scope);
    const entry =
      index && (isEmpty(a) ? arbitrary(itemType(typeOf(a), 1)) : entryOf(a, key, scope));
    if (entry) demand(scope, () => (isEmpty(a) ? not(TRUE) : inDomain(key, index, scope)));
    return entry;
  },
  provided: ([condition, value], scope) => (demand(scope, () => condition), value),
  isDefined: () => TRUE,
  fixed: ([a], scope) => isFixed(a, scope),

  members: listing,
  sorted: listing,
  distinct: ([a], scope) => distinct(a, scope),
  concat: ([a], scope) => rewalk(a, scope, (row, inner) => rewalk(row, inner, single)),
  the: ([a], scope, { type }) => {
    demand(scope, () => hasItem(a, scope));
    return theItem(asList(a, scope), type, scope);
  },
  slots: ([a], scope) => slotsOf(asList(a, scope), scope),
  capacity: ([a], scope) => {
    const size =
      a.kind === "refined" && (attributeOf(a.domain, "size") ?? attributeOf(a.domain, "maxSize"));
    const slots = capacityOf(
      isMatrix(a) ? asList(a, scope) : applyOperator("members", [a], scope),
      scope,
    );
    return size && size.value ? extreme("min", [size.value, slots], scope) : slots;
  },
  indexed: ([a], scope) => (isList(a) ? indexedEntries(a, scope) : undefined),
  indexSet: ([a], scope) => {
    const index = isEmpty(a) ? undefined : indexDomainOf(a, scope);
    return index && domainAsSet(index);
  },
  sameIndex: ([a, list], scope) => {
    const index = indexDomainOf(a, scope);
    const result = index && reindexed(list, index, scope);
    if (result) demand(scope, () => hasLength(list, index, scope));
    return result;
  },
  slice: ([a, from, to], scope) => {
    const index = indexDomainOf(a, scope);
    const ends = index && isStatic(from) && isStatic(to) && endsOfInterval(index);
    if (!ends) return undefined;
    let possible = true;
    const result = table(interval(total(from, scope), total(to, scope)), scope, (key, inner) => {
      const entry = entryOf(a, key, inner);
      possible &&= entry !== undefined;
      return entry ?? key;
    });
    if (!possible) return undefined;
    const inside = () =>
      and([compareInts(">=", from, ends.low, scope), compareInts("<=", to, ends.high, scope)]);
    demand(scope, () => or([compareInts(">", from, to, scope), inside()]));
    return result;
  },
};
