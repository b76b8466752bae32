/** Checks operator applications: by signature, or here for those that need more. */
import { ATTRIBUTE_WORDS, factsOf, needsDomain } from "../syntax/attributes.js";
import {
  domainAsSet,
  domainOfType,
  FALSE,
  integer,
  isCollectionDomain,
  isOp,
  operation,
  TRUE,
  tupleOf,
  typeOf,
} from "../syntax/build.js";
import { mapEach, onlyOf } from "../syntax/containers.js";
import type { Span } from "../syntax/diagnostic.js";
import { globalNamed } from "../syntax/globals.js";
import { OPERATORS, type Operator } from "../syntax/operators.js";
import type { Applied, Domain, Expr, Operation } from "../syntax/tree.js";
import {
  ANY,
  BOOL,
  compound,
  INT,
  isCollectionKind,
  isScalar,
  itemType,
  memberType,
  showType,
  unify,
  type CollectionKind,
} from "../syntax/types.js";
import { checkApplication, checkIndex, constantInteger, fieldName } from "./access.js";
import { FAULTY, lookUp, ownGlobals, report, use, type Context } from "./context.js";
import { checkDerived, checkGlobal } from "./derived.js";
import { checkAttributes, checkDomain, fillDomain } from "./domains.js";
import { applyOperator, checkExpr, component, conform, core, mapList } from "./expressions.js";
import { isFinite } from "./finiteness.js";
import { checkCollectionLiteral, checkRecord, checkVariant, uniformList } from "./literals.js";
import { resultType } from "./signatures.js";
import { checkTransform, transformed } from "./transform.js";

const isMatrix = (expr: Expr): boolean => typeOf(expr).kind === "matrix";
const hasRows = (expr: Expr): boolean =>
  isMatrix(expr) && itemType(typeOf(expr), 1).kind === "matrix";
export const flattened = (expr: Expr): Expr =>
  hasRows(expr) ? flattened(core("concat", expr)) : expr;

export function checkOperation(expr: Operation, context: Context): Expr {
  const { op, span, spelling } = expr;
  const [head = FAULTY, ...tail] = expr.args;
  const declared = spelling ? lookUp(context, spelling) : undefined;
  if (
    declared?.kind === "value" &&
    /function|sequence|relation|permutation/.test(typeOf(declared.expr).kind)
  ) {
    use(context, spelling ?? "", span);
    return checkApplication({ ...declared.expr, span }, expr.args, context);
  }
  if (isCollectionKind(op)) return checkCollectionLiteral(op, expr, context);
  switch (op) {
    case "index":
      if (tail.length === 0) return report(context, "an index is missing", span);
      return checkIndex(checkExpr(head, context), tail, context);
    case "apply": {
      const word = head.kind === "name" && !lookUp(context, head.name) ? head.name : "";
      const attribute = ATTRIBUTE_WORDS.has(word);
      // An attribute takes at most a value, and a global of its name takes more.
      const isGlobal = attribute && tail.length > 2 && globalNamed(word, ownGlobals(context.scope));
      if (attribute && tail.length > 0 && !isGlobal)
        return checkAttributeConstraint(word, expr, context);
      const derived = checkDerived(expr, context);
      if (derived) return derived;
      if (head.kind === "name" && lookUp(context, head.name)?.kind === "domain") {
        // `E(a, c)` is a domain, like `int(1, 3)`.
        const ranges = tail.map((value) => ({ kind: "single", value }) as const);
        return domainAsSet(checkDomain({ kind: "named", name: head.name, ranges, span }, context));
      }
      return checkApplication(checkExpr(head, context), tail, context);
    }
    case "active": {
      const word = onlyOf(tail);
      if (!word) return report(context, "'active' takes a variant and a field", span);
      const variant = checkExpr(head, context);
      const type = typeOf(variant);
      if (type.kind === "any") return FAULTY;
      if (type.kind !== "variant") return report(context, "expected a variant", head.span);
      const field = fieldName(word, type, context);
      return field ? { ...operation(op, [variant], BOOL), fields: [field] } : FAULTY;
    }
    case "annotated": {
      const value = checkExpr(head, context);
      const wanted =
        tail[0]?.kind === "domain" ? typeOf(checkDomain(tail[0].domain, context)) : ANY;
      // An empty literal takes its index type from the annotation too.
      if (value.kind === "matrix" && !value.items[0] && wanted.kind === "matrix") {
        return { ...value, type: wanted };
      }
      const type = unify(wanted, typeOf(value));
      return type ? { ...value, type } : conform(value, wanted, context);
    }
    case "global":
      // A rule's pattern names it so.
      return (
        checkGlobal(
          expr.fields?.[0] ?? "",
          () => expr.args.map((arg) => checkExpr(arg, context)),
          expr,
          context,
        ) ?? FAULTY
      );
    case "transform":
      return checkTransform(expr, context);
    case "..":
    case "-->":
      return report(context, `'${op}' cannot stand here`, span);
    default: {
      const terms = longChain(expr);
      if (terms) return checkChain(terms, expr, context);
      const args = expr.args.map((arg) => checkExpr(arg, context));
      for (const [at, arg] of args.entries()) {
        const tested = at === 1 && (op === "in" || op === "restrict");
        if (
          arg.kind === "domain" &&
          !tested &&
          !isFinite(arg.domain) &&
          context.dialect !== "rule"
        ) {
          return report(context, "only a finite domain can be used as a set", arg.span);
        }
      }
      // A global may share its name with an operator that takes no matrices.
      const isOverloaded = spelling && takesOnlyCollections(op) && args.some(isMatrix);
      const global = isOverloaded && checkGlobal(spelling, () => args, expr, context);
      return global || elaborate(expr, args, context);
    }
  }
}

