/** The ways to give types to a pattern's metavariables, drawn from a catalogue of small types. */
import { fitsAll, resultType } from "../../../check/signatures.js";
import { shapesOf } from "../../../globals/operands.js";
import { isOp, typeOf } from "../../../syntax/build.js";
import { OPERATORS } from "../../../syntax/operators.js";
import { visit } from "../../../syntax/traverse.js";
import type { Expr } from "../../../syntax/tree.js";
import {
  ANY,
  BOOL,
  compound,
  INT,
  itemType,
  listOf,
  memberType,
  showType,
  unify,
  type Type,
} from "../../../syntax/types.js";
import { isMetavariable } from "../../snippets.js";
import type { Bindings } from "../../templates.js";

export type Typing = ReadonlyMap<string, Type>;

const tuple = (...items: Type[]): Type => compound("tuple", ...items);
const PAIR = tuple(INT, INT);
const SET = compound("set", INT);

function collectionsOf(element: Type): Type[] {
  return [
    ...(["set", "mset", "sequence", "partition", "permutation"] as const).map((kind) =>
      compound(kind, element),
    ),
    listOf(element),
    compound("function", INT, element),
    compound("function", element, INT),
    compound("relation", tuple(INT, element)),
  ];
}

const byName = (types: readonly Type[]): [string, Type][] =>
  types.map((type) => [showType(type), type]);

function distinct(types: readonly Type[]): Type[] {
  return [...new Map(byName(types)).values()];
}

/** The simplest first. */
const catalogue = (): Type[] =>
  distinct([
    ...[INT, BOOL, PAIR],
    ...[INT, BOOL, PAIR, SET].flatMap(collectionsOf),
    compound("matrix", BOOL, INT),
    compound("relation", tuple(INT)),
    ...(["set", "relation"] as const).map((kind) => compound(kind, tuple(INT, INT, INT))),
    listOf(tuple(INT, INT, INT)),
    ...collectionsOf(INT).map(listOf),
    ...collectionsOf(INT).map((type) => compound("set", type)),
    { kind: "variant", fields: ["a", "b"], items: [INT, BOOL] },
  ]);

/** The types that an operator may expect beside an operand of this type. */
function related(type: Type): Type[] {
  if (!("items" in type)) return [type];
  const inner = distinct([...type.items, memberType(type) ?? INT]);
  const converse =
    type.kind === "function" ? [compound("function", ...type.items.toReversed())] : [];
  const sets = inner.map((item) => compound("set", item));
  return [type, ...converse, ...sets, ...inner.flatMap(related)];
}

/** `ANY` where metavariables without a type leave it open, and nothing where it is ill-typed. */
function partialType(pattern: Expr, typing: Typing): Type | undefined {
  if (pattern.kind === "int" || pattern.kind === "bool") return { kind: pattern.kind };
  if (pattern.kind === "name") return typing.get(pattern.name) ?? ANY;
  if (pattern.kind !== "op" && pattern.kind !== "matrix") return ANY;
  const operands = pattern.kind === "op" ? pattern.args : pattern.items;
  const types = operands.map((operand) => partialType(operand, typing));
  if (!types.every((type) => type !== undefined)) return undefined;
  if (pattern.kind === "matrix") {
    const entry = types.reduce<Type | undefined>((all, type) => all && unify(all, type), ANY);
    return entry && listOf(entry);
  }
  if (pattern.op === "tuple") return tuple(...types);
  if (pattern.op === "index" && types[0]?.kind === "tuple" && operands[1]?.kind === "int") {
    return itemType(types[0], Number(operands[1].value) - 1);
  }
  if (pattern.global)
    return fitsAll(shapesOf(pattern.global.data), types) ? typeOf(pattern) : undefined;
  if (!OPERATORS[pattern.op].types) return ANY;
  const type = resultType(pattern.op, types);
  // An open operand fits the first signature, which need not be the one that applies in the end.
  return type && types.every((each) => each === ANY) && OPERATORS[pattern.op].types?.[1]
    ? ANY
    : type;
}

export function metavariablesOf(pattern: Expr): string[] {
  const names = new Set<string>();
  visit(pattern, (each) => isMetavariable(each) && names.add(each.name));
  return [...names];
}

/** Types for the metavariables that `bound` leaves open. Some may yet fail the full type check. */
export function* typingsOf(pattern: Expr, bound: Bindings): Generator<Typing> {
  const names = metavariablesOf(pattern);
  const open = names.filter((name) => !bound.has(name));
  const general = catalogue();
  visit(pattern, (each) => {
    if (!isOp(each, "tuple")) return;
    const integers = each.args.map((): Type => INT);
    const row = tuple(...integers);
    general.push(compound("set", row), compound("relation", row), listOf(row));
    for (const at of integers.keys())
      general.push(compound("set", tuple(...integers.with(at, BOOL))));
  });
  const named = byName(general);
  function* extend(typing: Typing): Generator<Typing> {
    const untyped = open.filter((name) => !typing.has(name));
    if (untyped.length === 0) return yield new Map(open.map((name) => [name, typing.get(name)!]));
    const types = [
      ...new Map([...named, ...byName([...typing.values()].flatMap(related))]).values(),
    ];
    const choices = untyped.map((name) => {
      const trial = new Map(typing);
      return { name, fitting: types.filter((type) => partialType(pattern, trial.set(name, type))) };
    });
    // The most constrained metavariable goes first, since it tends to settle the others.
    const { name, fitting } = choices.reduce((a, b) =>
      b.fitting.length < a.fitting.length ? b : a,
    );
    for (const type of fitting) yield* extend(new Map(typing).set(name, type));
  }
  const given = names.filter((name) => bound.has(name));
  let count = 0;
  for (const typing of extend(new Map(given.map((name) => [name, typeOf(bound.get(name)!)])))) {
    if (++count > MAX_TYPINGS) return;
    yield typing;
  }
}

/** Only patterns whose operands are unrelated in type come near this. */
const MAX_TYPINGS = 2000;
