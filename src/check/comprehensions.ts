/**
 * Checks comprehensions and quantifiers. In core form each generator binds one pattern of names and
 * tuples; subset binders range over `powerSet` or `subsets`; matrix and set patterns become
 * lettings and conditions, so a value of another size is skipped.
 */
import {
  attributeOf,
  displayName,
  domainAsSet,
  freshVariable,
  integer,
  isBlank,
  isCollectionDomain,
  isOp,
  operation,
  TRUE,
  typeOf,
} from "../syntax/build.js";
import { showExpr } from "../syntax/print/printer.js";
import { boundNames, isStatic, patternNames } from "../syntax/traverse.js";
import type {
  Binder,
  Comprehension,
  Domain,
  Expr,
  Name,
  Pattern,
  Qualifier,
} from "../syntax/tree.js";
import {
  ANY,
  BOOL,
  compound,
  INT,
  itemType,
  memberType,
  showType,
  unify,
  type Type,
} from "../syntax/types.js";
import { FAULTY, innerContext, lookUp, report, use, type Context } from "./context.js";
import { checkDomain, splitBoolRanges } from "./domains.js";
import { applyOperator, checkAs, checkExpr, core, mapList } from "./expressions.js";
import { isIndexable, unboundedPart } from "./finiteness.js";
import { checkIndexDomain } from "./literals.js";
import { declaredDomain } from "./operations.js";
import { oversized } from "./type-size.js";

export function checkComprehension(expr: Comprehension, outer: Context): Expr {
  const context = innerContext(outer);
  const qualifiers: Qualifier[] = [];
  for (const [at, written] of expr.qualifiers.entries()) {
    if (written.kind === "binder") checkBinder(written, at === 0, qualifiers, context);
    else if (written.kind === "if") checkCondition(written.test, qualifiers, context);
    else if (written.kind === "let") {
      const value = checkExpr(written.value, context);
      const held = { type: typeOf(value), domain: declaredDomain(value, context) };
      bind(
        written.pattern,
        held,
        (pattern) => ({ kind: "let", pattern, value }),
        qualifiers,
        context,
      );
    }
  }
  const body = checkExpr(expr.body, context);
  const type = compound("matrix", INT, typeOf(body));
  const list: Expr = { kind: "comprehension", qualifiers, body, quantified: expr.quantified, type };
  const written = expr.index && checkIndexDomain(expr.index, outer);
  if (!written) return list;
  return {
    ...list,
    index: openEnded(written, list),
    type: compound("matrix", typeOf(written), typeOf(body)),
  };
}

/** `i in D` is a generator in a quantifier, but a condition here. With `i` unknown, it was meant as one. */
function checkCondition(test: Expr, out: Qualifier[], context: Context): void {
  const isNew = ({ name }: Name): boolean => !lookUp(context, name);
  if (!isOp(test, "in") || !isPattern(test.args[0]) || !patternNames(test.args[0]).some(isNew))
    return void out.push(when(checkAs(test, BOOL, context)));
  const [pattern, source] = test.args;
  const isDomain = checkExpr(source, context).kind === "domain";
  const [left, right] = [pattern, source].map((each) => showExpr(each));
  const message = `'${patternNames(pattern).find(isNew)?.name}' is not declared, and here 'in' only tests a value`;
  const hint = isDomain
    ? `to range over a domain write ${left} : ${right}, and over a collection ${left} <- S`
    : `to range over a collection write ${left} <- ${right}, and over a domain ${left} : D`;
  report(context, message, test.span, hint);
  for (const { name } of patternNames(pattern))
    context.scope.names.set(name, { kind: "value", expr: FAULTY });
}

/** `int(0..)` after a comprehension ends wherever the comprehension does. */
function openEnded(index: Domain, list: Expr): Domain {
  const [range] = (index.kind === "int" && !isIndexable(index) && index.ranges) || [];
  if (index.kind !== "int" || range?.kind !== "interval") return index;
  const high = operation("+", [range.low!, core("size", list), integer(-1)], INT);
  return { ...index, ranges: [{ ...range, high }] };
}

const when = (test: Expr): Qualifier => ({ kind: "if", test });

/** What is known of the values that a pattern takes. */
interface Held {
  readonly type: Type;
  readonly domain?: Domain;
  readonly pairsOf?: "sequence" | "function" | "permutation";
}

