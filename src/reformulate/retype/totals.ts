/**
 * Data that is given as tuples gets the models of data that is given as a matrix. A sum that searches the tuples
 * for keys which depend on the solution becomes one lookup, in a letting that holds the total for each key:
 *
 *     sum (a, b, w) in legs, a = x, b = y . w    becomes    catchUndef(legs_total[x, y], 0)
 */
import { core } from "../../check/expressions.js";
import { isIndexable } from "../../check/finiteness.js";
import { statementsOf, type Specification } from "../../check/specification.js";
import { constantEnds } from "../../rules/match-domain.js";
import {
  allConjuncts,
  comprehension,
  freshVariable,
  integer,
  isOp,
  operation,
  typeOf,
} from "../../syntax/build.js";
import { cached, zip } from "../../syntax/containers.js";
import type { Span } from "../../syntax/diagnostic.js";
import { canonical } from "../../algebra/canonical.js";
import { boundNames, contains, freeNames, isStatic, mapChildren } from "../../syntax/traverse.js";
import type { Comprehension, Domain, Expr, Name, Qualifier, Statement } from "../../syntax/tree.js";
import { compound, INT, itemType } from "../../syntax/types.js";

/** A table whose size is known to be past this is not worth its memory. */
const MOST_ENTRIES = 1_000_000;

/** A component of the tuples, and what the sum compares it with. */
interface Key {
  readonly component: Name;
  readonly domain: Domain;
  readonly value: Expr;
  /** Where the sum asks for the component to be in a set, the loop through that set. */
  readonly loop?: Qualifier;
}

function componentsOf(pattern: Expr, domain: Domain): [string, Domain][] {
  if (pattern.kind === "name") return [[pattern.name, domain]];
  if (!isOp(pattern, "tuple") || domain.kind !== "tuple") return [];
  return zip(pattern.args, domain.items).flatMap(([part, item]) => componentsOf(part, item));
}

function membersOf(domain: Domain): Domain | undefined {
  if (domain.kind === "function") return { kind: "tuple", items: domain.items };
  return domain.kind === "set" || domain.kind === "relation" ? domain.items[0] : undefined;
}

export const factorsOf = (term: Expr): readonly Expr[] =>
  isOp(term, "*") ? term.args.flatMap(factorsOf) : [term];

/** It has a value wherever its names do. */
const isArithmetic = (term: Expr): boolean =>
  !contains(term, (each) =>
    each.kind === "op"
      ? !["+", "-", "*", "negate"].includes(each.op)
      : each.kind !== "name" && each.kind !== "int",
  );

function entriesIn(keys: readonly Key[]): number {
  const sizes = keys.map(({ domain }) => constantEnds(domain) ?? [1, 1]);
  return sizes.reduce((product, [low, high]) => product * (Number(high) - Number(low) + 1), 1);
}

function keyIn(
  test: Expr,
  components: ReadonlyMap<string, Domain>,
  varies: (expr: Expr) => boolean,
): Key | undefined {
  if (!isOp(test, "=") && !isOp(test, "in")) return undefined;
  const [left, right] = test.args;
  const sides =
    isOp(test, "=") && right
      ? [
          [left, right],
          [right, left],
        ]
      : [[left, right]];
  for (const [component, other] of sides) {
    const domain = component?.kind === "name" ? components.get(component.name) : undefined;
    if (component?.kind !== "name" || domain?.kind !== "int" || !isIndexable(domain) || !other)
      continue;
    if (!varies(other) || [...freeNames(other)].some((name) => components.has(name))) continue;
    if (isOp(test, "=")) return { component, domain, value: other };
    // A loop through an undefined set would make the sum undefined, where the test is only false.
    if (other.kind !== "name" || typeOf(other).kind !== "set") continue;
    const value = freshVariable(component.name, typeOf(component));
    return { component, domain, value, loop: { kind: "from", pattern: value, source: other } };
  }
  return undefined;
}

class Totals {
  /** The lettings that the latest statement needs, and no earlier one did. */
  readonly added: Statement[] = [];
  private readonly tables = new Map<string, Name>();
  private readonly givens: ReadonlyMap<string, Domain>;
  private readonly lettings: Set<string>;
  /** The variables of loops through what depends on the solution. */
  private readonly chosen = new Set<string>();

  constructor(spec: Specification) {
    this.givens = new Map(statementsOf(spec, "given").map(({ name, domain }) => [name, domain]));
    this.lettings = new Set(statementsOf(spec, "letting").map(({ name }) => name));
  }

  private readonly varies = (expr: Expr): boolean =>
    !isStatic(expr) || [...freeNames(expr)].some((name) => this.chosen.has(name));

