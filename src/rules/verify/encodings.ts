/** A representation on one small domain: its typed templates, and the assignments to its parts. */
import { isIndexable } from "../../check/finiteness.js";
import { LimitExceeded } from "../../evaluate/arithmetic.js";
import { valuesOf } from "../../evaluate/enumerate.js";
import { evaluate, ground, holds, type Environment } from "../../evaluate/evaluate.js";
import type { Ground } from "../../evaluate/ground.js";
import { seeded } from "../../evaluate/random.js";
import {
  collect,
  hasItems,
  isTuple,
  matrix,
  type Collection,
  type Value,
} from "../../evaluate/values.js";
import { freshVariable, isOp, operation, reference, typeOf } from "../../syntax/build.js";
import { cached } from "../../syntax/containers.js";
import { fail } from "../../syntax/diagnostic.js";
import { showDomain } from "../../syntax/print/printer.js";
import { contains, freeNames, mapChildren } from "../../syntax/traverse.js";
import type { Domain, Expr } from "../../syntax/tree.js";
import { ANY, BOOL, compound, itemType, memberType, type Type } from "../../syntax/types.js";
import { optionalEntries } from "../optional-slots.js";
import type { Representation } from "../rule-set.js";
import type { Template } from "../templates.js";
import { describeInstance, smallCount, type DomainInstance } from "./instances/domains.js";
import { ordersEncodings, OTHER_ANSWERS_NOTE, withOtherAnswers } from "./freedom.js";
import { someValue } from "./instances/operands.js";
import { sampleOf } from "./larger/values.js";
import { BOUNDS, fact, lightestFirst, placeOf, refute, weight } from "./outcome.js";
import { typed, withNames, type Scope } from "./scope.js";

export interface TypedRepresentation {
  /** The pattern's metavariables and the parts. */
  readonly scope: Scope;
  readonly parts: ReadonlyMap<string, Domain>;
  readonly members: Expr;
  readonly order?: Expr;
  readonly encode: ReadonlyMap<string, Expr>;
  readonly structure: ReadonlyMap<string, Expr>;
  readonly breaks: readonly Expr[];
}

/** `encode` lists a matrix's entries by position, so its index type is free. */
const byPosition = (type: Type): Type =>
  type.kind === "matrix" ? compound("matrix", ANY, byPosition(itemType(type, 1))) : type;

export function partDomain(template: Template, scope: Scope): Domain {
  const { domain } = typed(template, scope) as Expr & { kind: "domain" };
  for (let level = domain; level.kind === "matrix"; level = level.items[1]) {
    if (isIndexable(level.items[0])) continue;
    const message = `a matrix cannot be indexed by ${showDomain(level.items[0])}`;
    fail(message, placeOf(template), "rule that out in 'when', as in indexable(?T)");
  }
  return domain;
}

const mapValues = <T, U>(map: ReadonlyMap<string, T>, change: (value: T, key: string) => U) =>
  new Map([...map].map(([key, value]) => [key, change(value, key)]));

export function typeRepresentation(
  representation: Representation,
  { domain, scope: outer }: DomainInstance,
): TypedRepresentation {
  const parts = mapValues(representation.parts, (template) => partDomain(template, outer));
  const scope = withNames(outer, mapValues(parts, typeOf));
  const encoding = withNames(outer, [["?value", typeOf(domain)]]);
  const members = compound("matrix", ANY, memberType(typeOf(domain))!);
  if (representation.back) typed(representation.back, scope, typeOf(domain));
  return {
    scope,
    parts,
    members: typed(representation.members, scope, members),
    order: representation.order && typed(representation.order, scope),
    encode: mapValues(representation.encode, (template, part) =>
      typed(template, encoding, byPosition(typeOf(parts.get(part)!))),
    ),
    structure: mapValues(representation.structure, (template) => typed(template, scope, BOOL)),
    breaks: representation.symmetry.map((each) => typed(each.break, scope, BOOL)),
  };
}

/** An assignment to the parts that meets the structure, with symmetry broken or not. */
export interface Encoding {
  readonly parts: readonly Value[];
  readonly unbroken: boolean;
  readonly broken: boolean;
  /** As `members` lists them. */
  readonly members?: readonly Value[];
  /** Absent where the members make no collection of the kind. */
  readonly value?: Collection;
}

