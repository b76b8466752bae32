/** Names the entries of a model's lists in the specification's terms: by the values of their loops and indices. */
import type { Specification } from "../../check/specification.js";
import { evaluate, type Environment } from "../../evaluate/evaluate.js";
import { showValue, type EnumMembers } from "../../evaluate/literal.js";
import { hasItems, indexedEntries, isTuple, type Value } from "../../evaluate/values.js";
import { comprehension, isOp, matrixDomain, tupleOf, typeOf } from "../../syntax/build.js";
import { zip } from "../../syntax/containers.js";
import { showExpr } from "../../syntax/print/printer.js";
import { boundNames, isStatic } from "../../syntax/traverse.js";
import type { Domain, Expr, Qualifier } from "../../syntax/tree.js";
import { INT } from "../../syntax/types.js";
import { plainName } from "../../translate/tables/names.js";

/** The values of an entry's loops and indices, outermost first. */
export type Path = readonly string[];

const innermost = (domain: Domain): Domain =>
  domain.kind === "matrix" ? innermost(domain.items[1]) : domain;

export class Entries {
  constructor(
    private readonly spec: Specification,
    private readonly enums: EnumMembers,
    private readonly model: Specification,
    private readonly environment: Environment,
  ) {}

  /** Visits each turn of the loops, with their names bound. */
  turns<T>(qualifiers: readonly Qualifier[], visit: (path: Path) => T): T[] {
    const bound = qualifiers.flatMap((qualifier) =>
      boundNames(qualifier).map((name) => ({ name, qualifier })),
    );
    const all = comprehension(qualifiers, tupleOf(bound.map(({ name }) => name)));
    const turns = evaluate(all, this.environment);
    return (hasItems(turns) ? turns.items : []).filter(isTuple).map((values) => {
      const path: string[] = [];
      for (const [{ name, qualifier }, value] of zip(bound, values)) {
        this.environment.set(name.name, value);
        if (qualifier.kind !== "let")
          path.push(this.show(value, qualifier.kind === "over" ? qualifier.domain : undefined));
      }
      return visit(path);
    });
  }

  /** For each scalar in a list, at any depth. One that no decision variable is part of has no path. */
  pathsIn(list: Expr): (Path | undefined)[] {
    const isList = (each: Expr): boolean => typeOf(each).kind === "matrix";
    if (!isList(list)) return [isStatic(list) ? undefined : []];
    if (isOp(list, "concat")) return this.pathsIn(list.args[0]);
    if (list.kind === "comprehension") {
      const under = (outer: Path) =>
        this.pathsIn(list.body).map((own) => own && [...outer, ...own]);
      return this.turns(list.qualifiers, under).flat();
    }
    if (list.kind === "matrix")
      return list.items.flatMap((item) =>
        isList(item) || isStatic(item) ? this.pathsIn(item) : [[showExpr(item)]],
      );
    const paths = this.indexPaths(evaluate(list, this.environment), this.domainOf(list));
    return paths.map((path) => (isStatic(list) ? undefined : path));
  }

  /** The value of one of a list's entries. */
  showEntry(value: Value, list: Expr): string {
    const domain = this.domainOf(list.kind === "comprehension" ? list.body : list);
    return this.show(value, domain && innermost(domain));
  }

  private indexPaths(value: Value | undefined, domain: Domain | undefined): Path[] {
    if (!hasItems(value) || value.kind !== "matrix") return [[]];
    const [index, entry] = domain?.kind === "matrix" ? domain.items : [];
    return indexedEntries(value).flatMap(([key = null, item]) =>
      this.indexPaths(item, entry).map((path) => [this.show(key, index), ...path]),
    );
  }

  /** Of a declared name, or of a part of one. A column keeps only its first index. */
  private domainOf(expr: Expr): Domain | undefined {
    if (expr.kind === "name") return this.model.scope.names.get(expr.name)?.domain;
    const isColumn = isOp(expr, "sameIndex");
    const whole = isColumn || isOp(expr, "index") ? this.domainOf(expr.args[0]) : undefined;
    if (whole?.kind !== "matrix") return undefined;
    return isColumn ? matrixDomain(whole.items[0], innermost(whole)) : whole.items[1];
  }

  /** A model has an enum's members as numbers, in a domain that keeps the enum's name. */
  private show(value: Value, domain: Domain | undefined): string {
    const alias = domain?.kind === "int" ? domain.alias : undefined;
    const named = alias === undefined ? undefined : this.spec.scope.names.get(alias)?.domain;
    return plainName(showValue(value, named ? typeOf(named) : INT, this.enums));
  }
}