function checkBinder(binder: Binder, first: boolean, out: Qualifier[], context: Context): void {
  let { patterns } = binder;
  // `b, i : D` where `b` is a Boolean in scope starts with a condition.
  for (const pattern of first ? [] : patterns.slice(0, -1)) {
    if (!isFlag(pattern, context)) break;
    out.push(when(checkExpr(pattern, context)));
    patterns = patterns.slice(1);
  }
  const { relation, source: tested } = binder;
  const names = patterns.flatMap(patternNames);
  const known = names.some(({ name }) => lookUp(context, name)) || !patterns.every(isPattern);
  if (!first && known && !binder.domain && tested && relation && relation !== "<-") {
    // `x in S` with `x` in scope tests it. So does `(x, y) in S`, which then needs `y` too.
    const test = (left: Expr) => ({
      ...operation(relation, [left, tested]),
      span: left.span,
    });
    return void out.push(...patterns.map((left) => when(checkAs(test(left), BOOL, context))));
  }
  const twice = boundNames({ ...binder, patterns }).find(
    ({ name }, at, all) => all.findIndex((other) => other.name === name) !== at,
  );
  if (twice) report(context, `'${twice.name}' is bound twice`, twice.span);

  const domain =
    binder.domain &&
    checkDomain(
      patterns.some(isBlank) ? binder.domain : splitBoolRanges(binder.domain, TRUE)[0],
      context,
    );
  const source = binder.source && checkExpr(binder.source, context);
  const finite = source ? source.kind === "domain" && source.domain : domain;
  const unbounded = finite && context.dialect !== "rule" && unboundedPart(finite);
  if (unbounded) {
    const span = unbounded.domain.span ?? finite.span;
    report(context, "a quantified variable needs a finite domain", span, unbounded.remedy);
  }
  for (const written of patterns) {
    if (source) generate(written, { ...binder, domain, source }, out, context);
    else if (domain) {
      const over = (pattern: Pattern): Qualifier => ({ kind: "over", pattern, domain });
      bind(written, { type: typeOf(domain), domain }, over, out, context);
    }
    const [, test] =
      binder.domain && !isBlank(written) ? splitBoolRanges(binder.domain, written) : [];
    if (test) out.push(when(checkExpr(test, context)));
  }
}

function isFlag(pattern: Pattern, context: Context): boolean {
  const entity = pattern.kind === "name" ? lookUp(context, pattern.name) : undefined;
  return entity?.kind === "value" && typeOf(entity.expr).kind === "bool";
}

function isPattern(expr: Expr): boolean {
  if (expr.kind === "matrix") return expr.items.every(isPattern);
  return isOp(expr, "tuple") || isOp(expr, "set")
    ? expr.args.every(isPattern)
    : expr.kind === "name";
}

/** One pattern of a binder with a source. The binder's domain and source are checked. */
function generate(
  written: Pattern,
  binder: Binder & { source: Expr },
  out: Qualifier[],
  context: Context,
): void {
  const { domain, relation, source: whole } = binder;
  const subsets = relation === "subset" || relation === "subsetEq";
  let source = subsets ? applyOperator("powerSet", [whole], context, whole.span, relation) : whole;
  const ofSet = isOp(source, "powerSet") && typeOf(source.args[0]).kind === "set" && source.args[0];
  if (
    ofSet &&
    isOp(written, "set") &&
    written.args.length > 0 &&
    !domain &&
    relation !== "subset"
  ) {
    return bindAscending(written.args, ofSet, out, context);
  }
  const stated =
    domain && isCollectionDomain(domain) ? attributeOf(domain, "size")?.value : undefined;
  const size = isOp(written, "set") ? integer(written.args.length) : stated;
  if (ofSet && size && isStatic(size)) source = core("subsets", ofSet, size);

  let type = memberType(typeOf(source));
  if (!type)
    report(context, `${showType(typeOf(source))} has no members to range over`, whole.span);
  if (type && domain && !(type = unify(typeOf(domain), type))) {
    const message = `this domain does not fit the members of ${showType(typeOf(source))}`;
    report(context, message, domain.span);
  }
  const { kind } = typeOf(source);
  const held: Held = {
    type: type ?? ANY,
    pairsOf:
      kind === "sequence" || kind === "function" || kind === "permutation" ? kind : undefined,
    domain: domain ?? memberDomain(declaredDomain(whole, context), subsets),
  };
  const from = (pattern: Pattern): Qualifier => ({ kind: "from", pattern, source });
  if (!domain && relation !== "subset") return bind(written, held, from, out, context);
  const value = freshVariable("s", held.type);
  out.push(from(value));
  if (domain) out.push(when(operation("in", [value, domainAsSet(domain)], BOOL)));
  if (relation === "subset") out.push(when(core("!=", value, whole)));
  bind(written, held, (pattern) => ({ kind: "let", pattern, value }), out, context);
}

