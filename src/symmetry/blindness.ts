/**
 * Finds what may tell an unnamed type's members apart. Where nothing is found, renaming the members in
 * the decision variables renames them in the value of every expression, and so keeps a solution one.
 *
 * A list such as `[x[i] | i : T]` is the exception: a renaming also shuffles it. It may go only where
 * the operators' table says that positions do not count. An operator that the table says nothing of
 * takes no such list, and nothing that involves the type.
 */
import { scalarDomains } from "../algebra/ranges.js";
import type { Specification } from "../check/specification.js";
import { entryShape, indexVariable, shapesOf } from "../globals/operands.js";
import { domainAsSet, isOp, listLiteral, tupleDomain, typeOf } from "../syntax/build.js";
import { onlyOf, zip } from "../syntax/containers.js";
import type { Span } from "../syntax/diagnostic.js";
import type { Global } from "../syntax/globals.js";
import { OPERATORS, type Blindness } from "../syntax/operators.js";
import { boundNames, mapChildren, same } from "../syntax/traverse.js";
import type { Comprehension, Domain, Expr, Operation, Qualifier } from "../syntax/tree.js";
import { itemType, memberType, type Type } from "../syntax/types.js";
import { isSymmetricIn, patternPair } from "../algebra/set-patterns.js";

/** How many levels of a list, from the outside, a renaming may shuffle. 0 for any other value. */
type Depth = number;

/** The depth of a list that is not itself shuffled, from the greatest depth of its items. */
const around = (items: Depth): Depth => (items > 0 ? items + 1 : 0);

/** Whether a comprehension's loops run through exactly these index values, in their order. */
function runsThrough(
  { qualifiers }: Comprehension,
  index: Domain,
  involves: (type: Type) => boolean,
): boolean {
  if (!qualifiers.every(({ kind }) => kind === "over" || kind === "let")) return false;
  const loops = qualifiers.flatMap((each) => (each.kind === "over" ? [each.domain] : []));
  const own = scalarDomains(tupleDomain(loops));
  const wanted = scalarDomains(index);
  const typesOf = (domains: readonly Domain[]): string => domains.map(typeOf).map(involves).join();
  return same(tupleDomain(own), tupleDomain(wanted)) && typesOf(own) === typesOf(wanted);
}

/** Nothing is claimed of a list of lists, whose inner positions `Blindness` cannot speak of. */
function blindnessOf({ data }: Global): Blindness[] {
  const each = zip(data.operands, shapesOf(data)).map(([{ sees }, shape]) => {
    const entry = entryShape(shape);
    if (!sees || (entry && entryShape(entry) && !indexVariable(entry))) return undefined;
    if (!entry || indexVariable(shape)) return "whole";
    return sees === "values" ? "bag" : "entries";
  });
  return each.every((blindness) => blindness !== undefined) ? each : [];
}

class Search {
  found?: Span;
  private readonly depths = new Map<string, Depth>();

  constructor(private readonly involves: (type: Type) => boolean) {}

  bind(name: string, value: Expr, place: Span): void {
    this.depths.set(name, this.depthOf(value, place));
  }

  /** For a value that is used as it is. */
  requireExact(expr: Expr, place: Span): void {
    if (this.depthOf(expr, place) > 0) this.found ??= expr.span ?? place;
  }

  requireScore(objective: Expr, place: Span): void {
    this.requireExact(objective, place);
    if (this.involves(typeOf(objective))) this.found ??= place;
  }

  private isIndexed(type: Type): boolean {
    return type.kind === "matrix" && this.involves(itemType(type, 0));
  }

  private depthOf(expr: Expr, outer: Span): Depth {
    const place = expr.span ?? outer;
    switch (expr.kind) {
      case "name":
        return this.depths.get(expr.name) ?? 0;
      case "op":
        return this.depthOfOperation(expr, place);
      case "comprehension": {
        if (expr.index) this.requireExact(domainAsSet(expr.index), place);
        const { shuffled, items } = this.walk(expr, place);
        if (!this.isIndexed(typeOf(expr))) return Math.max(Number(shuffled), around(items));
        if (!expr.index || !runsThrough(expr, expr.index, this.involves)) this.found ??= place;
        return around(items);
      }
      case "matrix":
        if (this.isIndexed(typeOf(expr))) this.found ??= place;
        if (expr.index) this.requireExact(domainAsSet(expr.index), place);
        return around(
          expr.items.reduce((most, item) => Math.max(most, this.depthOf(item, place)), 0),
        );
      case "domain":
        // A list in a domain stands for the set of its entries.
        mapChildren(expr, (child) => {
          if (this.depthOf(child, place) > 1) this.found ??= place;
          return child;
        });
        return 0;
      default:
        if (this.involves(typeOf(expr))) this.found ??= place;
        return 0;
    }
  }

