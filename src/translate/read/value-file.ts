/** A parameter or solution file, whose values are read on request for the places that they fill. */
import { newContext, throwIfFaulty, type Context, type Entity } from "../../check/context.js";
import { checkDomain } from "../../check/domains.js";
import { checkExpr, conform } from "../../check/expressions.js";
import { indexedAs } from "../../check/literals.js";
import { statementsOf, type Specification } from "../../check/specification.js";
import { MAX_VALUES } from "../../evaluate/enumerate.js";
import { evaluate, type Environment } from "../../evaluate/evaluate.js";
import type { Ground } from "../../evaluate/ground.js";
import { unnamedMember, unquoted, type EnumMembers } from "../../evaluate/literal.js";
import type { Violation } from "../../evaluate/membership.js";
import {
  collect,
  equal,
  first,
  isTuple,
  second,
  setOf,
  type Collection,
  type Value,
} from "../../evaluate/values.js";
import { freshVariable, typeOf } from "../../syntax/build.js";
import { fail, InputError } from "../../syntax/diagnostic.js";
import type { Diagnostic, Source, Span } from "../../syntax/diagnostic.js";
import { isNameText } from "../../syntax/parse/words.js";
import { contains } from "../../syntax/traverse.js";
import type { Expr, Statement } from "../../syntax/tree.js";
import { ANY, itemType, unify, type Type } from "../../syntax/types.js";
import { readDefinitions, type Definition } from "./definitions.js";
import { whyUndefined } from "../explain.js";
import { readJsonNames, readJsonValue } from "./json-reader.js";
import { NameTable } from "./name-table.js";
import { readPlainValue } from "./plain-reader.js";
import { fitted, type Reading } from "./reading.js";

/** Where an integer index was written, the type's own is not insisted on: `refit` supplies it. */
function withIndicesOf(found: Type, wanted: Type): Type {
  if (!("items" in wanted) || found.kind !== wanted.kind) return wanted;
  const items = wanted.items.map((item, at) => {
    const own = itemType(found, "open" in found && found.open ? 0 : at);
    const loose = wanted.kind === "matrix" && at === 0 && own.kind === "int";
    return loose ? ANY : withIndicesOf(own, item);
  });
  return { ...wanted, items };
}

/** Gives each matrix that is indexed from 1, or every matrix, the index values of its domain. */
function refit(value: Value, domain: Ground, always: boolean): Value {
  if (typeof value !== "object" || value === null || !("items" in domain)) return value;
  const inner = (item: Value, at = 0): Value => refit(item, domain.items[at]!, always);
  if (isTuple(value)) return value.map(inner);
  if (value.kind === "variant") {
    const at = domain.kind === "variant" ? domain.fields.indexOf(value.field) : 0;
    return { ...value, value: inner(value.value, at) };
  }
  if (value.kind === "matrix") {
    const items = value.items.map((item) => inner(item, 1));
    const definite = domain.kind === "matrix" && !domain.indefinite;
    return value.index === 1 || (always && definite) ? fitted(items, domain) : { ...value, items };
  }
  const members = value.items.map((member) => {
    if (value.kind === "partition") return setOf((member as Collection).items.map((e) => inner(e)));
    if (!["function", "sequence", "permutation"].includes(value.kind)) return inner(member);
    const argument = value.kind === "sequence" ? first(member) : inner(first(member));
    return [argument, inner(second(member), domain.items.length - 1)];
  });
  return collect(value.kind, members) ?? value;
}

const leavesIndexOut = (expr: Expr): boolean =>
  (expr.kind === "matrix" || expr.kind === "comprehension") && !expr.index;

/** The names that tables give to the values of integer domains, by the domain's name. */
export type Labels = ReadonlyMap<string, ReadonlyMap<Value, string>>;

/** The values in one file, or in the several files and tables of an instance. */
export interface Definitions extends Pick<
  ValueFile,
  "find" | "names" | "unused" | "members" | "value" | "placeOf" | "advice"
> {
  readonly warnings?: readonly Diagnostic[];
  /** Known once all values are read. */
  labels?(): Labels;
}

export class ValueFile implements Reading {
  private readonly definitions: ReadonlyMap<string, Definition>;
  private readonly used = new Set<string>();
  /** The file's own lettings that others have used. `undefined` marks one being worked out. */
  private readonly helpers = new Map<string, Entity | undefined>();
  private readonly unnamed: readonly string[];

  /** The file may use a name of the specification as soon as `isKnown` holds of it. */
  constructor(
    readonly source: Source,
    private readonly spec: Pick<Specification, "dialect" | "scope" | "statements" | "variants">,
    private readonly environment: Environment,
    private readonly enums: EnumMembers,
    private readonly isKnown: (name: string) => boolean,
  ) {
    this.definitions = readDefinitions(source, spec.dialect);
    this.unnamed = statementsOf(spec, "unnamed").map(({ name }) => name);
  }

  /** What to do about a name that has no value. */
  get advice(): string {
    return `define it in ${this.source.name}`;
  }

  find(name: string): Definition | undefined {
    const definition = this.definitions.get(name) ?? this.definitions.get(unquoted(name));
    if (definition) this.used.add(definition.name);
    return definition;
  }

  names(): string[] {
    return [...this.definitions.keys()];
  }

  unused(): Definition[] {
    return [...this.definitions.values()].filter(({ name }) => !this.used.has(name));
  }