interface Part {
  readonly name: string;
  readonly type: Type;
  readonly domain: Ground;
  /** Its entries' domain is empty, but its slots are optional, so they hold a stand-in. */
  readonly standsIn: boolean;
}

const entriesOf = (domain: Ground): Ground =>
  domain.kind === "matrix" ? entriesOf(domain.items[1]) : domain;

const MOST_DRAWS = 20;

export class Encodings {
  readonly parts: readonly Part[];
  /** The lightest first. Absent where there are too many assignments to list. */
  readonly all?: readonly Encoding[];
  /** Those that meet the `lasting` structure, encodings or not. */
  readonly assignments?: readonly (readonly Value[])[];
  /** Whether `before` is the language's order, which `ascending`, `order` and `encode` presume. */
  readonly inOrder: boolean;
  private readonly prepared = new Map<Expr, Expr>();
  private readonly fixedValues = new Map<Ground, Value>();

  constructor(
    readonly representation: Representation,
    readonly instance: DomainInstance,
    readonly typed: TypedRepresentation,
    /** Whether operators that leave the engine a choice give their other answer. */
    readonly other: boolean,
    /** The most assignments to list. With a negative number there is no listing. */
    private readonly most: number = BOUNDS.assignments,
    readonly environment: Environment = new Map(),
  ) {
    for (const [name, value] of instance.environment) environment.set(name, value);
    const constraints = [...typed.breaks, ...typed.structure.values()];
    this.inOrder = !other || !constraints.some((each) => contains(each, ordersEncodings));
    this.parts = [...typed.parts].map(([name, written]) => {
      const { domain: chosen } = this.prepare({ kind: "domain", domain: written }) as Expr & {
        kind: "domain";
      };
      const domain =
        ground(chosen, this.environment) ??
        refute(
          "this domain has an undefined bound",
          placeOf(representation.parts.get(name)!),
          describeInstance(instance),
        );
      const empty = domain.kind === "matrix" && smallCount(domain) === 0;
      const standsIn =
        empty &&
        smallCount(entriesOf(domain)) === 0 &&
        optionalEntries(representation, typed.members, name).length > 0;
      return { name, type: typeOf(written), domain, standsIn };
    });
    this.assignments = this.listAssignments();
    const all = this.assignments?.flatMap((parts) => this.classify(parts) ?? []);
    this.all = all && lightestFirst(all, (each) => weight(each.value) + weight(each.parts) / 100);
  }

  /** The expression with the engine's choices made, as they are for this instance. */
  prepare(expr: Expr): Expr {
    const fix = (each: Expr): Expr =>
      isOp(each, "fixed") ? this.isFixed(each.args[0], each) : mapChildren(each, fix);
    return cached(this.prepared, expr, () => fix(this.other ? withOtherAnswers(expr) : expr));
  }

  evaluate(expr: Expr): Value | undefined {
    return evaluate(this.prepare(expr), this.environment);
  }

  assign(values: readonly Value[]): void {
    this.parts.forEach(({ name }, at) => this.environment.set(name, values[at]));
  }

  /** What `encode` gave, with blanks filled in and matrices indexed as the part is. */
  fit(value: Value | undefined, domain: Ground, type: Type): Value | undefined {
    if (value === null) return this.fixedValue(domain, type);
    const tuple = isTuple(value) && domain.kind === "tuple";
    if (!tuple && !(hasItems(value) && domain.kind === "matrix")) return value;
    const items = (isTuple(value) ? value : value.items).map((item, at) =>
      this.fit(item, domain.items[tuple ? at : 1]!, itemType(type, tuple ? at : 1)),
    );
    if (!items.every((item) => item !== undefined)) return undefined;
    if (tuple) return items;
    const index = valuesOf(domain.items[0]);
    return index.length === items.length ? matrix(index, items) : undefined;
  }

  describe(instance: DomainInstance, ...assignments: (readonly Value[])[]): string[] {
    const show = (values: readonly Value[]): string =>
      this.parts.map(({ name, type }, at) => fact(name, values[at], type)).join(", ");
    const note = this.other ? [OTHER_ANSWERS_NOTE] : [];
    return [...describeInstance(instance), ...note, ...assignments.map(show)];
  }

