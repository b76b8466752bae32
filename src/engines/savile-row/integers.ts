/**
 * Savile Row bounds each result by its operands, and its solver then fails on a bound past its range.
 * So Tincture tightens the variables' bounds first, and locates what is still too large.
 */
import { checkPrime, statementsOf, type PrimeModel } from "../../check/specification.js";
import { ground, type Environment } from "../../evaluate/evaluate.js";
import type { Ground } from "../../evaluate/ground.js";
import { hasItems, isInt, type Value } from "../../evaluate/values.js";
import { isOp, typeOf } from "../../syntax/build.js";
import { InputError, type Span } from "../../syntax/diagnostic.js";
import { parse } from "../../syntax/parse/parser.js";
import { contains } from "../../syntax/traverse.js";
import type { Expr, Int } from "../../syntax/tree.js";
import { edited, moreConstraints } from "../edits.js";
import { ModelTooLarge } from "../../flat/errors.js";
import { flattenAsWritten, flattenModel } from "../../flat/flatten.js";
import { variablesOf, type FlatModel } from "../../flat/model.js";
import { OutOfRange } from "../../flat/passes/limits.js";
import { hull, reachOf, unite, type Range } from "../../flat/ranges.js";
import { boundsOfAtom, isVariable, type Atom, type Variable } from "../../flat/variables.js";
import { signsOf, varies } from "./signs.js";
import { MINION, MINION_LIMIT, type Target } from "./targets.js";

/** Two smaller numbers have a product within every solver's range. */
const NOTABLE = 20_000;

const isNotable = (value: Int): boolean => value > NOTABLE || value < -NOTABLE;

const holdsNotable = (value: Value | undefined): boolean =>
  hasItems(value) ? value.items.some(holdsNotable) : isInt(value) && isNotable(value);

function admitsNotable(domain: Ground | undefined): boolean {
  if (domain?.kind === "matrix") return admitsNotable(domain.items[1]);
  return domain?.kind === "int" && domain.intervals.flat().some(isNotable);
}

/** A quick look, which spares most models the flattening. */
function mayBeLarge(model: PrimeModel, environment: Environment): boolean {
  const signs = signsOf(model, environment);
  const grows = (expr: Expr): boolean => {
    if (expr.kind === "int") return isNotable(expr.value);
    if (expr.kind !== "op" || !["*", "**", "product", "factorial"].includes(expr.op)) return false;
    const varying = expr.args.filter((arg) => varies(arg, signs) && !isOp(arg, "toInt"));
    return varying.length > (expr.op === "*" ? 1 : 0);
  };
  return model.statements.some((statement) => {
    if (statement.kind === "find") return admitsNotable(ground(statement.domain, environment));
    if ("value" in statement && contains(statement.value, grows)) return true;
    return "name" in statement && holdsNotable(environment.get(statement.name));
  });
}

/** The places of the powers that are one side of an equation. Minion takes those whole. */
function equatedPowers(model: PrimeModel): Set<Span | undefined> {
  const spans = new Set<Span | undefined>();
  const note = (expr: Expr): false => {
    for (const side of isOp(expr, "=") ? expr.args : []) if (isOp(side, "**")) spans.add(side.span);
    return false;
  };
  for (const { value } of statementsOf(model, "constraint")) contains(value, note);
  return spans;
}

const reachOfAtom = (atom: Atom): bigint => reachOf(boundsOfAtom(atom));

/** The numbers that Savile Row will ask its solver to hold, each with its place. */
function* numbersIn(flat: FlatModel, target: Target): Generator<[bigint, Span | undefined]> {
  for (const variable of flat.variables) yield [reachOfAtom(variable), variable.span];
  for (const c of flat.constraints) {
    if (c.kind === "times" && target === MINION)
      yield [reachOfAtom(c.left) * reachOfAtom(c.right), c.span];
    if (c.kind !== "element" || c.options.some(isVariable)) continue;
    for (const entry of c.options) yield [reachOfAtom(entry), c.span];
  }
}

function excessOf(model: PrimeModel, flat: FlatModel, target: Target): OutOfRange | undefined {
  // Minion filters the domains for the other back ends too.
  const { limit = MINION_LIMIT, program } = target;
  const whole = equatedPowers(model);
  for (const [number, span] of numbersIn(flat, target))
    if (number > limit && !whole.has(span)) return new OutOfRange(number, limit, program, span);
  return undefined;
}

const boundsOf = (variables: readonly Variable[]): Range =>
  hull(unite(variables.map(({ domain }) => hull(domain))));

/** Constraints that state the bounds of a tightened model. */
function tighterBounds(model: PrimeModel, { finds }: FlatModel): string[] {
  let index = "entry";
  while (model.source.text.includes(index)) index += "x";
  return statementsOf(model, "find").flatMap(({ name, domain }) => {
    const declared = finds.get(name);
    const variables = declared ? variablesOf(declared) : [];
    if (variables[0]?.sort !== "int") return [];
    const bounds = `int(${boundsOf(variables).join("..")})`;
    if (typeOf(domain).kind !== "matrix") return `${name} in ${bounds}`;
    return `forAll ${index} : int(1..${variables.length}) . flatten(${name})[${index}] in ${bounds}`;
  });
}

/** Savile Row's language and sizes are not quite those of the flattener, so it may yet take such a model. */
function flatIfPossible(model: PrimeModel, environment: Environment): FlatModel | undefined {
  try {
    return flattenAsWritten(model, environment);
  } catch (error) {
    if (error instanceof ModelTooLarge || error instanceof InputError) return undefined;
    throw error;
  }
}

/**
 * The model, with tighter bounds if its integers need them. Nothing if those show that it has no solution.
 * Throws `OutOfRange` if the target's solver would still fail.
 */
export function withSmallIntegers(
  model: PrimeModel,
  environment: Environment,
  target: Target,
): PrimeModel | undefined {
  const flat = mayBeLarge(model, environment) && flatIfPossible(model, environment);
  if (!flat || !excessOf(model, flat, target)) return model;
  const tight = flattenModel(model, environment);
  if (!tight) return undefined;
  const bounds = tighterBounds(model, tight);
  const { source } = model;
  const edit = moreConstraints(source, parse(source, "prime").statements, ["true", ...bounds]);
  const bounded = checkPrime(edited(source, [edit]));
  if (target.limit === undefined) return bounded;

  // Savile Row applies such bounds before all else, and the flattener takes constraints as they come.
  const declarations = bounded.statements.filter(({ kind }) => kind !== "constraint");
  const statements = [...declarations, ...statementsOf(bounded, "constraint").toReversed()];
  const again = flatIfPossible({ ...bounded, statements }, environment);
  const error = again && excessOf(bounded, again, target);
  if (error) throw error;
  return bounded;
}