  member(type: string, name: string): number | undefined {
    const members = this.enums.get(type);
    if (members) return NameTable.of(members).position(name);
    const position = Number(/_(\d{1,15})"?$/.exec(name)?.[1]);
    return unnamedMember(type, position) === name ? position : undefined;
  }

  /** The members that the file gives an enum. */
  members({ name, nameSpan, json, members: plain, parsed }: Definition): readonly string[] {
    const written = (): readonly Expr[] | undefined => {
      const statement = parsed?.();
      return statement?.kind === "enum" ? statement.members : undefined;
    };
    const members =
      plain ??
      (json && readJsonNames(json).map(asName)) ??
      written()?.map((each) => (each.kind === "name" ? each.name : ""));
    const hint = `write 'letting ${name} be new type enum {…}'`;
    if (!members) return fail(`'${name}' is an enum, and needs its members`, nameSpan, hint);
    if (members.length > MAX_VALUES) fail(`'${name}' has over ${MAX_VALUES} members`, nameSpan);
    const own = NameTable.of(members);
    let at = own.repeated;
    for (const others of this.enums.values()) {
      const shared = others.find((other) => own.position(other));
      if (shared) at ??= members.indexOf(shared);
    }
    if (at === undefined) return members;
    const span = members.length < 100_000 && written()?.[at]?.span;
    return fail(`the enum member '${members[at]}' is declared twice`, span || nameSpan);
  }

  /** The value, of the given type. The domain supplies index values, and is not enforced. */
  value(definition: Definition, type: Type, domain?: Ground): Value {
    const { name, nameSpan } = definition;
    const direct = this.readDirectly(definition, type, domain, this);
    // Savile Row lets the declared index values override the stated ones.
    const always = this.spec.dialect === "prime";
    if (direct !== undefined) return always && domain ? refit(direct, domain, true) : direct;
    const statement = definition.parsed!();
    if (statement.kind !== "letting") return fail(`'${name}' needs a value here`, nameSpan);
    const expr = this.checked((context) => {
      const found = this.checkLetting(statement, context);
      const wanted = withIndicesOf(typeOf(found), type);
      return unify(typeOf(found), wanted) ? found : conform(found, type, context);
    });
    const value = evaluate(expr, this.environment);
    if (value === undefined) {
      const { span, reason } = whyUndefined(expr, this.environment);
      return fail(`the value of '${name}' is undefined`, span ?? nameSpan, reason);
    }
    return domain && (always || contains(expr, leavesIndexOut))
      ? refit(value, domain, always)
      : value;
  }

  /** Where in the file the faulty part of a value stands. */
  placeOf(definition: Definition, type: Type, domain: Ground, fault: Violation): Span {
    let found: Span | undefined;
    this.readDirectly(definition, type, domain, {
      member: (enumType, name) => this.member(enumType, name),
      watch: {
        path: fault.path.map(({ item }) => `/${item}`).join(""),
        see: (value, span) => void (equal(value, fault.value) && (found ??= span)),
      },
    });
    return found ?? definition.nameSpan;
  }

  private readDirectly(
    { json, plain }: Definition,
    type: Type,
    domain: Ground | undefined,
    reading: Reading,
  ): Value | undefined {
    const destination = { type, domain, path: "" };
    return json
      ? readJsonValue(json, destination, reading)
      : plain && readPlainValue(plain, destination, reading);
  }

  private checked<T>(check: (context: Context) => T): T {
    const scope = { names: new Map(), resolve: (name: string) => this.resolve(name) };
    const suggestions = (): string[] => [
      ...this.definitions.keys(),
      ...[...this.enums.values()].flatMap((members) => members.slice(0, 10_000)),
    ];
    const context = {
      ...newContext(this.spec.dialect, { ...scope, suggestions }),
      variants: [...this.spec.variants],
    };
    const result = check(context);
    throwIfFaulty(context);
    return result;
  }

  private checkLetting({ value, domain }: Letting, context: Context): Expr {
    const found = checkExpr(value, context);
    if (!domain) return found;
    const stated = checkDomain(domain, context);
    return conform(indexedAs(found, stated, context), typeOf(stated), context);
  }

  private resolve(name: string): Entity | undefined {
    const declared = this.spec.scope.names.get(name);
    const definition = this.definitions.get(name);
    const known = declared && this.isKnown(name) ? declared : undefined;
    // A letting of the file hides one of the specification, but a given's value is the checked one.
    if (known && !(definition && known.kind === "value" && known.definition)) return known;
    for (const type of [...this.enums.keys(), ...this.unnamed]) {
      const value = this.member(type, name);
      if (value === undefined) continue;
      const kind = this.enums.has(type) ? "enum" : "unnamed";
      return {
        kind: "value",
        expr: { kind: "int", value, label: name, type: { kind, name: type } },
      };
    }
    return definition ? this.helper(definition) : undefined;
  }

  private helper({ name, nameSpan, parsed }: Definition): Entity | undefined {
    if (this.helpers.has(name)) {
      return this.helpers.get(name) ?? fail(`'${name}' is defined in terms of itself`, nameSpan);
    }
    this.used.add(name);
    this.helpers.set(name, undefined);
    try {
      const statement = parsed!();
      let entity: Entity;
      if (statement.kind === "domain") {
        entity = { kind: "domain", domain: this.checked((c) => checkDomain(statement.domain, c)) };
      } else if (statement.kind === "letting") {
        const definition = this.checked((context) => this.checkLetting(statement, context));
        const expr = freshVariable(name, typeOf(definition));
        this.environment.set(expr.name, evaluate(definition, this.environment));
        entity = { kind: "value", expr, definition };
      } else return fail(`the specification has no type '${name}'`, nameSpan);
      return this.helpers.set(name, entity).get(name);
    } catch (error) {
      if (error instanceof InputError) this.helpers.delete(name);
      throw error;
    }
  }
}

type Letting = Statement & { kind: "letting" };

/** A JSON string that is no Essence name becomes a quoted one. */
export const asName = (text: string): string =>
  isNameText(text) && /^[\p{L}_][\p{L}\p{N}_]*'*$/u.test(text) ? text : `"${text}"`;
