/** Checks that a representation's encodings and a domain's values correspond as its file claims. */
import { valuesOf } from "../../evaluate/enumerate.js";
import { showValue } from "../../evaluate/literal.js";
import { inDomain, violation } from "../../evaluate/membership.js";
import { compare, equal, list, sorted, type Value } from "../../evaluate/values.js";
import { typeOf } from "../../syntax/build.js";
import { cached, hasFirst } from "../../syntax/containers.js";
import type { Span } from "../../syntax/diagnostic.js";
import { showDomain } from "../../syntax/print/printer.js";
import { listOf, memberType } from "../../syntax/types.js";
import type { Representation, Rewrite } from "../rule-set.js";
import type { Template } from "../templates.js";
import {
  describeInstance,
  domainInstances,
  groundOf,
  smallCount,
  type DomainInstance,
} from "./instances/domains.js";
import { Encodings, typeRepresentation, type Encoding } from "./encodings.js";
import { leavesChoice } from "./freedom.js";
import {
  BOUNDS,
  fact,
  isEmpty,
  lightestFirst,
  onInstance,
  placeOf,
  refute,
  weight,
  type Tally,
} from "./outcome.js";
import {
  areMet,
  availablePhrasings,
  falsePhrasing,
  scopeWithSelf,
  statementsOf,
  type Phrasings,
  type Statement,
} from "./premises.js";
import { checkRenamable, flattened } from "./claims/renamable.js";

/** A domain with the encodings of its values. Domains that the pattern cannot tell apart share them. */
export type Encoded = readonly [instance: DomainInstance, encodings: Encodings];

function* encodedInstances(
  representation: Representation,
  rules: readonly Rewrite[],
  tally: Tally,
  most: number,
): Generator<Encoded> {
  const { parts, members, order, encode, structure, symmetry } = representation;
  const hasChoices = [members, order, ...parts.values(), ...encode.values(), ...structure.values()]
    .concat(symmetry.map((each) => each.break))
    .concat(rules.flatMap(({ into, defined }) => [into, defined]))
    .some((template) => template && leavesChoice(template.written));
  const known = new Map<string, Encodings[]>();
  const isTooLarge = ({ domain }: DomainInstance): boolean =>
    smallCount(groundOf(domain), most) > most;
  const list = (instance: DomainInstance): Encodings[] | undefined => {
    const typed = typeRepresentation(representation, instance);
    // Its types are checked, but listing the assignments would be of no use.
    if (isTooLarge(instance)) return undefined;
    const usual = new Encodings(representation, instance, typed, false, most);
    const twice = usual.all && hasChoices;
    return twice ? [usual, new Encodings(representation, instance, typed, true, most)] : [usual];
  };
  for (const instance of domainInstances(representation, representation.guard())) {
    const describe = (): string[] => describeInstance(instance);
    const listed = known.get(instance.key) ?? onInstance(describe, () => list(instance));
    if (listed) known.set(instance.key, listed);
    if (!listed || isTooLarge(instance)) {
      tally.tooLarge++;
      continue;
    }
    for (const encodings of listed) {
      if (encodings.all) yield [instance, encodings];
      else tally.tooLarge++;
    }
  }
}

const keyOf = (value: Value): string => JSON.stringify(value);

