/** The values of a parameter file or solution as JSON, with no specification to give their types. */
import { newContext, throwIfFaulty, type Entity } from "../check/context.js";
import { checkDomain } from "../check/domains.js";
import { checkExpr } from "../check/expressions.js";
import { indexedAs } from "../check/literals.js";
import { statementsOf, type StatementOf } from "../check/specification.js";
import { evaluate, type Environment } from "../evaluate/evaluate.js";
import { showJson, unquoted } from "../evaluate/literal.js";
import { integer, interval, reference, tupleDomain, typeOf } from "../syntax/build.js";
import { cached } from "../syntax/containers.js";
import { fail } from "../syntax/diagnostic.js";
import { mapChildren } from "../syntax/traverse.js";
import type { Expr, Name, Program, Range } from "../syntax/tree.js";
import { withinLimits } from "./conditions.js";
import { requireLetting } from "./read/definitions.js";
import { whyUndefined } from "./explain.js";

/** The file does not say which enum a name is of, so all are taken as members of one. */
const NAMES = { kind: "enum", name: "an enum" } as const;

type Letting = StatementOf<"letting" | "domain">;

class Lettings {
  readonly environment: Environment = new Map();
  /** Of each member, from 1, in the order met. */
  readonly positions = new Map<string, number>();
  private readonly written: ReadonlyMap<string, Letting>;
  /** `undefined` marks one that is being worked out. */
  private readonly entities = new Map<string, Entity | undefined>();

  constructor(private readonly program: Program) {
    const lettings = statementsOf(program, "letting", "domain");
    this.written = new Map(lettings.map((each) => [each.name, each]));
    for (const { name, members = [] } of statementsOf(program, "enum")) this.addEnum(name, members);
  }

  readonly resolve = (name: string): Entity => {
    const known = this.entities.get(name);
    const letting = this.written.get(name);
    if (known || !letting) return known ?? { kind: "value", expr: this.member(name) };
    if (this.entities.has(name)) fail(`'${name}' is defined in terms of itself`, letting.nameSpan);
    this.entities.set(name, undefined);
    const entity = this.define(letting);
    this.entities.set(name, entity);
    return entity;
  };

  private member(name: string): Expr {
    const { positions } = this;
    return { ...integer(cached(positions, name, () => positions.size + 1)), type: NAMES };
  }

  private addEnum(name: string, members: readonly Name[]): void {
    const ranges = members.map((each): Range => ({
      kind: "single",
      value: this.member(each.name),
    }));
    this.entities.set(name, { kind: "domain", domain: { kind: "int", ranges, type: NAMES } });
  }

  /** Only the specification knows such a matrix's index values. Indexed by tuples, it prints as an array. */
  private readonly withoutForeignIndices = (whole: Expr): Expr => {
    const expr = mapChildren(whole, this.withoutForeignIndices);
    if (expr.kind !== "matrix" || expr.index?.kind !== "named") return expr;
    if (this.entities.has(expr.index.name) || this.written.has(expr.index.name)) return expr;
    return { ...expr, index: tupleDomain([interval(integer(1), integer(expr.items.length))]) };
  };

  private define(letting: Letting): Entity {
    const { name, nameSpan, span } = letting;
    const context = newContext(this.program.dialect, { names: new Map(), resolve: this.resolve });
    if (letting.kind !== "letting") {
      const domain = checkDomain(letting.domain, context);
      throwIfFaulty(context);
      return { kind: "domain", domain };
    }
    const found = checkExpr(this.withoutForeignIndices(letting.value), context);
    const stated = letting.domain && checkDomain(letting.domain, context);
    const expr = stated ? indexedAs(found, stated, context) : found;
    throwIfFaulty(context);
    const value = withinLimits(span, () => evaluate(expr, this.environment));
    if (value === undefined) {
      const why = whyUndefined(expr, this.environment);
      fail(`the value of '${name}' is undefined`, why.span ?? nameSpan, why.reason);
    }
    this.environment.set(name, value);
    return { kind: "value", expr: reference(name, typeOf(expr)) };
  }
}

/** One object on one line. With `keyed`, a matrix has a key for each index value. */
export function lettingsAsJson(program: Program, keyed: boolean): string {
  program.statements.forEach(requireLetting);
  const lettings = new Lettings(program);
  const shown = statementsOf(program, "enum", "letting");
  for (const { name } of shown) lettings.resolve(name);
  const enums = new Map([[NAMES.name, [...lettings.positions.keys()]]]);
  const quoted = (name: string): string => JSON.stringify(unquoted(name));
  const entries = shown.map((statement) => {
    const entity = lettings.resolve(statement.name);
    const value = lettings.environment.get(statement.name);
    const members = (statement.kind === "enum" && statement.members) || [];
    const json =
      entity.kind === "value" && value !== undefined
        ? showJson(value, typeOf(entity.expr), enums, keyed)
        : `[${members.map(({ name }) => quoted(name)).join(", ")}]`;
    return `${quoted(statement.name)}: ${json}`;
  });
  return `{${entries.join(", ")}}\n`;
}