  /**
   * The assignments to the parts, but for some that break the structure. The parts are taken in the order
   * in which the structure first mentions them, and each constraint is tested as soon as it can be.
   */
  private listAssignments(): (readonly Value[])[] | undefined {
    if (this.most < 0) return undefined;
    let waiting = this.lasting.map((constraint) => ({ constraint, names: freeNames(constraint) }));
    const mentioned = waiting.flatMap(({ names }) => [...names]);
    const rank = ({ name }: Part): number =>
      mentioned.includes(name) ? mentioned.indexOf(name) : mentioned.length;
    const order = this.parts.toSorted((a, b) => rank(a) - rank(b));
    let rows: (readonly Value[])[] = [[]];
    for (const [at, { domain, type, standsIn }] of order.entries()) {
      if (Math.max(1, rows.length) * smallCount(domain, this.most) > this.most) return undefined;
      const choices = standsIn ? [this.fixedValue(domain, type)] : valuesOf(domain);
      const later = order.slice(at + 1);
      const ready = waiting.filter(({ names }) => !later.some(({ name }) => names.has(name)));
      waiting = waiting.filter((each) => !ready.includes(each));
      rows = rows
        .flatMap((row) => choices.map((choice) => [...row, choice]))
        .filter((row) => {
          order.forEach(({ name }, place) => this.environment.set(name, row[place]));
          return ready.every(({ constraint }) => this.evaluate(constraint) === true);
        });
    }
    return rows.map((row) => this.parts.map((part) => row[order.indexOf(part)] ?? null));
  }

  /** The structure that holds whether symmetry is broken or not. */
  get lasting(): Expr[] {
    return [...this.typed.structure].flatMap(([name, each]) => (this.isReplaced(name) ? [] : each));
  }

  private isReplaced(name: string): boolean {
    return this.representation.symmetry.some(({ replaces }) => replaces === name);
  }

  /** The parts must meet the `lasting` structure. */
  classify(parts: readonly Value[]): Encoding | undefined {
    const { structure, breaks, members: listing } = this.typed;
    this.assign(parts);
    const isTrue = (expr: Expr): boolean => holds(this.prepare(expr), this.environment);
    const unbroken = [...structure].every(([name, each]) => !this.isReplaced(name) || isTrue(each));
    const broken = breaks.every(isTrue);
    if (!broken && !unbroken) return undefined;
    const listed = this.evaluate(listing);
    const members = hasItems(listed) ? listed.items : undefined;
    // The engine keeps a stand-in out of every slot that is in use.
    if (members?.length && this.parts.some(({ standsIn }) => standsIn)) return undefined;
    const value = members && collect(this.instance.domain.kind, members);
    return { parts, unbroken, broken, members, value };
  }

  private fixedValue(domain: Ground, type: Type): Value {
    if (domain.kind !== "matrix")
      return cached(this.fixedValues, domain, () => this.oneValue(domain) ?? someValue(type));
    const index = valuesOf(domain.items[0]);
    const entry = this.fixedValue(domain.items[1], itemType(type, 1));
    return matrix(index, new Array<Value>(index.length).fill(entry));
  }

  private oneValue(domain: Ground): Value | undefined {
    if (smallCount(domain) <= BOUNDS.assignments) return valuesOf(domain).at(this.other ? -1 : 0);
    const random = seeded(this.other ? 2 : 1);
    for (let turn = 0; turn < MOST_DRAWS; turn++) {
      const value = sampleOf(domain, turn, random);
      if (value !== undefined) return value;
    }
    throw new LimitExceeded("no value was found for an unused slot");
  }

  private isFixed(operand: Expr, call: Expr): Expr {
    const locate = (expr: Expr): Ground | undefined => {
      if (expr.kind === "name") return this.parts.find(({ name }) => name === expr.name)?.domain;
      const outer = isOp(expr, "index") ? locate(expr.args[0]) : undefined;
      const index = isOp(expr, "index") ? expr.args[1] : undefined;
      if (outer?.kind === "matrix") return outer.items[1];
      const component = outer?.kind === "tuple" && index?.kind === "int";
      return component ? outer.items[Number(index.value) - 1] : undefined;
    };
    const domain = locate(operand) ?? fail("'fixed' takes a part, or an entry of one", call.span);
    const { name } = freshVariable("fixed");
    this.environment.set(name, this.fixedValue(domain, typeOf(operand)));
    return operation("=", [operand, reference(name, typeOf(operand))], BOOL);
  }
}
