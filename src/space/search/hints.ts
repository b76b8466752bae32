/** What a representation's `search` asks to branch on first. */
import { dimensionsOf, domainOfLeaf } from "../../algebra/facts.js";
import { difference, type Term } from "../../algebra/linear.js";
import { concat, loopOf, single } from "../../algebra/lists.js";
import { endsOfInterval } from "../../algebra/ranges.js";
import {
  ascending,
  conjuncts,
  minus,
  not,
  offset,
  ONE,
  plus,
  times,
  toInt,
  ZERO,
} from "../../algebra/scalars.js";
import { leafEntry } from "../../refine/forms/matrices.js";
import { loop } from "../../refine/loops/walk.js";
import type { Scope } from "../../refine/scope.js";
import { bindingsOf, instantiateFor, partsOf, representationOf } from "../../refine/templates.js";
import {
  comprehension,
  freshVariable,
  integer,
  isOp,
  listLiteral,
  operation,
  typeOf,
} from "../../syntax/build.js";
import { onlyOf } from "../../syntax/containers.js";
import { isStatic, mapChildren, mentions, same, substitute } from "../../syntax/traverse.js";
import type { Domain, Expr, Name, Qualifier } from "../../syntax/tree.js";
import { BOOL, INT } from "../../syntax/types.js";

export interface Problem {
  readonly objective?: { readonly kind: "minimising" | "maximising"; readonly value: Expr };
  readonly constraints: readonly {
    readonly value: Expr;
    readonly breaks?: readonly string[];
    readonly decomposes?: { readonly whole: Expr };
  }[];
}

/** The objective, or the components of a lexicographic one. */
export const aimsOf = ({ objective }: Problem): readonly Expr[] =>
  !objective ? [] : objective.value.kind === "matrix" ? objective.value.items : [objective.value];

/** The terms of the first aim, as costs. An aim that is a variable stands for what it equals. */
export function costTerms(problem: Problem): Term[] {
  const { objective, constraints } = problem;
  const [aim] = aimsOf(problem);
  if (!aim) return [];
  // An aim is defined in every solution, so what stands in for it elsewhere is no cost.
  const value = isOp(aim, "catchUndef") ? aim.args[0] : aim;
  const definitions = constraints
    .flatMap((each) => conjuncts(each.value))
    .flatMap((each) =>
      isOp(each, "=") && each.args.some((side) => same(side, value)) ? each.args : [],
    );
  const cost = (value.kind === "name" && definitions.find((side) => !same(side, value))) || value;
  return (objective?.kind === "minimising" ? difference(cost, ZERO) : difference(ZERO, cost)).terms;
}

const replaced = (expr: Expr, part: Expr, value: Expr): Expr =>
  same(expr, part) ? value : mapChildren(expr, (child) => replaced(child, part, value));

/** An entry of a one-dimensional matrix of variables, at a loop's index. */
interface Entry {
  readonly entry: Expr;
  readonly index: Expr;
  readonly dimension: Domain;
}

/** A part that is a one-dimensional matrix. */
interface Row {
  readonly matrix: Expr;
  readonly dimension: Domain;
  readonly isFlags: boolean;
}

/** The cost with a value for the entry, and each test for the depot decided. Any other value is a stop. */
function settled(cost: Expr, entry: Expr, value: Expr, depot: Expr): Expr {
  const settle = (each: Expr): Expr => {
    if (same(each, entry)) return value;
    if (same(each, toInt(operation("=", [entry, depot], BOOL))))
      return value === depot ? ONE : ZERO;
    return isOp(each, "*") ? times(each.args.map(settle)) : mapChildren(each, settle);
  };
  return settle(cost);
}

/** What the entry alone adds to each term that is a sum over its matrix's index. */
function sharesOf(terms: readonly Term[], { entry, index, dimension }: Entry): Expr[] {
  return terms.flatMap(({ atom, factor }) => {
    const list = isOp(atom, "sum") ? atom.args[0] : undefined;
    const only = list?.kind === "comprehension" && onlyOf(list.qualifiers);
    if (!only || !same(loopOf(only).domain, dimension)) return [];
    const term = substitute(list.body, new Map([[loopOf(only).name, index]]));
    return !isStatic(term) && isStatic(replaced(term, entry, ZERO))
      ? times([integer(factor), term])
      : [];
  });
}

/** The terms of each sum that a constraint keeps below a bound. */
const boundedSums = ({ constraints }: Problem): Term[][] =>
  constraints
    .flatMap((each) => conjuncts(each.value))
    .map(ascending)
    .flatMap((test) =>
      isOp(test, "<=") || isOp(test, "<") ? [difference(test.args[0], test.args[1]).terms] : [],
    );

/**
 * Where each flag brings a gain and uses up a bounded sum, those that bring at least the average gain for
 * what they use, negated so that a solver tries them as true first. Sorting them all would take Essence′
 * the square of their number. The two totals are loops of one value, so that each is added up once.
 */
