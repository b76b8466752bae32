/** The two sides of a channel on one domain: what each may hold, and the ties between them. */
import { valuesOf } from "../../../evaluate/enumerate.js";
import { evaluate, holds, type Environment } from "../../../evaluate/evaluate.js";
import type { Value } from "../../../evaluate/values.js";
import { comprehension, operation, reference, typeOf } from "../../../syntax/build.js";
import { fail } from "../../../syntax/diagnostic.js";
import { mentions, substitute } from "../../../syntax/traverse.js";
import type { Expr } from "../../../syntax/tree.js";
import { BOOL, unify, type Type } from "../../../syntax/types.js";
import { OTHER, primed } from "../../format.js";
import { optionalEntries } from "../../optional-slots.js";
import type { ChannelRule } from "../../rule-set.js";
import type { Encodings } from "../encodings.js";
import { withOtherAnswers } from "../freedom.js";
import { groundOf, type DomainInstance } from "../instances/domains.js";
import { fact } from "../outcome.js";
import { possibly, typed, withNames, type Scope } from "../scope.js";

/** One thing that a side may hold. */
export interface Holding {
  readonly parts: readonly Value[];
  /** Absent if the parts meet the structure only but for what the shared symmetry's break replaces. */
  readonly value?: Value;
  /** It has every symmetry broken. */
  readonly canonical: boolean;
  /** It has every symmetry broken but the shared one, which a follower leaves to its leader. */
  readonly follows: boolean;
}

export interface Party {
  /** `?self` or `?other`. */
  readonly name: string;
  readonly parts: ReadonlyMap<string, Type>;
  readonly holdings: readonly Holding[];
}

export const holdingOf = (value: Value, parts: readonly Value[] = []): Holding => ({
  parts,
  value,
  canonical: true,
  follows: true,
});

/** A side of which the rule sees only the value. */
export const plainHoldings = ({ promised }: DomainInstance): Holding[] =>
  valuesOf(groundOf(promised)).map((value) => holdingOf(value));

/** Every assignment to the parts that a model may reach, as the leader or as the follower. */
export function encodedHoldings(encodings: Encodings, shared: string | undefined): Holding[] {
  const { symmetry } = encodings.representation;
  const { breaks, structure } = encodings.typed;
  const dropped = symmetry.find(({ name }) => name === shared);
  const kept = breaks.filter((_, at) => symmetry[at] !== dropped);
  const rest = [...structure].flatMap(([name, each]) => (name === dropped?.replaces ? [] : each));
  const allHold = (constraints: readonly Expr[]): boolean =>
    constraints.every((each) => encodings.evaluate(each) === true);
  return (encodings.assignments ?? []).flatMap((parts): Holding[] => {
    const encoding = encodings.classify(parts);
    if (!encoding && !(dropped && allHold(rest))) return [];
    const canonical = encoding?.broken ?? false;
    return [{ parts, value: encoding?.value, canonical, follows: allHold(kept) }];
  });
}

export function partsOf(encodings: Encodings | undefined, isOther: boolean): Map<string, Type> {
  const parts = encodings?.parts ?? [];
  return new Map(parts.map(({ name, type }) => [isOther ? primed(name) : name, type]));
}

/** What `slots` says: that the two parts with this name agree in each slot that `?self` uses. */
function slotsAgree(rule: ChannelRule, name: string, own: Encodings, scope: Scope): Expr {
  const mine = scope.bindings.get(name)!;
  const theirs = scope.bindings.get(primed(name));
  if (!theirs || !unify(typeOf(mine), typeOf(theirs)))
    fail(`${rule.with} has no part '${name}' of the same type`, rule.span);
  const { members } = own.typed;
  const agrees = (read: Expr): Expr =>
    operation("=", [read, substitute(read, new Map([[name, theirs]]))], BOOL);
  const reads = optionalEntries(own.representation, members, name);
  if (members.kind !== "comprehension" || reads.length === 0)
    return agrees(reference(name, typeOf(mine)));
  const each = operation("/\\", reads.map(agrees), BOOL);
  return operation("and", [comprehension(members.qualifiers, each)], BOOL);
}

/** A channel's guard and ties, typed for one domain and ready to be tried on what the two sides hold. */
export class Ties {
  private readonly scope: Scope;
  private readonly condition: Expr;
  private stated?: readonly Expr[];

  constructor(
    private readonly rule: ChannelRule,
    readonly instance: DomainInstance,
    private readonly own: Encodings | undefined,
    private readonly other: Encodings | undefined,
    private readonly environment: Environment = new Map(),
  ) {
    const type = typeOf(instance.domain);
    this.scope = withNames(instance.scope, [
      ...partsOf(own, false),
      ...partsOf(other, true),
      ["?self", type],
      [OTHER, type],
    ]);
    this.condition = possibly(rule.guard(), this.scope);
    for (const [name, value] of instance.environment) environment.set(name, value);
  }

  /** False if the guard fails whatever the two sides hold. */
  get mayApply(): boolean {
    return this.condition.kind !== "bool" || this.condition.value;
  }

  private get constraints(): readonly Expr[] {
    const { rule, own, scope } = this;
    if (this.stated) return this.stated;
    const ties = rule.ties.map((each) => typed(each, scope, BOOL));
    if (rule.data.slots && own) ties.push(slotsAgree(rule, rule.data.slots, own, scope));
    return (this.stated = own?.other ? ties.map(withOtherAnswers) : ties);
  }

  enter(party: Party, { parts, value }: Holding): void {
    let at = 0;
    for (const name of party.parts.keys()) this.environment.set(name, parts[at++]);
    this.environment.set(party.name, value);
  }

  get applies(): boolean {
    return evaluate(this.condition, this.environment) === true;
  }

  /** A tie that reads the value of a side that has none may come out either way in a model, so it counts as met. */
  hold(valueless?: Party): boolean {
    return this.constraints.every(
      (each) => (valueless && mentions(each, valueless.name)) || holds(each, this.environment),
    );
  }

  describe(party: Party, { parts, value }: Holding): string {
    const facts = [...party.parts].map(([name, type], at) => fact(name, parts[at], type));
    return [fact(party.name, value, typeOf(this.instance.domain)), ...facts].join(", ");
  }
}
