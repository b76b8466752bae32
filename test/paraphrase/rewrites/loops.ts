/** Quantifiers and comprehensions. One over an undefined collection is false, be it `forAll` or `exists`. */
import { isOp, operation } from "../../../src/syntax/build.js";
import { boundNames, contains, mapQualifier } from "../../../src/syntax/traverse.js";
import type { Expr, Name, Qualifier } from "../../../src/syntax/tree.js";
import type { Rewrite, Setting } from "../draft.js";
import { areDefined, isDefined, memberDomainOf, resolved, within } from "../knowledge.js";
import {
  essence,
  joined,
  listOf,
  loopOf,
  not,
  over,
  quantifier,
  replacing,
  usesAny,
  when,
  written,
  type Loop,
} from "../writing.js";
import { negated } from "./comparisons.js";

/** A rewrite of `forAll`, `exists` or `sum`, which also sees the setting of its body. */
export const ofLoops =
  (
    ops: readonly ("and" | "or" | "sum")[],
    rewrite: (loop: Loop, inner: Setting, outer: Setting) => Expr | undefined | false,
  ): Rewrite =>
  (expr, setting) => {
    const loop = loopOf(expr, ...ops);
    // The body may also be a matrix, whose entries all count.
    if (!loop || setting.draft.kindOf(loop.body) !== (loop.op === "sum" ? "int" : "bool"))
      return undefined;
    const names = loop.qualifiers.reduce(within, setting.names);
    return rewrite(loop, { ...setting, names }, setting);
  };

const ALL = ["and", "or", "sum"] as const;

/** The names that are bound anywhere in an expression, as often as they are. */
export function bindersIn(expr: Expr): Name[] {
  const names: Name[] = [];
  contains(expr, (each) => {
    if (each.kind === "comprehension") names.push(...each.qualifiers.flatMap(boundNames));
    return false;
  });
  return names;
}

/** The qualifiers and the body with new names for all that the qualifiers bind. Nothing if one hides another. */
export function renamed<T extends Pick<Loop, "qualifiers" | "body">>(
  loop: T,
  { draft, names, random }: Setting,
): (T & { readonly renaming: ReadonlyMap<string, Expr> }) | undefined {
  const own = loop.qualifiers.flatMap(boundNames);
  const all = bindersIn(listOf(loop.qualifiers, loop.body));
  const isUnique = ({ name }: Name): boolean =>
    !names.has(name) && all.filter((each) => each.name === name).length === 1;
  if (!own.every(isUnique)) return undefined;
  const renaming = new Map(own.map(({ name }) => [name, draft.fresh(random.pick([..."ejkquvz"]))]));
  const qualifiers = loop.qualifiers.map((qualifier): Qualifier => {
    const each = mapQualifier(qualifier, (expr) => replacing(expr, renaming));
    if (each.kind === "let") return { ...each, pattern: replacing(each.pattern, renaming) };
    if (each.kind !== "binder") return each;
    return { ...each, patterns: each.patterns.map((pattern) => replacing(pattern, renaming)) };
  });
  return { ...loop, qualifiers, body: replacing(loop.body, renaming), renaming };
}

/** `i, j : D` as `i : D, j : D`. */
const oneByOne = (qualifiers: readonly Qualifier[]): Qualifier[] =>
  qualifiers.flatMap((each): Qualifier[] =>
    each.kind === "binder" && !usesAny(listOf([each], essence`0`), boundNames(each))
      ? each.patterns.map((pattern) => ({ ...each, patterns: [pattern] }))
      : [each],
  );

/** A count of the bindings for which a test holds, in one of three ways. */
function countOf(qualifiers: readonly Qualifier[], test: Expr, { random }: Setting): Expr {
  const guarded = [...qualifiers, when(test)];
  const isStrict = qualifiers.some((each) => each.kind === "binder" && each.relation === "subset");
  return random.run<Expr>(
    [3, () => quantifier("sum", qualifiers, essence`toInt(${test})`)],
    [1, () => quantifier("sum", guarded, essence`1`)],
    [!isStrict && 1, () => essence`|${listOf(guarded, essence`1`)}|`],
  );
}