/** Returns the instances, for checking the file's `rules` on. */
export function checkRepresentation(
  representation: Representation,
  rules: readonly Rewrite[],
  tally: Tally,
  most: number = BOUNDS.assignments,
  /** Gains the phrasings of premises that some instance exercises. */
  used = new Set<Template>(),
): Encoded[] {
  const instances: Encoded[] = [];
  const done = new Map<Encodings, Set<string>>();
  const met = new Map<string, boolean>();
  const typedPremises = new Map<string, Phrasings<Statement> | undefined>();
  for (const [instance, encodings] of encodedInstances(representation, rules, tally, most)) {
    const domain = groundOf(instance.domain);
    const premises = cached(typedPremises, instance.key, () =>
      onInstance(
        () => describeInstance(instance),
        () => typePremises(representation, instance),
      ),
    );
    if (!premises) continue;
    // Many domains share their encodings, and what holds of a value there is checked once.
    if (!done.has(encodings)) countCases(encodings.all!, tally);
    for (const { template } of premises.flat()) used.add(template);
    const checked = cached(done, encodings, () => new Set<string>());
    const isNew = (key: string): boolean => !checked.has(key) && !!checked.add(key);
    onInstance(
      () => describeInstance(instance),
      () => {
        const { environment } = encodings;
        const meets = (value: Value): boolean =>
          premises.length === 0 ||
          cached(met, `${instance.key} ${keyOf(value)}`, () =>
            areMet(premises, environment.set("?self", value)),
          );
        const values = valuesOf(domain).filter(meets);
        if (isNew(showDomain(instance.promised)))
          checkDecoding(encodings.all!, instance, encodings, premises);
        const fresh = values.filter((value) => isNew(keyOf(value)));
        if (fresh.length === 0) return;
        const byValue = new Map<string, Encoding[]>();
        for (const encoding of encodings.all!)
          cached(byValue, keyOf(encoding.value!), () => []).push(encoding);
        const of = (value: Value): Encoding[] => byValue.get(keyOf(value)) ?? [];
        for (const value of lightestFirst(fresh, weight)) {
          checkValue(value, of(value), instance, encodings);
        }
        const canonical = values.map((value) => of(value).find(({ broken }) => broken)!);
        checkOrder(canonical, instance, encodings);
        checkRenamable(canonical, instance, encodings);
      },
    );
    tally.instances++;
    instances.push([instance, encodings]);
  }
  return instances;
}

export function countCases(found: readonly Encoding[], tally: Tally): void {
  tally.cases += found.length;
  tally.trivial += found.filter(({ value }) => isEmpty(value)).length;
}

export function typePremises(
  { premises }: Representation,
  instance: DomainInstance,
): Phrasings<Statement> | undefined {
  const scope = scopeWithSelf(instance);
  const phrasings = availablePhrasings(premises, scope, instance);
  return phrasings && statementsOf(phrasings, scope);
}

function symmetryPlace({ symmetry, span }: Representation): Span {
  return symmetry[0] ? placeOf(symmetry[0].break) : span;
}

export function checkDecoding(
  found: readonly Encoding[],
  instance: DomainInstance,
  encodings: Encodings,
  premises: Phrasings<Statement>,
): void {
  const { representation } = encodings;
  const promised = groundOf(instance.promised);
  const type = typeOf(instance.domain);
  for (const { parts, unbroken, broken, members, value } of found) {
    const wrong = (message: string, span: Span, hint?: string): never => {
      const listed = fact("members", members && list(members), listOf(memberType(type)!));
      return refute(message, span, [...encodings.describe(instance, parts), listed], hint);
    };
    const stray = value && violation(value, promised);
    if (!value || stray) {
      const attribute = stray?.path.length === 0 && stray.attribute;
      const why = !value
        ? `is no ${type.kind}`
        : attribute
          ? `breaks '${attribute}'`
          : "has a member outside the domain";
      const allowed = `an assignment that meets the structure decodes to something that ${why}`;
      if (unbroken) wrong(allowed, placeOf(representation.members), "'structure' must rule it out");
      const replacing = representation.symmetry.find(({ replaces }) => replaces)!;
      const hint = `this 'break' does not do the work of '${replacing.replaces}'`;
      wrong(`with symmetry broken, ${allowed}`, placeOf(replacing.break), hint);
    }
    const dropped = falsePhrasing(premises, encodings.environment.set("?self", value));
    if (dropped) {
      const message =
        "an assignment that meets the structure decodes to something that breaks this";
      wrong(message, dropped, "the model leaves out the constraint that meets a premise");
    }
    if (
      broken &&
      encodings.inOrder &&
      representation.data.ascending &&
      !equal(members!, sorted(members!))
    ) {
      const message =
        "'ascending' is claimed, but with symmetry broken the members are not in order";
      wrong(message, placeOf(representation.members));
    }
  }
}

