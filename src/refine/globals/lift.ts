/**
 * Turns the helper nodes of finished Essence′ into variables, with a further index for each loop that
 * their operands mention. A helper is defined at every value of those loops, whatever conditions stand
 * around it, so its operands are first made defined everywhere.
 */
import { partsOfHelper, type HelperParts } from "../../algebra/facts.js";
import {
  entering,
  hasStaticLength,
  isList,
  itemsOf,
  loopOf,
  over,
  single,
} from "../../algebra/lists.js";
import { endsOfInterval } from "../../algebra/ranges.js";
import {
  and,
  compareInts,
  extreme,
  iff,
  implies,
  isTrue,
  not,
  offset,
} from "../../algebra/scalars.js";
import { dimensionsIn, type Helper } from "../../globals/helpers.js";
import {
  applyGlobal,
  displayName,
  FALSE,
  freshVariable,
  interval,
  isOp,
  matrixDomain,
  operation,
  tupleOf,
  typeOf,
} from "../../syntax/build.js";
import { cached, zip } from "../../syntax/containers.js";
import { fail } from "../../syntax/diagnostic.js";
import { contains, freeNames, mapChildren, same } from "../../syntax/traverse.js";
import type { Domain, Expr, Name, Qualifier } from "../../syntax/tree.js";
import { BOOL, INT, isScalar } from "../../syntax/types.js";
import { refineDomain } from "../forms/domains.js";
import { widened } from "../loops/bounds.js";
import { inScalarDomain } from "../loops/extent.js";
import { all } from "../loops/folds.js";
import { total } from "../loops/partiality.js";
import { unchecked, withName, type HelperUse, type Scope } from "../scope.js";
import { ruleScope } from "../templates.js";
import { namesReadBy, tableOver } from "./helpers.js";

export interface HelperVariable {
  readonly name: Name;
  readonly domain: Domain;
}

export interface Lifted {
  readonly value: Expr;
  readonly variables: readonly HelperVariable[];
  /** They hold outright, and leave each of the variables one value. */
  readonly definitions: readonly Expr[];
}

/** One use of a rule's helpers, on some operands under some loops. */
interface Group {
  readonly use: HelperUse;
  readonly operands: readonly Expr[];
  /** As they are written. */
  readonly around: readonly Qualifier[];
  /** With domains that do not depend on one another. */
  readonly loops: readonly Qualifier[];
  readonly declared: Map<Helper, { name: Name; table: Expr }>;
}

export const hasHelper = (expr: Expr): boolean => contains(expr, (each) => isOp(each, "helper"));

const isPlain = (operand: Expr): boolean =>
  isList(operand)
    ? hasStaticLength(operand) && itemsOf(operand).every(isPlain)
    : isScalar(typeOf(operand)) || operand.kind === "domain";

const loopOver = (domain: Domain): Qualifier => ({
  kind: "over",
  pattern: freshVariable("i", INT),
  domain,
});

const variablesOf = (loops: readonly Qualifier[]): Name[] =>
  loops.map((loop) => loopOf(loop).variable);

const entryOf = (name: Name, keys: readonly Expr[], entry: Domain): Expr =>
  keys.length > 0 ? operation("index", [name, ...keys], typeOf(entry)) : name;

const isSet = (entry: Expr, value: Expr): Expr =>
  entry.type?.kind === "bool" ? iff(entry, value) : operation("=", [entry, value], BOOL);

class Lifter {
  readonly variables: HelperVariable[] = [];
  readonly definitions: Expr[] = [];
  private readonly groups: Group[] = [];

  constructor(private readonly scope: Scope) {}

  lift(expr: Expr, around: readonly Qualifier[]): Expr {
    const parts = partsOfHelper(expr);
    if (parts) return this.entry(parts, around);
    const own = expr.kind === "comprehension" ? expr.qualifiers : [];
    const loops = [...around, ...own.filter(({ kind }) => kind === "over")];
    return mapChildren(expr, (child) => this.lift(child, loops));
  }

  private entry(parts: HelperParts, around: readonly Qualifier[]): Expr {
    const use = this.scope.session.helpers.get(parts.marker)!;
    const group = this.groupOf(use, parts.operands, around);
    const { name } = this.declare(group, use.helper);
    const keys = parts.keys.map((key) => this.lift(key, around));
    return entryOf(name, [...variablesOf(group.loops), ...keys], dimensionsIn(parts.domain).entry);
  }

  private groupOf(use: HelperUse, operands: readonly Expr[], outer: readonly Qualifier[]): Group {
    const read = freeNames(tupleOf(operands));
    const around = outer.filter((loop) => read.has(loopOf(loop).name));
    const isSame = (group: Group): boolean =>
      group.use.helpers[0] === use.helpers[0] &&
      same(tupleOf(group.operands), tupleOf(operands)) &&
      zip(group.around, around).every(([a, b]) => a === b);
    const known = this.groups.find(isSame);
    if (known) return known;
    const inside = outer.reduce(entering, this.scope);
    const hidden = new Set(outer.map((loop) => loopOf(loop).name));
    const loops = around.map((loop): Qualifier => {
      const { variable, domain } = loopOf(loop);
      if (domain.kind === "matrix") {
        const message = `'${use.title}' needs helper variables, which cannot depend on '${displayName(variable.name)}'`;
        fail(message, this.scope.span, "quantify over integers here");
      }
      return { kind: "over", pattern: variable, domain: this.outside(domain, inside, hidden) };
    });
    const group: Group = { use, operands, around, loops, declared: new Map() };
    this.groups.push(group);
    return group;
  }