export const LOOPS: Record<string, Rewrite> = {
  "swap forAll and exists": ofLoops(["and", "or"], (loop, inner, { names }) => {
    if (!areDefined(loop.qualifiers, names)) return undefined;
    const op = loop.op === "and" ? "or" : "and";
    return not(written({ ...loop, op, body: negated(loop.body, inner) }));
  }),
  "forAll as a count": ofLoops(
    ["and"],
    ({ qualifiers, body }, inner) =>
      essence`${countOf(qualifiers, negated(body, inner), inner)} = 0`,
  ),
  "exists as a count": ofLoops(
    ["or"],
    ({ qualifiers, body }, inner) =>
      essence`${countOf(qualifiers, body, inner)} ${inner.random.pick([">= 1", "> 0", "!= 0"])}`,
  ),
  "count another way": ofLoops(
    ["sum"],
    ({ qualifiers, body }, inner) =>
      isOp(body, "toInt") && countOf(qualifiers, body.args[0], inner),
  ),
  "swap quantifier and comprehension": ofLoops(ALL, (loop) =>
    written({ ...loop, quantified: !loop.quantified }),
  ),
  "a guard into the body": ofLoops(ALL, (loop, { names }) => {
    const last = loop.qualifiers.at(-1);
    if (last?.kind !== "if" || loop.qualifiers.length === 1) return undefined;
    if (loop.op === "sum" && !isDefined(loop.body, names)) return undefined;
    const body =
      loop.op === "sum"
        ? essence`toInt(${last.test}) * ${loop.body}`
        : operation(loop.op === "and" ? "->" : "/\\", [last.test, loop.body]);
    return written({ ...loop, qualifiers: loop.qualifiers.slice(0, -1), body });
  }),
  "a guard out of the body": ofLoops(ALL, (loop, { names }) => {
    const guarded = (test: Expr, body: Expr): Expr =>
      written({ ...loop, qualifiers: [...loop.qualifiers, when(test)], body });
    const { op, body } = loop;
    if (op === "and") return isOp(body, "->") && guarded(body.args[0], body.args[1]);
    if (op === "or")
      return isOp(body, "/\\") && guarded(body.args[0], joined("/\\", body.args.slice(1)));
    if (!isOp(body, "*") || !isDefined(body, names)) return undefined;
    const flag = body.args.find((each) => isOp(each, "toInt"));
    const rest = body.args.filter((each) => each !== flag);
    return flag && guarded(flag.args[0], joined("*", rest));
  }),
  "nest a loop": ofLoops(ALL, (loop, _, { names, random }) => {
    const all = oneByOne(loop.qualifiers);
    const cuts = [...all.keys()].filter((at) => at > 0 && all[at]!.kind === "binder");
    if (cuts.length === 0 || (loop.op === "or" && !areDefined(all, names))) return undefined;
    const cut = random.pick(cuts);
    const body = written({ ...loop, qualifiers: all.slice(cut) });
    return written({ ...loop, qualifiers: all.slice(0, cut), body });
  }),
  "merge two loops": ofLoops(ALL, (loop, { names }) => {
    const inner = loopOf(loop.body, loop.op);
    if (!inner || (loop.op === "or" && !areDefined(inner.qualifiers, names))) return undefined;
    if (inner.qualifiers.flatMap(boundNames).some(({ name }) => names.has(name))) return undefined;
    return written({
      ...loop,
      qualifiers: [...loop.qualifiers, ...inner.qualifiers],
      body: inner.body,
    });
  }),
  "swap two binders": ofLoops(ALL, (loop, _, { names }) => {
    const [first, second, ...rest] = oneByOne(loop.qualifiers);
    if (first?.kind !== "binder" || second?.kind !== "binder") return undefined;
    const own = [first, second].flatMap(boundNames);
    if (own.some(({ name }) => names.has(name)) || !areDefined([first, second], names))
      return false;
    if (new Set(own.map(({ name }) => name)).size < own.length) return undefined;
    if (usesAny(listOf([second], essence`0`), own)) return undefined;
    return written({ ...loop, qualifiers: [second, first, ...rest] });
  }),
  "rename binders": ofLoops(ALL, (loop, _, outer) => {
    const other = renamed(loop, outer);
    return other && written(other);
  }),
  "a forAll for each conjunct": ofLoops(["and"], (loop) => {
    if (!isOp(loop.body, "/\\")) return undefined;
    const each = loop.body.args.map((body) => written({ ...loop, body }));
    return operation("/\\", each);
  }),
  "a sum for each term": ofLoops(["sum"], (loop) => {
    if (!isOp(loop.body, "+")) return undefined;
    const each = loop.body.args.map((body) => written({ ...loop, body }));
    return operation("+", each);
  }),
  "members as a domain and a test": ofLoops(ALL, (loop, _, { draft, names }) => {
    const [first, ...rest] = loop.qualifiers;
    if (first?.kind !== "binder" || first.domain || !first.source) return undefined;
    const { patterns, relation, source } = first;
    const [member, another] = patterns;
    if (relation?.startsWith("subset") || another || member?.kind !== "name") return undefined;
    if (member.name === "_" || names.has(member.name)) return undefined;
    if (draft.kindOf(source) !== "set" || !isDefined(source, names)) return undefined;
    const domain = memberDomainOf(source, names);
    const behind = resolved(domain, names);
    const isSmall =
      behind?.kind === "named" ||
      (behind?.kind === "int" &&
        behind.ranges?.every((each) => each.kind !== "interval" || (each.low && each.high)));
    if (!domain || !isSmall) return undefined;
    const test = isOp(source, "preImage")
      ? essence`${source.args[0]}(${member}) = ${source.args[1]!}`
      : essence`${member} in ${source}`;
    return written({ ...loop, qualifiers: [over(domain, member), when(test), ...rest] });
  }),
  "name a term inside its loop": ofLoops(ALL, (loop, { draft, random }) => {
    const { body } = loop;
    if (body.kind !== "op" || !["=", "!=", "<", "<=", ">", ">=", "+", "*"].includes(body.op))
      return undefined;
    const terms = body.args.filter((each) => each.kind === "op" && draft.kindOf(each) === "int");
    if (terms.length === 0) return undefined;
    const value = random.pick(terms);
    const pattern = draft.fresh("term");
    return written({
      ...loop,
      qualifiers: [...loop.qualifiers, { kind: "let", pattern, value }],
      body: { ...body, args: body.args.map((each) => (each === value ? pattern : each)) },
    });
  }),
};