/** `own` holds every encoding of the value. */
export function checkValue(
  value: Value,
  own: readonly Encoding[],
  instance: DomainInstance,
  encodings: Encodings,
): void {
  const { representation, typed } = encodings;
  const type = typeOf(instance.domain);
  const wrong = (
    message: string,
    span: Span,
    shown: readonly (readonly Value[])[],
    hint?: string,
  ): never => {
    const lines = encodings.describe(instance, ...shown);
    return refute(message, span, lines.toSpliced(1, 0, fact("the value", value, type)), hint);
  };
  encodings.environment.set("?value", value);
  const encodingOf = (name: string): Value | undefined => {
    const expr = typed.encode.get(name);
    return expr && encodings.evaluate(expr);
  };
  const encoded = encodings.parts.map(({ name, domain, type }) =>
    encodings.fit(encodingOf(name), domain, type),
  );
  /** The constraint that rejects what `encode` gives is the likeliest culprit. */
  const rejecting = (breaks: boolean): Span | undefined => {
    if (!encoded.every((part) => part !== undefined)) return undefined;
    encodings.assign(encoded);
    const templates = breaks
      ? representation.symmetry.map((each) => each.break)
      : [...representation.structure.values()];
    const at = [...(breaks ? typed.breaks : typed.structure.values())].findIndex(
      (constraint) => !encodings.evaluate(constraint),
    );
    return templates[at] && placeOf(templates[at]);
  };
  const canonical = own.filter(({ broken }) => broken);
  if (!own.some(({ unbroken }) => unbroken)) {
    wrong("a value of the domain has no encoding", rejecting(false) ?? representation.span, []);
  }
  if (!hasFirst(canonical)) {
    const span = rejecting(true) ?? symmetryPlace(representation);
    const shown = own.slice(0, 1).map(({ parts }) => parts);
    return wrong("with symmetry broken, a value has no encoding", span, shown);
  }
  if (canonical.length > 1) {
    const two = canonical.slice(0, 2).map(({ parts }) => parts);
    if (representation.back)
      wrong(
        "two values of ?new lead back to one value",
        placeOf(representation.back),
        two,
        "'such-that' must leave only one",
      );
    const message = "with symmetry broken, a value has more than one encoding";
    wrong(message, symmetryPlace(representation), two, "'symmetry' must leave only one");
  }
  const { parts } = canonical[0];
  // A reformulation has no `encode`, and a derived part has no entry in it.
  const at = parts
    .slice(0, typed.encode.size)
    .findIndex((part, at) => encoded[at] === undefined || !equal(part, encoded[at]));
  const part = encodings.parts[at];
  if (!part || !encodings.inOrder) return;
  const raw = encodingOf(part.name);
  const given = encoded[at] ?? raw;
  const outside = encoded[at] === undefined || !inDomain(encoded[at], part.domain);
  const message =
    given === undefined
      ? "'encode' is undefined"
      : `'encode' gives ${part.name} = ${showValue(given, part.type)}, which is ` +
        (outside ? "outside that part's domain" : "not the value's encoding");
  wrong(message, placeOf(representation.encode.get(part.name)!), [parts]);
}

/** `canonical` holds the encodings of the domain's values, in the order of those values. */
export function checkOrder(
  canonical: readonly Encoding[],
  instance: DomainInstance,
  encodings: Encodings,
): void {
  const { order } = encodings.typed;
  if (!order || !encodings.inOrder) return;
  const keys = canonical.map(({ parts }) => (encodings.assign(parts), encodings.evaluate(order)));
  const flat = keys.map((key) => (key === undefined ? undefined : flattened(key)));
  const at = flat.findIndex((key, at) => {
    const previous = flat[at - 1];
    return !key || (previous && (previous.length !== key.length || compare(previous, key) >= 0));
  });
  if (at < 0) return;
  const lines = [at - 1, at]
    .filter((place) => place >= 0)
    .map((place) => {
      const value = showValue(canonical[place]!.value!, typeOf(instance.domain));
      return `for ${value}, ${fact("order", keys[place], typeOf(order))}`;
    });
  const message = "'order' does not put encodings in the order of their values";
  refute(message, placeOf(encodings.representation.order!), [
    ...encodings.describe(instance),
    ...lines,
  ]);
}
