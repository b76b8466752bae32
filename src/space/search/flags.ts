/**
 * An order for each matrix of flags that the objective adds up. This file finds the flags' costs and rows,
 * and the rules for `byCost`, `byYield` and `byPrice` say which come first.
 */
import { dimensionsOf } from "../../algebra/facts.js";
import type { Term } from "../../algebra/linear.js";
import { concat, entering, over, single } from "../../algebra/lists.js";
import { endsOfInterval } from "../../algebra/ranges.js";
import { entriesOf, isFlag, rowsOf, type Entry, type Row } from "../../algebra/rows.js";
import {
  isValue,
  minus,
  negate,
  not,
  offset,
  plus,
  times,
  toInt,
  ZERO,
} from "../../algebra/scalars.js";
import { leafEntry } from "../../refine/forms/matrices.js";
import { isClosed } from "../../refine/givens/derived.js";
import { withIndexes } from "../../refine/givens/indexes.js";
import { sizeOf } from "../../refine/loops/extent.js";
import { sum } from "../../refine/loops/folds.js";
import { total } from "../../refine/loops/partiality.js";
import { loop, mapItems } from "../../refine/loops/walk.js";
import type { Scope } from "../../refine/scope.js";
import type { Leaf } from "../../rules/layout.js";
import {
  domainAsSet,
  integer,
  interval,
  isOp,
  operation,
  tupleOf,
  typeOf,
} from "../../syntax/build.js";
import { onlyOf, zip } from "../../syntax/containers.js";
import { contains, mapDomain, mentions } from "../../syntax/traverse.js";
import type { Domain, Expr, Qualifier } from "../../syntax/tree.js";
import { BOOL, INT } from "../../syntax/types.js";
import { costTerms, type Problem } from "./hints.js";

/** Each flag of a matrix has a number: its index, or with several indices its place counted from 0. */
interface Numbering {
  readonly numbers: Domain;
  readonly numberOf: (keys: readonly Expr[]) => Expr;
  readonly keysOf: (number: Expr) => Expr[];
}

function numberingOf(dimensions: readonly Domain[], scope: Scope): Numbering | undefined {
  const only = onlyOf(dimensions);
  if (only?.kind === "int")
    return { numbers: only, numberOf: (keys) => plus(keys), keysOf: (number) => [number] };
  const lows = dimensions.flatMap((dimension) => endsOfInterval(dimension)?.low ?? []);
  if (dimensions.length < 2 || lows.length < dimensions.length) return undefined;
  const sizes = dimensions.map((dimension) => sizeOf(dimension, scope));
  const strideAt = (at: number): Expr => times(sizes.slice(at + 1));
  return {
    numbers: interval(ZERO, offset(times(sizes), -1)),
    numberOf: (keys) =>
      plus(zip(keys, lows).map(([key, low], at) => times([minus(key, low), strideAt(at)]))),
    keysOf: (number) =>
      zip(lows, sizes).map(([low, size], at) => {
        const row = at < lows.length - 1 ? operation("/", [number, strideAt(at)], INT) : number;
        return plus([at > 0 ? operation("%", [row, size], INT) : row, low]);
      }),
  };
}

/** The list for each binding, with loops that are defined everywhere. */
function repeated(qualifiers: readonly Qualifier[], scope: Scope, list: (inner: Scope) => Expr) {
  const safe = qualifiers.map((each) => {
    const own =
      each.kind === "over"
        ? { ...each, domain: mapDomain(each.domain, (end) => total(end, scope)) }
        : each;
    scope = entering(scope, own);
    return own;
  });
  return over(safe, list(scope));
}

interface Request {
  readonly op: "byPrice" | "byYield" | "byCost";
  readonly operands: readonly Expr[];
}

/** Choices come first, since a search that closes what they need cannot see that it has closed too much. */
const PRECEDENCE: readonly Request["op"][] = ["byPrice", "byYield", "byCost"];

const weightOf = ({ factors }: Entry): Expr => times(factors);

const isChoice = ({ isEquation, bound, entries }: Row): boolean =>
  isEquation &&
  isValue(bound, 1) &&
  entries.every(({ adds, factors }) => adds && factors.length === 0);

/** `costs` and `rows` have the entries of one matrix only. */
function requestFor(
  costs: readonly Entry[],
  rows: readonly Row[],
  { numberOf }: Numbering,
  scope: Scope,
): Request | undefined {
  const listed = (entries: readonly Entry[], outer: Scope, rest?: (entry: Entry) => Expr[]): Expr =>
    concat(
      entries.map((entry) =>
        repeated(entry.qualifiers, outer, (inner) => {
          const keys = isOp(entry.variable, "index") ? entry.variable.args.slice(1) : [];
          const number = total(numberOf(keys), inner);
          const amounts = rest?.(entry).map((each) => total(each, inner));
          return single(amounts ? tupleOf([number, ...amounts]) : number);
        }),
      ),
    );
  const ofRows = (some: readonly Row[], list: (row: Row, inner: Scope) => Expr): Expr =>
    concat(some.map((row) => repeated(row.qualifiers, scope, (inner) => list(row, inner))));
  const weights = (some: readonly Row[], adds: boolean, bounded = false): Expr =>
    ofRows(some, ({ entries, bound }, inner) =>
      listed(
        entries.filter((entry) => entry.adds === adds),
        inner,
        (entry) => (bounded ? [weightOf(entry), bound] : [weightOf(entry)]),
      ),
    );
  const limits = rows.filter(({ isEquation }) => !isEquation);
  const choices = rows.filter(isChoice);
  if (choices.length > 0) {
    const capacities = limits.filter(
      ({ entries, bound }) => !isValue(bound, 0) && entries.every((each) => each.adds),
    );
    const room = ofRows(capacities, ({ bound }, inner) => single(total(bound, inner)));
    const operands = [
      listed(costs, scope, (entry) => [entry.adds ? weightOf(entry) : negate(weightOf(entry))]),
      ofRows(choices, ({ entries }, inner) => single(listed(entries, inner))),
      weights(capacities, true),
      sum(room, scope),
    ];
    return { op: "byPrice", operands };
  }
  const amounts = listed(costs, scope, (entry) => [weightOf(entry)]);
  if (costs.every(({ adds }) => !adds))
    return { op: "byYield", operands: [amounts, weights(limits, true, true)] };
  const isNeeded = limits.some(({ entries }) => entries.some(({ adds }) => !adds));
  if (costs.every(({ adds }) => adds) && isNeeded)
    return { op: "byCost", operands: [amounts, weights(limits, false)] };
  return undefined;
}