const takesOnlyCollections = (op: Operator): boolean =>
  OPERATORS[op].types?.every((type) => /^(?:function|permutation)\(/.test(type)) ?? false;

const LONG_CHAIN = 50;

/** The terms of `a - b + c …`, each with the operator before it, where nesting them would go deep. */
function longChain(expr: Expr): [Operator, Expr][] | undefined {
  const terms: [Operator, Expr][] = [];
  let depth = 0;
  for (; isOp(expr, "+") || isOp(expr, "-"); depth++) {
    const { op, args }: Applied<"+" | "-"> = expr;
    for (const term of args.slice(1).reverse()) terms.push([op, term]);
    expr = args[0];
  }
  terms.push(["+", expr]);
  return depth > LONG_CHAIN ? terms.reverse() : undefined;
}

/** A chain of integers becomes one flat sum, so that no later pass recurses along it. */
function checkChain(terms: readonly [Operator, Expr][], { span }: Expr, context: Context): Expr {
  const checked = terms.map(([op, term]) => ({ op, term: checkExpr(term, context) }));
  const [first, ...rest] = checked;
  if (first && !isScalar(typeOf(first.term))) {
    return rest.reduce(
      (left, { op, term }) => applyOperator(op, [left, term], context, span),
      first.term,
    );
  }
  const signed = checked.map(({ op, term }) => {
    const number = conform(term, INT, context);
    return op === "-" ? { ...core("negate", number), span: term.span } : number;
  });
  return applyOperator("+", signed, context, span);
}

function elaborate(expr: Operation, args: readonly Expr[], context: Context): Expr {
  const { op, span } = expr;
  const word = expr.spelling ?? (op === "size" ? "|…|" : op === "negate" ? "-" : op);
  const plain = (...operands: Expr[]): Expr => applyOperator(op, operands, context, span, word);
  const [first = FAULTY, second = FAULTY, third = FAULTY] = args;
  const type = typeOf(first);
  switch (op) {
    case "tuple":
      return tupleOf(args);
    case "record":
      return checkRecord(expr, args, context);
    case "variant":
      return checkVariant(expr, args, context);
    case "=":
    case "!=": {
      const kinds = args.map((arg) => typeOf(arg).kind);
      const mixed = kinds.includes("sequence") && kinds.includes("matrix");
      return plain(...args.map((arg) => (mixed && isMatrix(arg) ? core("toSequence", arg) : arg)));
    }
    case ".>":
    case ".>=":
    case "~>":
    case "~>=":
      return applyOperator(TURNED_ROUND[op], args.toReversed(), context, span, word);
    case "<lex":
    case "<=lex":
    case ">lex":
    case ">=lex":
      return lexical(op, args, context, span);
    case "min":
    case "max":
      return plain(args.length > 1 ? uniformList(args, context) : flattened(first));
    case "and":
    case "or":
    case "xor":
    case "sum":
    case "product":
    case "allDiff":
      if (args.length !== 1) return plain(...args);
      if (type.kind === "sequence" && op === "allDiff")
        return plain(mapList(first, (pair) => component(pair, 2)));
      if (type.kind === "set" || type.kind === "mset") return plain(mapList(first, (each) => each));
      return plain(op === "allDiff" ? first : flattened(first));
    case "together":
    case "apart":
      if (args.length === 2 && isMatrix(first)) return plain(core("toSet", first), second);
      if (args.length !== 3) return plain(...args);
      return plain(core("toSet", uniformList([first, second], context)), third);
    case "image":
    case "imageSet": {
      const types = args.map(typeOf);
      const pointwise = op === "image" ? "apply" : op;
      if (resultType(pointwise, types)) return core(pointwise, ...args);
      if (resultType("image", types)) return core("image", ...args);
      return type.kind === "permutation" && op === "image" && args.length === 2
        ? transformed(first, second, context, span)
        : applyOperator(pointwise, args, context, span, word);
    }
    case "inverse":
      return args.length === 1
        ? applyOperator("permInverse", args, context, span, word)
        : plain(...args);
    case "compose":
      if (args.length <= 2) return plain(...args);
      return args.reduceRight((inner, outer) => plain(outer, inner));
    case "restrict":
      if (second.kind !== "domain" || args.length !== 2) return plain(...args);
      return plain(first, domainAsSet(fillDomain(second.domain, itemType(type, 0))));
    case "toRelation":
      if (type.kind !== "set" || ["tuple", "any"].includes(itemType(type, 0).kind))
        return plain(...args);
      return report(context, "only a set of tuples converts to a relation", span);
    case "pred":
    case "succ":
      return args.length === 1 ? neighbour(op, first, expr, context) : plain(...args);
    case "flatten":
    case "normIndices":
    case "indices":
      return reshape(expr, args, context);
    case "collect":
      return collect(expr, args, context);
    default:
      return OPERATORS[op].types
        ? plain(...args)
        : report(context, `'${word}' cannot stand here`, span);
  }
}

const TURNED_ROUND = { ".>": ".<", ".>=": ".<=", "~>": "~<", "~>=": "~<=" } as const;

/** Tuples of one type are compared component by component, and any other tuple as a list. */
function lexical(op: Operator, args: readonly Expr[], context: Context, span?: Span): Expr {
  const [left = ANY, right = ANY] = args.map(typeOf);
  if (left.kind === "tuple" && unify(left, right)) {
    const sides = op.startsWith("<") ? args : args.toReversed();
    return core(op.includes("=") ? ".<=" : ".<", ...sides);
  }
  const asList = (arg: Expr): Expr => {
    const type = typeOf(arg);
    if (type.kind !== "tuple") return arg;
    const components = type.items.map((_, at) => ({ ...component(arg, at + 1), span: arg.span }));
    return core("provided", core("isDefined", arg), uniformList(components, context));
  };
  return applyOperator(op, args.map(asList), context, span);
}

/** The next or previous value. There is none past the end of bool or an enum. */
function neighbour(op: "pred" | "succ", value: Expr, { span }: Expr, context: Context): Expr {
  if (value === FAULTY) return FAULTY;
  const type = typeOf(value);
  if (type.kind === "bool") {
    // A Boolean is never undefined, so `succ(true)` is false.
    return op === "succ" ? core("!", value) : core("/\\", value, FALSE);
  }
  const moved = operation(op === "succ" ? "+" : "-", [value, integer(1)], type);
  if (type.kind === "int" || type.kind === "any") return { ...moved, type: unify(type, INT) };
  const entity = type.kind === "enum" ? lookUp(context, type.name) : undefined;
  if (entity?.kind !== "domain") {
    return report(context, `'${op}' cannot be applied to ${showType(type)}`, span);
  }
  return core("provided", core("in", moved, domainAsSet(entity.domain)), moved);
}

function reshape({ op, span }: Operation, args: readonly Expr[], context: Context): Expr {
  const matrix = args.at(-1) ?? FAULTY;
  if (args.length > 0 && typeOf(matrix).kind === "any") return FAULTY;
  if (!isMatrix(matrix) || args.length > (op === "flatten" ? 2 : 1)) {
    return report(context, `'${op}' takes a matrix`, span);
  }
  if (op === "normIndices") {
    const normal = (each: Expr): Expr => (isMatrix(each) ? mapList(each, normal) : each);
    return normal(matrix);
  }
  if (op === "indices") {
    const ranges: Expr[] = [];
    for (let row = matrix; isMatrix(row);) {
      const [low, high] = mapEach(["min", "max"], (end) => core(end, core("indexSet", row)));
      ranges.push(tupleOf([low, high]));
      row = core("index", row, low);
    }
    return tupleOf(ranges);
  }
  if (args.length === 1)
    return hasRows(matrix) ? flattened(matrix) : mapList(matrix, (each) => each);
  const [written = matrix] = args;
  const depth = constantInteger(written, context) ?? -1;
  let result = matrix;
  let done = 0;
  for (; done < depth && hasRows(result); done++) result = core("concat", result);
  if (done === depth) return result;
  const message = "the depth must be a constant from 0 to one less than the number of dimensions";
  return report(context, message, written.span);
}

function collect(
  { spelling = "", span }: Operation,
  args: readonly Expr[],
  context: Context,
): Expr {
  const list = args.at(-1) ?? FAULTY;
  const like = spelling === "like";
  const kind = like ? typeOf(args[0] ?? FAULTY).kind : spelling.slice(2).toLowerCase();
  if (args.some((arg) => typeOf(arg).kind === "any")) return FAULTY;
  const member = itemType(typeOf(list), 1);
  if (args.length === (like ? 2 : 1) && isMatrix(list) && isCollectionKind(kind)) {
    const a = itemType(member, 0);
    const b = itemType(member, 1);
    const items: Record<CollectionKind, (typeof member)[]> = {
      set: [member],
      mset: [member],
      relation: [member],
      function: [a, b],
      sequence: [b],
      partition: [a],
      permutation: [a],
    };
    const type = compound(kind, ...items[kind]);
    if (unify(memberType(type) ?? ANY, member)) return operation("collect", [list], type);
  }
  return report(context, `'${spelling}' takes a list of the collection's members`, span);
}

/** A domain that the checked expression's value lies in, from the declarations. */
export function declaredDomain(expr: Expr, context: Context): Domain | undefined {
  if (expr.kind === "name") {
    const entity = lookUp(context, expr.name);
    return entity?.kind === "value" ? entity.domain : undefined;
  }
  if (expr.kind !== "op" || !expr.args[0]) return undefined;
  const outer = declaredDomain(expr.args[0], context);
  if (!outer || !("items" in outer)) return undefined;
  const second = expr.args[1];
  if (isOp(expr, "restrict") && second?.kind === "domain" && isFinite(second.domain)) {
    return { kind: "function", attributes: [], items: [second.domain, outer.items[1]] };
  }
  if (expr.op !== "index" && expr.op !== "apply") return undefined;
  const position = outer.kind === "tuple" && second?.kind === "int" ? Number(second.value) : 0;
  return outer.items.at(position - 1);
}

/** `injective(f)` says that `f` lies in a domain with that attribute. */
function checkAttributeConstraint(name: string, { args, span }: Operation, context: Context): Expr {
  const subject = checkExpr(args[1] ?? FAULTY, context);
  const type = typeOf(subject);
  if (type.kind === "any") return TRUE;
  const loose = domainOfType(type);
  if (!isCollectionDomain(loose) || args.length > 3) {
    return report(context, `'${name}' cannot be applied to ${showType(type)}`, span);
  }
  const written = { ...loose, attributes: [{ name, value: args[2], span }] };
  const attributes = checkAttributes(written, loose.items, context);
  let { items } = loose;
  if (attributes.some((attribute) => needsDomain(attribute.name))) {
    const declared = declaredDomain(subject, context);
    if (declared && isCollectionDomain(declared)) items = declared.items;
    else report(context, `'${name}' needs a variable whose domain is declared`, subject.span);
    const covered = attributes.flatMap(({ name }) => {
      const { covers } = factsOf(name);
      return (covers && items.at(covers === "last" ? -1 : 0)) ?? [];
    });
    if (declared && !covered.every(isFinite)) {
      const hint = "no value covers an infinite domain; bound it in the declaration";
      report(context, `'${name}' needs a finite domain`, subject.span, hint);
    }
  }
  return operation("in", [subject, domainAsSet({ ...loose, attributes, items })], BOOL);
}
