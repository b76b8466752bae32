/**
 * Checks a representation on domains whose assignments are too many to list. A sampled value is encoded, and
 * must meet the structure and decode to itself. An assignment near that one must break the structure, or
 * else be another value's encoding.
 */
import { showValue } from "../../../evaluate/literal.js";
import { inDomain } from "../../../evaluate/membership.js";
import { compare, equal, type Value } from "../../../evaluate/values.js";
import { typeOf } from "../../../syntax/build.js";
import type { Span } from "../../../syntax/diagnostic.js";
import type { Representation, Rewrite } from "../../rule-set.js";
import type { Template } from "../../templates.js";
import { Encodings, typeRepresentation, type Encoding } from "../encodings.js";
import { describeInstance, groundOf, type DomainInstance } from "../instances/domains.js";
import {
  fact,
  lightestFirst,
  onInstance,
  placeOf,
  refute,
  weight,
  type Reach,
  type Tally,
} from "../outcome.js";
import { areMet, type Phrasings, type Statement } from "../premises.js";
import {
  checkDecoding,
  checkOrder,
  checkValue,
  countCases,
  typePremises,
} from "../representation.js";
import { constantsIn } from "./aims.js";
import { completions } from "./completions.js";
import { onLargerInstances } from "./domains.js";
import { neighbourOf, wander } from "./neighbours.js";
import type { Trial } from "./trial.js";
import { sampleOf } from "./values.js";

/** For one domain: the values that are drawn, and the assignments that are tried near each. */
const VALUES = 7;
const NEIGHBOURS = 4;

/** A reformulation has no `encode`. Where a constant asks, its new domain is listed up to this many times the usual bound. */
const LONGER_LISTING = 8;

/** The encodings that were met on one larger domain. */
export interface Sampled {
  readonly encodings: Encodings;
  readonly found: readonly Encoding[];
  readonly trial: Trial;
}

const isIdentity = ({ back }: Representation): boolean => back?.written.kind === "name";

class Sampling {
  readonly found: Encoding[] = [];
  private readonly canonical = new Map<string, Encoding>();
  private readonly instance: DomainInstance;
  private readonly representation: Representation;

  constructor(
    private readonly encodings: Encodings,
    private readonly premises: Phrasings<Statement>,
    private readonly trial: Trial,
  ) {
    this.instance = encodings.instance;
    this.representation = encodings.representation;
  }

  run(tally: Tally): void {
    const { encodings, trial, instance } = this;
    const { random } = trial;
    const domain = groundOf(instance.domain);
    const free = this.freeParts.map((part) => part.domain);
    const drawn = [...trial.steps(VALUES)].map((turn) => sampleOf(domain, turn, random));
    const values = drawn.filter((value) => value !== undefined).filter(this.isWanted);
    const starts: (readonly Value[])[] = [];
    for (const value of lightestFirst(values, weight)) {
      const encoding = this.encodingOf(value);
      if (encoding) starts.push(encoding.parts.slice(0, free.length));
    }
    for (const turn of trial.steps(VALUES, 1)) {
      const parts = starts[turn] ?? free.map((part) => sampleOf(part, turn, random));
      if (!parts.every((part) => part !== undefined)) continue;
      const start = neighbourOf(parts, free, random);
      wander(start, free, NEIGHBOURS, random, (row) => this.checkAssignment(row));
    }
    const inOrder = [...this.canonical.values()].sort((a, b) => compare(a.value!, b.value!));
    checkOrder(inOrder, instance, encodings);
    const isUndecided = this.representation.back && values.length > 0 && starts.length === 0;
    if (isUndecided) trial.giveUp();
    countCases(this.found, tally);
  }

  /** The encodings, with symmetry broken, of those of the values that have one. */
  encodingsOf(values: readonly Value[]): Encoding[] {
    return values.filter(this.isWanted).flatMap((value) => this.encodingOf(value) ?? []);
  }

  private get freeParts(): Encodings["parts"] {
    return this.encodings.parts.filter(({ name }) => !this.representation.derived.has(name));
  }

  private readonly isWanted = (value: Value): boolean =>
    inDomain(value, groundOf(this.instance.domain)) &&
    areMet(this.premises, this.encodings.environment.set("?self", value));

  /** The encodings that have these values for the parts that are not derived. */
  private completed(free: readonly Value[]): Encoding[] {
    const { encodings } = this;
    encodings.assign(free);
    const derived = encodings.parts.slice(free.length);
    const { found } = completions(
      new Map(derived.map(({ name, domain }) => [name, domain])),
      encodings.lasting.map((each) => encodings.prepare(each)),
      encodings.environment,
    );
    const all = found.flatMap((rest) => encodings.classify([...free, ...rest]) ?? []);
    checkDecoding(all, this.instance, encodings, this.premises);
    return all;
  }

  /** Returns 1 if the parts meet the structure, and otherwise 0. */
  private checkAssignment(free: readonly Value[]): number {
    const all = this.completed(free);
    for (const encoding of all) {
      const { value, broken, parts } = encoding;
      const usual = value && this.isWanted(value) ? this.encodingOf(value) : undefined;
      if (usual && equal(usual.parts, parts)) continue;
      if (usual && broken)
        checkValue(usual.value!, [usual, encoding], this.instance, this.encodings);
      this.found.push(encoding);
    }
    return Math.sign(all.length);
  }