function memberDomain(domain: Domain | undefined, subsets: boolean): Domain | undefined {
  if (!domain || !("items" in domain)) return undefined;
  if (subsets) return isCollectionDomain(domain) ? { ...domain, attributes: [] } : undefined;
  if (domain.kind === "function") return { kind: "tuple", items: domain.items };
  return /set|relation|matrix/.test(domain.kind) ? domain.items.at(-1) : undefined;
}

/** `{a, b}` takes members of the set in ascending order. */
function bindAscending(
  written: readonly Pattern[],
  set: Expr,
  out: Qualifier[],
  context: Context,
): void {
  const held = {
    type: itemType(typeOf(set), 0),
    domain: memberDomain(declaredDomain(set, context), false),
  };
  let previous: Expr | undefined;
  for (const pattern of written) {
    const value = freshVariable(pattern.kind === "name" ? pattern.name : "e", held.type);
    out.push({ kind: "from", pattern: value, source: set });
    if (previous) out.push({ kind: "if", test: core(".<", previous, value), ordersPattern: true });
    bind(pattern, held, (inner) => ({ kind: "let", pattern: inner, value }), out, context);
    previous = value;
  }
}

/** Declares a pattern's names, and adds the qualifier that binds them. */
function bind(
  written: Pattern,
  held: Held,
  qualifier: (pattern: Pattern) => Qualifier,
  out: Qualifier[],
  context: Context,
): void {
  const excess = oversized(held.type);
  if (excess) held = { type: typeOf(report(context, excess, written.span)) };
  const later: (() => void)[] = [];
  const declare = (pattern: Pattern, { type, domain, pairsOf }: Held): Pattern => {
    if (pattern.kind === "name") {
      const expr = freshVariable(pattern.name === "_" ? "i" : pattern.name, type);
      if (pattern.name === "_") return expr;
      const entity = { kind: "value", expr, domain, pairsOf, span: pattern.span } as const;
      context.scope.names.set(displayName(expr.name), entity).set(expr.name, entity);
      use(context, pattern.name, pattern.span);
      // Its place tells a name that the user wrote from one that the checker made up.
      return { ...expr, span: pattern.span };
    }
    const fits = (kind: string): boolean => type.kind === kind || type.kind === "any";
    const inner = (at: number): Held => ({
      type: itemType(type, at),
      domain: domain && "items" in domain ? domain.items[at] : undefined,
    });
    if (isOp(pattern, "tuple") && fits("tuple")) {
      if (!("items" in type) || type.items.length === pattern.args.length) {
        return operation(
          "tuple",
          pattern.args.map((arg, at) => declare(arg, inner(at))),
          type,
        );
      }
    }
    const value = freshVariable("e", type);
    const sized = (count: number) => out.push(when(core("=", core("size", value), integer(count))));
    if (pattern.kind === "matrix" && fits("matrix")) {
      later.push(() => {
        sized(pattern.items.length);
        pattern.items.forEach((item, at) => {
          const entry = core(
            "index",
            mapList(value, (each) => each),
            integer(at + 1),
          );
          bind(item, inner(1), (pattern) => ({ kind: "let", pattern, value: entry }), out, context);
        });
      });
    } else if (isOp(pattern, "set") && fits("set")) {
      later.push(
        () => (sized(pattern.args.length), bindAscending(pattern.args, value, out, context)),
      );
    } else {
      report(context, `this pattern does not fit ${showType(type)}`, pattern.span);
      for (const name of patternNames(pattern)) declare(name, { type: ANY });
    }
    return value;
  };
  out.push(qualifier(declare(written, held)));
  for (const finish of later) finish();
}