  restated(expr: Expr, span: Span): Expr {
    for (const each of expr.kind === "comprehension" ? expr.qualifiers : []) {
      for (const { name } of boundNames(each)) {
        if (each.kind === "let") this.lettings.add(name);
        if (each.kind === "from" && this.varies(each.source)) this.chosen.add(name);
      }
    }
    const inner = mapChildren(expr, (child) => this.restated(child, span));
    const list = isOp(inner, "sum") ? inner.args[0] : undefined;
    const total = list?.kind === "comprehension" && !list.index && this.lookedUp(list, span);
    return total ? { ...total, span: expr.span } : inner;
  }

  private lookedUp({ qualifiers, body }: Comprehension, span: Span): Expr | undefined {
    const at = qualifiers.findLastIndex(({ kind }) => kind !== "if");
    const search = qualifiers[at];
    if (search?.kind !== "from" || search.source.kind !== "name") return undefined;
    const whole = this.givens.get(search.source.name);
    const members = whole && membersOf(whole);
    if (members?.kind !== "tuple") return undefined;
    const components = new Map(componentsOf(search.pattern, members));
    const factors = factorsOf(body);
    const weights = factors.filter((each) => !isOp(each, "toInt"));
    const tests = [
      ...qualifiers.slice(at + 1).flatMap((each) => (each.kind === "if" ? each.test : [])),
      ...factors.flatMap((each) => (isOp(each, "toInt") ? each.args[0] : [])),
    ].flatMap(allConjuncts);
    const isData = (expr: Expr): boolean =>
      [...freeNames(expr)].every((name) => components.has(name) || this.givens.has(name));
    const own = tests.filter(isData);
    const keys = tests.flatMap((test) => keyIn(test, components, this.varies) ?? []);
    const loops = keys.flatMap(({ loop }) => loop ?? []);
    if (keys.length === 0 || own.length + keys.length < tests.length) return undefined;
    if (!weights.every((each) => isData(each) && isArithmetic(each))) return undefined;
    // Two sets would take a loop through their product, and the tuples may be far fewer.
    if ((loops.length > 0 && keys.length > 1) || entriesIn(keys) > MOST_ENTRIES) return undefined;
    const mayLackValue = (loop: Qualifier): boolean =>
      loop.kind === "from" && loop.source.kind === "name" && this.lettings.has(loop.source.name);
    if (loops.some(mayLackValue)) return undefined;

    const weight = weights.length > 1 ? operation("*", weights, INT) : (weights[0] ?? integer(1));
    const table = this.tableOf(tableFor(keys, search, own, weight), search.source, span);
    const entry = keys.reduce<Expr>(
      (row, { value }) => operation("index", [row, value], itemType(typeOf(row), 1)),
      table,
    );
    const lookup = core("catchUndef", entry, integer(0));
    const around = [...qualifiers.slice(0, at), ...loops];
    return around.length > 0 ? core("sum", comprehension(around, lookup)) : lookup;
  }

  private tableOf(value: Expr, source: Name, span: Span): Name {
    return cached(this.tables, canonical(value), () => {
      const table = freshVariable(`${source.name}_total`, typeOf(value));
      this.added.push({ kind: "letting", name: table.name, nameSpan: span, value, span });
      return table;
    });
  }
}

/** The matrix of the totals, with a dimension for each key. */
function tableFor(
  keys: readonly Key[],
  search: Qualifier,
  tests: readonly Expr[],
  weight: Expr,
): Expr {
  const [key, ...others] = keys;
  if (!key) {
    const conditions = tests.map((test): Qualifier => ({ kind: "if", test }));
    return core("sum", comprehension([search, ...conditions], weight));
  }
  const { component, domain } = key;
  const pattern = freshVariable("i", typeOf(domain));
  const row = tableFor(others, search, [...tests, core("=", component, pattern)], weight);
  const type = compound("matrix", typeOf(domain), typeOf(row));
  return { ...comprehension([{ kind: "over", pattern, domain }], row), index: domain, type };
}

/** The same specification, with each such sum in a constraint or the objective restated. */
export function withTotals(spec: Specification): Specification {
  if (!statementsOf(spec, "given").some(({ domain }) => membersOf(domain)?.kind === "tuple"))
    return spec;
  const totals = new Totals(spec);
  const statements = spec.statements.flatMap((statement): Statement[] => {
    const { kind } = statement;
    if (kind !== "constraint" && kind !== "minimising" && kind !== "maximising") return [statement];
    const value = totals.restated(statement.value, statement.span);
    return [...totals.added.splice(0), { ...statement, value }];
  });
  return { ...spec, statements };
}
