/** Checks the value constructors. */
import {
  integer,
  interval,
  isOp,
  listLiteral,
  operation,
  tupleOf,
  typeOf,
} from "../syntax/build.js";
import { onlyOf } from "../syntax/containers.js";
import type { Domain, Expr, MatrixLiteral, Operation } from "../syntax/tree.js";
import {
  ANY,
  compound,
  fieldType,
  INT,
  itemType,
  showType,
  unify,
  withFields,
  type CollectionKind,
  type Type,
} from "../syntax/types.js";
import { FAULTY, lookUp, report, type Context } from "./context.js";
import { checkDomain, sortFields } from "./domains.js";
import { applyOperator, asNumbers, checkExpr, core } from "./expressions.js";
import { isIndexable } from "./finiteness.js";

/** A list of checked items, which have to share a type. */
export function uniformList(items: readonly Expr[], context: Context): MatrixLiteral {
  let type = ANY;
  for (const item of items) {
    const unified = unify(type, typeOf(item));
    if (unified) type = unified;
    else if (context.dialect === "prime" && items.some((each) => asNumbers(each) !== each)) {
      return uniformList(items.map(asNumbers), context);
    } else {
      const found = showType(typeOf(item));
      report(
        context,
        `expected ${showType(type)} like the items before it, found ${found}`,
        item.span,
      );
      return listLiteral([], ANY);
    }
  }
  return listLiteral(items, type);
}

/** The index domain after the `;` of a matrix or comprehension. */
export function checkIndexDomain(written: Domain, context: Context): Domain | undefined {
  const index = checkDomain(written, context);
  const from = index.kind === "int" && index.ranges ? onlyOf(index.ranges) : undefined;
  // In a rule, a metavariable may stand for the domain.
  if (index.kind === "named" || isIndexable(index) || (from?.kind === "interval" && from.low))
    return index;
  if (index.kind !== "any" && (index.kind !== "int" || index.ranges)) {
    report(context, "an index domain needs a least value, and scalar values", written.span);
  }
  return undefined;
}

/** Where `[a, b; x]` names a value, it is the first index. */
function firstIndex({ index, first }: MatrixLiteral, context: Context): Expr | undefined {
  if (index?.kind !== "named" || lookUp(context, index.name)?.kind !== "value") return first;
  const { name, ranges, span } = index;
  const args = ranges?.flatMap((range) => (range.kind === "single" ? [range.value] : []));
  const value: Expr = { kind: "name", name, span };
  return args ? { kind: "op", op: "apply", args: [value, ...args], span } : value;
}

export function checkMatrixLiteral(expr: MatrixLiteral, context: Context): Expr {
  const list = uniformList(
    expr.items.map((item) => checkExpr(item, context)),
    context,
  );
  const first = firstIndex(expr, context);
  let index: Domain | undefined;
  if (first) {
    const low = checkExpr(first, context);
    const type = typeOf(low);
    if (low.kind === "bool" && !low.value && list.items.length === 2)
      index = { kind: "bool", type };
    else if (type.kind === "int" || type.kind === "enum") index = { ...interval(low), type };
    else if (low !== FAULTY)
      report(context, "the first index is an int or an enum member", low.span);
  } else if (expr.index) index = checkIndexDomain(expr.index, context);
  if (!index) return list;
  const [range] = (index.kind === "int" && !isIndexable(index) && index.ranges) || [];
  if (range?.kind === "interval") {
    const high = operation("+", [range.low!, integer(list.items.length - 1)], INT);
    index = { ...interval(range.low, high), type: index.type };
  }
  const entry = list.items.length > 0 ? itemType(typeOf(list), 1) : ANY;
  return { ...list, index, type: compound("matrix", typeOf(index), entry) };
}

/**
 * A checked matrix written without index values takes those of the domain declared for it. In
 * Essence′ the declared ones win even over stated ones.
 */
export function indexedAs(value: Expr, domain: Domain, context: Context): Expr {
  if (domain.kind !== "matrix" || (value.kind !== "matrix" && value.kind !== "comprehension")) {
    return value;
  }
  const [declared, entry] = domain.items;
  const index =
    isIndexable(declared) && (!value.index || context.dialect === "prime") ? declared : value.index;
  const typed = (inner: Type): Type => compound("matrix", index ? typeOf(index) : INT, inner);
  if (value.kind === "comprehension") {
    const body = indexedAs(value.body, entry, context);
    return { ...value, body, index, type: typed(typeOf(body)) };
  }
  const items = value.items.map((item) => indexedAs(item, entry, context));
  const inner = entry.kind === "matrix" && items[0] ? typeOf(items[0]) : itemType(typeOf(value), 1);
  return { ...value, items, index, type: typed(inner) };
}

export function checkRecord(expr: Operation, args: readonly Expr[], context: Context): Expr {
  const { fields, items } = sortFields(expr, args, context);
  return operation("tuple", items, { kind: "record", fields, items: items.map(typeOf) });
}

export function checkVariant(expr: Operation, args: readonly Expr[], context: Context): Expr {
  const [field, value] = onlyOf(withFields(expr, args)) ?? [];
  if (!field || !value) return report(context, "a variant value has exactly one field", expr.span);
  const own: Type = { kind: "variant", fields: expr.fields, items: [typeOf(value)], open: true };
  const declared = context.variants.filter((type) => fieldType(type, field));
  const [only, ...others] = declared.filter((type) => unify(type, own));
  const type = only && others.every((other) => unify(other, only)) ? only : own;
  return { ...operation("variant", args, type), fields: expr.fields };
}

export function checkCollectionLiteral(
  kind: CollectionKind,
  expr: Operation,
  context: Context,
): Expr {
  const item = (written: Expr): Expr[] => {
    if (kind === "function") {
      if (!isOp(written, "-->")) return [report(context, "expected 'a --> b'", written.span)];
      const pair = tupleOf(written.args.map((arg) => checkExpr(arg, context)));
      return [{ ...pair, span: written.span }];
    }
    if (kind !== "permutation") return [checkExpr(written, context)];
    if (!isOp(written, "tuple"))
      return [report(context, "expected a cycle '(a, b)'", written.span)];
    const points = written.args.map((arg) => checkExpr(arg, context));
    return points.map((point, at) => ({
      ...tupleOf([point, points[(at + 1) % points.length]!]),
      span: point.span,
    }));
  };
  const list = uniformList(expr.args.flatMap(item), context);
  switch (kind) {
    case "set":
      return core("toSet", list);
    case "mset":
      return core("toMSet", list);
    case "sequence":
      return core("toSequence", list);
    case "function":
      return core("toFunction", list);
    case "permutation":
      return applyOperator("toPermutation", [list], context, expr.span, kind);
    case "partition":
      return applyOperator("toPartition", [list], context, expr.span, kind);
    case "relation": {
      // `relation((1), (2))` is unary: brackets alone do not make a tuple.
      const bare = list.items.some((each) => !["tuple", "any"].includes(typeOf(each).kind));
      const tuples = bare
        ? uniformList(
            list.items.map((each) => tupleOf([each])),
            context,
          )
        : list;
      return core("toRelation", core("toSet", tuples));
    }
  }
}