  /** A domain that includes this one at each value of the loops, and is defined without them. */
  private outside(domain: Domain, inside: Scope, loops: ReadonlySet<string>): Domain {
    if (domain.kind !== "int") return domain;
    return widened(widened(domain, inside, loops), this.scope);
  }

  private declare(group: Group, helper: Helper): { name: Name; table: Expr } {
    return cached(group.declared, helper, () => {
      const { use, loops } = group;
      const inside = loops.reduce(entering, this.scope);
      const safe = group.operands.map((each) => (isPlain(each) ? total(each, inside) : each));
      const bindings = new Map(zip(use.operands, safe));
      const read = namesReadBy(helper);
      for (const earlier of use.helpers.slice(0, use.helpers.indexOf(helper)))
        if (read.has(earlier.name)) bindings.set(earlier.name, this.declare(group, earlier).table);

      const own = refineDomain(helper.domain, ruleScope(bindings, inside));
      const hidden = new Set(loops.map((loop) => loopOf(loop).name));
      const { dimensions, entry } = dimensionsIn(own);
      const wide = dimensions.map((each) => this.outside(each, inside, hidden));
      const indices = [...loops.map((loop) => loopOf(loop).domain), ...wide];
      const values = this.outside(entry, inside, hidden);
      const domain = indices.reduceRight((row, index) => matrixDomain(index, row), values);
      const word = helper.name ? `${use.title}_${helper.name}` : use.title;
      const name = freshVariable(word, typeOf(domain), true);
      this.scope.symbols.domains.set(name.name, domain);
      this.variables.push({ name, domain });

      const at = (keys: readonly Expr[]): Expr =>
        entryOf(name, [...variablesOf(loops), ...keys], entry);
      const table = tableOver(own, inside, at);
      bindings.set(helper.name, table);
      const isSafe = group.operands.every(isPlain);
      const defining = use.whole
        ? [isSet(at([]), applyGlobal(use.whole, safe))]
        : definitionsOf(helper, own, at, ruleScope(bindings, inside), isSafe);
      const unused = unusedSlots(dimensions, wide, values, at, inside);
      for (const each of [...defining, unused].filter((one) => !isTrue(one)))
        this.definitions.push(this.lift(all(over(loops, single(each)), this.scope), []));
      return { name, table };
    });
  }
}

/** Operands that are not plain may hold anything in an unused slot, so the value is kept in its domain. */
function inDomain(value: Expr, domain: Domain, scope: Scope): Expr {
  const ends = endsOfInterval(domain);
  if (!ends) return value;
  const capped = extreme("min", [ends.high, total(value, scope)], scope);
  return extreme("max", [ends.low, capped], scope);
}

function definitionsOf(
  { indices, first, value }: Helper,
  domain: Domain,
  at: (keys: readonly Expr[]) => Expr,
  scope: Scope,
  isSafe: boolean,
): Expr[] {
  const { dimensions, entry } = dimensionsIn(domain);
  const stated = (written: Expr, fixed: readonly Expr[], ranges: readonly Domain[]): Expr => {
    const loops = ranges.map(loopOver);
    const keys = [...fixed, ...variablesOf(loops)];
    let inside = loops.reduce(entering, scope);
    for (const [{ name }, key] of zip(indices, keys))
      inside = withName(inside, name, { value: key });
    const refined = scope.rewriter.refine(written, inside);
    const own = isSafe ? refined : inDomain(refined, entry, inside);
    return all(over(loops, single(isSet(at(keys), own))), scope);
  };
  const [leading, ...others] = dimensions;
  const ends = leading && endsOfInterval(leading);
  if (!value) throw new Error("only a solver takes a helper that has no value");
  if (!first || !ends) return [stated(value, [], dimensions)];
  return [
    implies(compareInts("<=", ends.low, ends.high, scope), stated(first, [ends.low], others)),
    stated(value, [], [interval(offset(ends.low, 1), ends.high), ...others]),
  ];
}

/** Where a helper's size depends on the loops, the entries that it lacks take the least value. */
function unusedSlots(
  own: readonly Domain[],
  wide: readonly Domain[],
  values: Domain,
  at: (keys: readonly Expr[]) => Expr,
  scope: Scope,
): Expr {
  const loops = wide.map(loopOver);
  const keys = variablesOf(loops);
  const inside = loops.reduce(entering, scope);
  const isUsed = and(zip(keys, own).map(([key, index]) => inScalarDomain(key, index, inside)));
  const least = endsOfInterval(values)?.low ?? FALSE;
  return all(over(loops, single(implies(not(isUsed), isSet(at(keys), least)))), scope);
}

export function lifted(expr: Expr, scope: Scope): Lifted {
  if (!hasHelper(expr)) return { value: expr, variables: [], definitions: [] };
  const lifter = new Lifter({ ...unchecked(scope), posted: false });
  const value = lifter.lift(expr, []);
  return { value, variables: lifter.variables, definitions: lifter.definitions };
}