const readsTable = (expr: Expr, { session }: Scope): boolean =>
  contains(
    expr,
    (each) =>
      isOp(each, "index") &&
      each.args[0].kind === "name" &&
      session.parameters.has(each.args[0].name),
  );

function isSet({ name, domain }: Leaf, keys: readonly Expr[]): Expr {
  const entry = leafEntry(name, keys, typeOf(domain));
  return domain.kind === "bool" ? entry : operation("!=", [entry, ZERO], BOOL);
}

export interface FlagOrder {
  /** The matrix. */
  readonly name: string;
  /** Booleans, each to be tried as false first. */
  readonly branches: Expr;
  readonly rank: number;
}

function orderOf(leaf: Leaf, problem: Problem, scope: Scope): FlagOrder | undefined {
  const { name } = leaf.name;
  const terms = costTerms(problem).filter(({ atom }) => mentions(atom, name));
  const numbering = terms.length > 0 && numberingOf(dimensionsOf(leaf.name, scope), scope);
  const constraints = problem.constraints.filter(({ value }) => mentions(value, name));
  // Breaking a symmetry rules out most of what another order would try first.
  if (!numbering || constraints.some(({ breaks }) => breaks)) return undefined;

  const isOwn = ({ variable }: Entry): boolean =>
    isOp(variable, "index") && variable.args[0].kind === "name" && variable.args[0].name === name;
  const costs: Entry[] = [];
  for (const { atom, factor } of terms) {
    const entries = entriesOf(withIndexes(times([integer(factor), atom]), scope), scope);
    if (!entries) return undefined;
    costs.push(...entries.filter(isOwn));
  }
  const read = constraints.flatMap(({ value }) => rowsOf(withIndexes(value, scope), scope));
  const rows = read
    .filter((row) => row !== undefined)
    .map((row) => ({ ...row, entries: row.entries.filter(isOwn) }))
    .filter(({ entries }) => entries.length > 0);
  const request = costs.length > 0 && requestFor(costs, rows, numbering, scope);
  if (!request) return undefined;
  const { op, operands } = request;
  // Where the costs are all alike the rows decide, so all of them must be known.
  const telling = read.includes(undefined) ? operands.slice(0, 1) : operands;
  if (!telling.some((each) => readsTable(each, scope))) return undefined;
  const all = [domainAsSet(numbering.numbers), ...operands];
  if (!all.every((each) => isClosed(each, scope))) return undefined;

  const { rewriter } = scope;
  const order = rewriter.apply("members", [rewriter.apply(op, all, scope)], scope);
  const branches = mapItems(order, scope, (number) => {
    const flag = isSet(leaf, numbering.keysOf(number));
    return op === "byCost" ? flag : not(flag);
  });
  return { name, branches, rank: PRECEDENCE.indexOf(op) };
}

export function flagOrders(leaves: readonly Leaf[], problem: Problem, outer: Scope): FlagOrder[] {
  if (!problem.objective) return [];
  const scope = { ...outer, conditions: undefined, posted: false };
  return leaves
    .flatMap((leaf) => (isFlag(leaf.name, scope) && orderOf(leaf, problem, scope)) || [])
    .sort((a, b) => a.rank - b.rank);
}

/**
 * Flags that cost something, where they open the way for the variables that are searched after them.
 * Propagation seldom shows that too few are set, so the search starts with all of them and takes some away.
 */
export function setFirst(
  [leaf, ...later]: readonly Leaf[],
  problem: Problem,
  scope: Scope,
): Expr[] {
  const dimension = leaf && isFlag(leaf.name, scope) && onlyOf(dimensionsOf(leaf.name, scope));
  const ends = dimension && endsOfInterval(dimension);
  if (!ends) return [];
  const { name } = leaf.name;
  const terms = costTerms(problem).filter(({ atom }) => mentions(atom, name));
  const isCost = ({ atom, factor }: Term): boolean =>
    factor > 0 && !!entriesOf(atom, scope)?.every(({ adds }) => adds);
  if (terms.length === 0 || !terms.every(isCost)) return [];
  const constraints = problem.constraints.filter(({ value }) => mentions(value, name));
  const opensWay = ({ value }: { value: Expr }): boolean =>
    later.some((each) => mentions(value, each.name.name)) &&
    rowsOf(value, scope).includes(undefined);
  if (constraints.some(({ breaks }) => breaks) || !constraints.some(opensWay)) return [];
  const each = (item: (index: Expr) => Expr): Expr =>
    loop("i", dimension, scope, (index) => single(item(index)));
  // With their number settled, the last one to be left out settles all the others at once.
  return [
    sum(
      each((index) => toInt(not(isSet(leaf, [index])))),
      scope,
    ),
    each((index) => isSet(leaf, [minus(plus([ends.low, ends.high]), index)])),
  ];
}