  /** Whether a renaming may shuffle a comprehension's bindings, and the depth of its body. */
  private walk(list: Comprehension, place: Span): { shuffled: boolean; items: Depth } {
    const shuffles = list.qualifiers.map((each) => this.enter(each, list, place));
    return { shuffled: shuffles.includes(true), items: this.depthOf(list.body, place) };
  }

  /** Binds a qualifier's names, and says whether a renaming may shuffle its bindings. */
  private enter(qualifier: Qualifier, list: Comprehension, place: Span): boolean {
    const bindAll = (depth: Depth): void => {
      for (const { name } of boundNames(qualifier)) this.depths.set(name, depth);
    };
    switch (qualifier.kind) {
      case "over":
        this.requireExact(domainAsSet(qualifier.domain), place);
        return this.involves(typeOf(qualifier.domain));
      case "from": {
        const type = typeOf(qualifier.source);
        const depth = this.depthOf(qualifier.source, place);
        bindAll(Math.max(0, depth - 1));
        // These list their members in the order of their index values, positions or arguments.
        if (type.kind === "sequence") return false;
        if (type.kind === "matrix" || type.kind === "function")
          return depth > 0 || this.involves(itemType(type, 0));
        return this.involves(type);
      }
      case "let":
        bindAll(this.depthOf(qualifier.value, place));
        return false;
      case "if": {
        const pair = patternPair(qualifier);
        if (!pair) this.requireExact(qualifier.test, place);
        else if (this.involves(typeOf(pair[0])) && !isSymmetricIn(pair, list)) this.found ??= place;
        return false;
      }
      case "binder":
        throw new Error("a binder is not in core form");
    }
  }

  private depthOfOperation(expr: Operation, place: Span): Depth {
    const [first = listLiteral([]), second] = expr.args;
    if (isOp(expr, "concat")) {
      const type = typeOf(first);
      const shuffled = this.isIndexed(type) || this.isIndexed(itemType(type, 1));
      const depth = this.depthOf(first, place);
      return depth > 1 ? depth - 1 : Number(shuffled || depth > 0);
    }
    // A slice such as `m[.., j]` is an entry for each of the matrix's own.
    const generator = second?.kind === "comprehension" && onlyOf(second.qualifiers);
    if (isOp(expr, "sameIndex") && generator && generator.kind === "from") {
      const { shuffled, items } = this.walk(second, place);
      if (!same(generator.source, first)) this.found ??= place;
      return Math.max(Number(shuffled && !this.isIndexed(typeOf(first))), around(items));
    }
    const blind = expr.global ? blindnessOf(expr.global) : (OPERATORS[expr.op].blind ?? []);
    for (const [at, operand] of expr.args.entries()) {
      const depth = this.depthOf(operand, place);
      if (!this.takes(blind[at] ?? blind.at(-1), typeOf(operand), depth)) this.found ??= place;
    }
    if (blind.length === 0 && this.involves(typeOf(expr))) this.found ??= place;
    // It lists the values that occur in ascending order.
    return Number(isOp(expr, "hist") && !second && this.involves(typeOf(expr)));
  }

  private takes(blindness: Blindness | undefined, type: Type, depth: Depth): boolean {
    switch (blindness) {
      case "whole":
        return depth === 0;
      case "entries":
        return depth === 0 && !this.isIndexed(type);
      case "bag":
        return depth <= 1;
      case "ranked":
        return depth <= 1 && !this.involves(memberType(type) ?? type);
      case undefined:
        return depth === 0 && !this.involves(type);
    }
  }
}

/** The first place that is not known to treat the members alike. `involves` says which types hold any. */
export function firstOrderedUse(
  spec: Specification,
  involves: (type: Type) => boolean,
): Span | undefined {
  const search = new Search(involves);
  for (const statement of spec.statements) {
    const { span } = statement;
    if ("domain" in statement && statement.domain)
      search.requireExact(domainAsSet(statement.domain), span);
    if (statement.kind === "letting") search.bind(statement.name, statement.value, span);
    if (statement.kind === "constraint") search.requireExact(statement.value, span);
    if (statement.kind === "minimising" || statement.kind === "maximising")
      search.requireScore(statement.value, span);
  }
  return search.found;
}