  /** The one with symmetry broken. Nothing if there is no way to find it. */
  private encodingOf(value: Value): Encoding | undefined {
    const { encodings, representation } = this;
    const key = JSON.stringify(value);
    if (this.canonical.has(key)) return this.canonical.get(key);
    const own = representation.back ? this.leadingBackTo(value) : this.encoded(value);
    if (!own) return undefined;
    checkValue(value, own, this.instance, encodings);
    const encoding = own.find(({ broken }) => broken)!;
    this.canonical.set(key, encoding);
    this.found.push(encoding);
    return encoding;
  }

  private leadingBackTo(value: Value): Encoding[] | undefined {
    const { all, parts } = this.encodings;
    if (all) return all.filter((each) => each.value && equal(each.value, value));
    if (!isIdentity(this.representation)) return undefined;
    return parts.every(({ domain }) => inDomain(value, domain)) ? this.completed([value]) : [];
  }

  /** What `encode` gives, with the derived parts. */
  private encoded(value: Value): Encoding[] {
    const { encodings, representation, instance } = this;
    const type = typeOf(instance.domain);
    const wrong = (message: string, span: Span, ...more: string[]): never =>
      refute(message, span, [
        ...describeInstance(instance),
        fact("the value", value, type),
        ...more,
      ]);
    encodings.environment.set("?value", value);
    const free = this.freeParts.map(({ name, domain, type }) => {
      const place = placeOf(representation.encode.get(name)!);
      const raw = encodings.evaluate(encodings.typed.encode.get(name)!);
      if (raw === undefined) return wrong("'encode' is undefined", place);
      const fitted = encodings.fit(raw, domain, type);
      if (fitted !== undefined && inDomain(fitted, domain)) return fitted;
      const shown = showValue(fitted ?? raw, type);
      return wrong(`'encode' gives ${name} = ${shown}, which is outside that part's domain`, place);
    });
    const shown = this.freeParts.map(({ name, type }, at) => fact(name, free[at], type)).join(", ");
    const own = this.completed(free).filter(({ broken, unbroken }) => broken && unbroken);
    const [first] = own;
    if (!first)
      return wrong("this rejects what 'encode' gives for a value", this.rejecting(free), shown);
    if (equal(first.value!, value)) return own;
    const decoded = fact("it decodes to the value", first.value, type).replace(" = ", " ");
    const message = "what 'encode' gives does not decode to the value";
    return wrong(message, placeOf(representation.members), shown, decoded);
  }

  /** The place of the first constraint that, with those before it, leaves the parts no encoding. */
  private rejecting(free: readonly Value[]): Span {
    const { encodings, representation } = this;
    const { structure, breaks } = encodings.typed;
    const constraints = [...structure.values(), ...breaks].map((each) => encodings.prepare(each));
    const derived = encodings.parts.slice(free.length);
    encodings.assign(free);
    const { furthest } = completions(
      new Map(derived.map(({ name, domain }) => [name, domain])),
      constraints,
      encodings.environment,
    );
    const template = constraintsOf(representation)[furthest];
    return template ? placeOf(template) : representation.span;
  }
}

export function canonicalEncodings(
  encodings: Encodings,
  values: readonly Value[],
  trial: Trial,
): Encoding[] {
  const premises = typePremises(encodings.representation, encodings.instance);
  if (!premises || encodings.parts.some(({ standsIn }) => standsIn)) return [];
  for (const { domain } of encodings.parts) trial.admit(domain);
  return new Sampling(encodings, premises, trial).encodingsOf(values);
}

const constraintsOf = ({ structure, symmetry }: Representation): Template[] => [
  ...structure.values(),
  ...symmetry.map((each) => each.break),
];

export const rewriteConstants = ({ match, into, defined, guard }: Rewrite): number[] =>
  constantsIn([match.written, into.written, defined?.written, guard()]);

/** Returns what it met, for checking the file's `rules` on. `used` gains the phrasings that it exercises. */
export function sampleRepresentation(
  representation: Representation,
  rules: readonly Rewrite[],
  tally: Tally,
  reach: Reach,
  used: Set<Template>,
): Sampled[] {
  const { parts, members, order, encode, premises: stated } = representation;
  const templates = [members, order, ...parts.values(), ...encode.values()]
    .concat(constraintsOf(representation))
    .concat(stated.flat().map(({ template }) => template));
  const guard = representation.guard();
  const own = constantsIn([guard, ...templates.map((template) => template?.written)]);
  const constants = [...new Set([...own, ...rules.flatMap(rewriteConstants)])];
  const sampled: Sampled[] = [];
  onLargerInstances(
    { pattern: representation, guard, constants },
    reach,
    tally,
    (instance, trial) => {
      const { typed, premises } = onInstance(
        () => describeInstance(instance),
        () => ({
          typed: typeRepresentation(representation, instance),
          premises: typePremises(representation, instance),
        }),
      );
      if (!premises) return;
      trial.admit(groundOf(instance.domain));
      const needsListing = representation.back && !isIdentity(representation);
      const most = needsListing ? reach.assignments * (trial.isAsked ? LONGER_LISTING : 0.1) : -1;
      const encodings = new Encodings(
        representation,
        instance,
        typed,
        false,
        most,
        trial.environment,
      );
      if (encodings.parts.some(({ standsIn }) => standsIn)) return;
      for (const { domain } of encodings.parts) trial.admit(domain);
      const sampling = new Sampling(encodings, premises, trial);
      sampling.run(tally);
      if (sampling.found.length === 0) return;
      for (const { template } of premises.flat()) used.add(template);
      sampled.push({ encodings, found: sampling.found, trial });
    },
  );
  return sampled;
}