function bestValueFirst(matrix: Expr, dimension: Domain, problem: Problem, scope: Scope): Expr[] {
  const flagAt = (index: Expr): Entry => ({
    entry: leafEntry(matrix, [index], BOOL),
    index,
    dimension,
  });
  const amount = (terms: readonly Term[], index: Expr): Expr => {
    const flag = flagAt(index);
    const factorsOf = (share: Expr): readonly Expr[] => (isOp(share, "*") ? share.args : [share]);
    return plus(
      sharesOf(terms, flag).map((share) =>
        times(factorsOf(replaced(share, toInt(flag.entry), ONE))),
      ),
    );
  };
  const probe = freshVariable("i", INT);
  const varies = (terms: readonly Term[]): boolean =>
    isStatic(amount(terms, probe)) && mentions(amount(terms, probe), probe.name);
  const added = (terms: readonly Term[]): Term[] => terms.filter(({ factor }) => factor > 0);
  const gains = added(costTerms(problem).map(({ atom, factor }) => ({ atom, factor: -factor })));
  const uses = boundedSums(problem).map(added).find(varies);
  if (!uses || !varies(gains)) return [];

  const totalOf = (name: string, terms: readonly Term[]): [Name, Qualifier] => {
    const amounts = loop("i", dimension, scope, (index) => single(amount(terms, index)));
    const pattern = freshVariable(name, INT);
    const value = operation("sum", [amounts], INT);
    const domain: Domain = { kind: "int", ranges: [{ kind: "single", value }], type: INT };
    return [pattern, { kind: "over", pattern, domain }];
  };
  const [allGained, first] = totalOf("gained", gains);
  const [allUsed, second] = totalOf("used", uses);
  const sides = [times([amount(gains, probe), allUsed]), times([amount(uses, probe), allGained])];
  return [
    comprehension(
      [
        ...[first, second],
        { kind: "over", pattern: probe, domain: dimension },
        { kind: "if", test: operation(">=", sides, BOOL) },
      ],
      not(flagAt(probe).entry),
    ),
  ];
}

/** For each entry of a row of integers, what its value adds to the objective, and then the entry itself. */
function cheapestValueFirst(matrix: Expr, dimension: Domain, problem: Problem, scope: Scope): Expr {
  return loop("i", dimension, scope, (index, inner) => {
    const entry = leafEntry(matrix, [index], INT);
    const costs = sharesOf(costTerms(problem), { entry, index, dimension });
    if (costs.length === 0) return single(entry);
    const values = domainOfLeaf(entry, inner);
    const ends = values && endsOfInterval(values);
    if (costs.length === 1 || !ends) return single(listLiteral([plus(costs), entry]));
    // A sum of several terms has loose bounds, and one lookup has just the costs that can occur.
    const table = loop("j", values, inner, (value) => single(replaced(plus(costs), entry, value)));
    const cost = operation("index", [table, offset(minus(entry, ends.low), 1)], INT);
    return single(listLiteral([cost, entry]));
  });
}

/**
 * Clarke and Wright's savings. A successor's least value is the depot. Any other is priced by what it changes
 * against going back there from one stop, and out again to the other. The depot's price of 1 loses a tie.
 */
function greatestSavingFirst(next: Row, previous: Row, problem: Problem, scope: Scope): Expr[] {
  const { dimension } = next;
  const values = domainOfLeaf(next.matrix, scope);
  const depot = values && endsOfInterval(values)?.low;
  if (!depot) return [];
  const change = ({ matrix }: Row, index: Expr, value: Expr): Expr => {
    const entry = leafEntry(matrix, [index], INT);
    const cost = plus(sharesOf(costTerms(problem), { entry, index, dimension }));
    return minus(settled(cost, entry, value, depot), settled(cost, entry, depot, depot));
  };
  const rows = loop("i", dimension, scope, (from, inner) => {
    const entry = leafEntry(next.matrix, [from], INT);
    const changes = loop("j", dimension, inner, (to) =>
      single(plus([change(next, from, to), change(previous, to, from)])),
    );
    const table = concat([single(ONE), changes]);
    const cost = operation("index", [table, offset(minus(entry, depot), 1)], INT);
    return single(listLiteral([cost, entry]));
  });
  return [rows];
}

function rowOf(part: Expr | undefined, scope: Scope): Row | undefined {
  if (part?.kind !== "comprehension" || !isOp(part.body, "index")) return undefined;
  const [matrix] = part.body.args;
  const dimension = onlyOf(dimensionsOf(matrix, scope));
  return dimension && { matrix, dimension, isFlags: typeOf(part.body).kind === "bool" };
}

/** Whether the objective has a cost for each of a row's integers. */
function isPriced({ matrix, dimension, isFlags }: Row, problem: Problem): boolean {
  const index = freshVariable("i", INT);
  const entry = leafEntry(matrix, [index], INT);
  return !isFlags && sharesOf(costTerms(problem), { entry, index, dimension }).length > 0;
}

function cheapestFirst(
  { matrix, dimension, isFlags }: Row,
  problem: Problem,
  scope: Scope,
): Expr[] {
  return isFlags
    ? bestValueFirst(matrix, dimension, problem, scope)
    : [cheapestValueFirst(matrix, dimension, problem, scope)];
}

/** Among "priced" choices, the cheapest that is left anywhere comes next. */
export type HintKind = "on" | "cheapest" | "priced";

/** The hints of one kind from a variable's representation, and from those that its parts have as a whole. */
export function hintsOf(value: Expr, kind: HintKind, problem: Problem, scope: Scope): Expr[] {
  if (value.kind !== "refined") return [];
  const own = representationOf(value, scope).search.flatMap((hint) => {
    if ("on" in hint) return kind === "on" ? instantiateFor(hint.on, value, scope) : [];
    if (kind === "on") return [];
    const row = rowOf(bindingsOf(value).get(hint.cheapest), scope);
    const back = rowOf(bindingsOf(value).get(hint.back ?? ""), scope);
    if (!row || kind !== (back || isPriced(row, problem) ? "priced" : "cheapest")) return [];
    return back
      ? greatestSavingFirst(row, back, problem, scope)
      : cheapestFirst(row, problem, scope);
  });
  return [...own, ...partsOf(value, scope).flatMap((part) => hintsOf(part, kind, problem, scope))];
}
