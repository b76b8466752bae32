/**
 * Checks a channel. Its ties must hold only of two encodings of one value, and must leave a model each of
 * its solutions once: of any two such encodings, or, where a symmetry is shared, of exactly one follower.
 */
import { valuesOf } from "../../../evaluate/enumerate.js";
import type { Ground } from "../../../evaluate/ground.js";
import { equal, type Value } from "../../../evaluate/values.js";
import { cached } from "../../../syntax/containers.js";
import { didYouMean, fail } from "../../../syntax/diagnostic.js";
import type { Domain } from "../../../syntax/tree.js";
import { OTHER } from "../../format.js";
import type { ChannelRule, Representation, RuleSet } from "../../rule-set.js";
import { Encodings, typeRepresentation } from "../encodings.js";
import { leavesChoice, OTHER_ANSWERS_NOTE } from "../freedom.js";
import {
  describeInstance,
  domainInstances,
  groundOf,
  instancesOf,
  smallCount,
  type DomainInstance,
} from "../instances/domains.js";
import { constantsIn } from "../larger/aims.js";
import { onLargerInstances } from "../larger/domains.js";
import { neighbourOf } from "../larger/neighbours.js";
import { canonicalEncodings } from "../larger/representation.js";
import type { Trial } from "../larger/trial.js";
import { sampleOf } from "../larger/values.js";
import { isEmpty, onInstance, refute, type Reach, type Tally } from "../outcome.js";
import {
  encodedHoldings,
  holdingOf,
  partsOf,
  plainHoldings,
  Ties,
  type Holding,
  type Party,
} from "./parties.js";

/** About this many pairs with different values are tried on one small domain, for each unit of effort. */
const PAIRS = 300;

/** For one larger domain: the values that are drawn, each with a neighbour. */
const DRAWN = 3;

/** All of a larger domain's values are tried if it has at most this many for each unit of effort. */
const LISTED = { plain: 30, encoded: 10 };

const keyOf = (value: Value | undefined): string => JSON.stringify(value) ?? "";

/** Some of the items, evenly spread, and the last among them. */
function spread<T>(items: readonly T[], most: number): readonly T[] {
  const step = Math.ceil(items.length / Math.max(1, most));
  return items.filter((_, at) => (items.length - 1 - at) % step === 0);
}

function checkFollowing(
  rule: ChannelRule,
  ties: Ties,
  [leader, follower]: readonly [Party, Party],
  pairs: number,
  tally: Tally,
  notes: readonly string[],
): void {
  const { shares } = rule.data;
  const byValue = new Map<string, Holding[]>();
  for (const each of follower.holdings) cached(byValue, keyOf(each.value), () => []).push(each);
  const leaders = leader.holdings.filter(({ value }) => value !== undefined);
  const thorough = new Set(spread(leaders, pairs / follower.holdings.length));
  const canonical = leaders.filter((each) => each.canonical);
  for (const leading of new Set([
    ...thorough,
    ...spread(canonical, pairs),
    ...spread(leaders, pairs / 10),
  ])) {
    const wrong = (message: string, following: readonly Holding[], hint?: string): never => {
      const lines = following.slice(0, 2).map((each) => ties.describe(follower, each));
      const where = [...describeInstance(ties.instance), ...notes, ties.describe(leader, leading)];
      return refute(`the channel '${rule.name}' ${message}`, rule.span, [...where, ...lines], hint);
    };
    ties.enter(leader, leading);
    const alike = byValue.get(keyOf(leading.value)) ?? [];
    const tied: Holding[] = [];
    let applied = false;
    for (const following of thorough.has(leading) ? follower.holdings : alike) {
      ties.enter(follower, following);
      if (!ties.applies) continue;
      applied = true;
      tally.cases++;
      tally.trivial += Number(isEmpty(leading.value) && isEmpty(following.value));
      const { value } = following;
      const isTied = ties.hold(value === undefined ? follower : undefined);
      const isAlike = value !== undefined && equal(value, leading.value!);
      if (isTied && !isAlike) wrong("holds of two sides with different values", [following]);
      if (!isTied && isAlike && !shares)
        wrong(
          "fails of two encodings of one value",
          [following],
          "if it ties their order too, say so with 'shares'",
        );
      if (isTied && following.follows) tied.push(following);
    }
    if (!shares || !applied || !leading.canonical || alike.length === 0) continue;
    if (tied.length > 1) wrong("leaves the other side two encodings", tied);
    if (!tied[0]?.canonical)
      wrong(
        "fails of the two encodings that have their symmetry broken",
        alike.filter((each) => each.canonical),
      );
  }
}

/** A representation on one domain, or nothing for a side of which the rule sees only the value. */
type Setting = readonly [representation: Representation, instance: DomainInstance] | undefined;

class ChannelCheck {
  private readonly partner?: Representation;

  constructor(
    private readonly rule: ChannelRule,
    rules: RuleSet,
    private readonly tally: Tally,
    private readonly reach: Reach,
  ) {
    if (!rule.with) return;
    const offered = rules.representations(rule.pattern.kind);
    this.partner = offered.find(({ name }) => name === rule.with);
    const names = offered.map(({ name }) => name);
    if (!this.partner)
      fail(
        `no ${rule.pattern.kind} has a representation '${rule.with}'`,
        rule.span,
        didYouMean(rule.with, names),
      );
    const { shares } = rule.data;
    const symmetries = [rule.owner, this.partner].flatMap((each) => each?.symmetry ?? []);
    if (shares && !symmetries.some(({ name }) => name === shares))
      fail(`neither representation has a symmetry called '${shares}'`, rule.span);
  }

  run(): void {
    const { rule, partner } = this;
    const seen = new Set<string>();
    const domains = new Set<Domain>();
    for (const { domain } of domainInstances(rule, rule.owner?.guard())) domains.add(domain);
    for (const { domain } of partner ? domainInstances(partner, partner.guard()) : [])
      domains.add(domain);
    for (const domain of domains) {
      for (const [instance, other] of this.instancesOf(domain)) {
        const key = `${instance.key} ${other?.[1].key}`;
        if (seen.has(key)) continue;
        seen.add(key);
        onInstance(
          () => describeInstance(instance),
          () => this.search(instance, other),
        );
      }
    }
    this.sample();
  }

  /** Both sides see the same implied bounds, be they tight or loose. */
  private instancesOf(domain: Domain): [DomainInstance, Setting][] {
    const { rule, partner } = this;
    const own = instancesOf(domain, rule, rule.owner?.guard());
    if (!partner) return own.map((each) => [each, undefined]);
    const others = instancesOf(domain, partner, partner.guard());
    return [0, -1].flatMap((at): [DomainInstance, Setting][] => {
      const instance = own.at(at);
      const other = others.at(at);
      return instance && other ? [[instance, [partner, other]]] : [];
    });
  }

  private check(ties: Ties, self: Party, other: Party, notes: readonly string[] = []): void {
    const pairs = PAIRS * this.reach.effort;
    checkFollowing(this.rule, ties, [self, other], pairs, this.tally, notes);
    if (this.rule.data.shares)
      checkFollowing(this.rule, ties, [other, self], pairs, this.tally, notes);
  }

  /** Tries what the two sides can hold on a small domain. */
  private search(instance: DomainInstance, other: Setting): void {
    const { rule, tally } = this;
    const most = this.reach.assignments;
    const own: Setting = rule.owner && [rule.owner, instance];
    if (!new Ties(rule, instance, unlisted(own), unlisted(other)).mayApply) return;
    const templates = [rule.owner, this.partner]
      .flatMap((each) => each?.symmetry.map((symmetry) => symmetry.break) ?? [])
      .concat(rule.ties);
    const hasChoices = templates.some(({ written }) => leavesChoice(written));
    for (const otherAnswers of hasChoices ? [false, true] : [false]) {
      const sides = [own, other].map((each) => each && listed(each, otherAnswers, most));
      const fits = (side: Encodings | undefined): boolean =>
        side ? side.all !== undefined : smallCount(groundOf(instance.promised), most) <= most;
      if (!sides.every(fits)) return void tally.tooLarge++;
      if (sides.some((side) => side?.parts.some(({ standsIn }) => standsIn))) return;
      const party = (name: string, side: Encodings | undefined): Party => ({
        name,
        parts: partsOf(side, name === OTHER),
        holdings: side ? encodedHoldings(side, rule.data.shares) : plainHoldings(instance),
      });
      const ties = new Ties(rule, instance, sides[0], sides[1]);
      const notes = otherAnswers ? [OTHER_ANSWERS_NOTE] : [];
      this.check(ties, party("?self", sides[0]), party(OTHER, sides[1]), notes);
    }
    tally.instances++;
  }

  /** On larger domains, tries the encodings of some values and of their neighbours. */
  private sample(): void {
    const { rule, partner, tally } = this;
    const constants = constantsIn([rule.guard(), ...rule.ties.map(({ written }) => written)]);
    const subject = { pattern: rule, guard: rule.owner?.guard(), constants };
    onLargerInstances(subject, this.reach, tally, (instance, trial) => {
      const [matched] = partner ? instancesOf(instance.domain, partner, partner.guard()) : [];
      if (partner && !matched) return;
      const own = unlisted(rule.owner && [rule.owner, instance], trial.environment);
      const other = unlisted(partner && matched && [partner, matched]);
      const ties = new Ties(rule, instance, own, other, trial.environment);
      if (!ties.mayApply) return;
      const domain = groundOf(instance.domain);
      trial.admit(domain);
      const distinct = valuesToTry(domain, trial, !own);
      const party = (name: string, side: Encodings | undefined): Party => ({
        name,
        parts: partsOf(side, name === OTHER),
        holdings: side
          ? canonicalEncodings(side, distinct, trial).map(({ value, parts }) =>
              holdingOf(value!, parts),
            )
          : distinct.map((value) => holdingOf(value)),
      });
      this.check(ties, party("?self", own), party(OTHER, other));
    });
  }
}

/** Two values that a channel confuses need not be near each other, so where it is cheap all are tried. */
function valuesToTry(domain: Ground, trial: Trial, arePlain: boolean): readonly Value[] {
  const most = (arePlain ? LISTED.plain : LISTED.encoded) * trial.reach.effort;
  if (smallCount(domain) <= most) return valuesOf(domain);
  const values = [...trial.steps(DRAWN)].flatMap((turn) => {
    const value = sampleOf(domain, turn, trial.random);
    return value === undefined ? [] : [value, ...neighbourOf([value], [domain], trial.random)];
  });
  return [...new Map(values.map((value) => [keyOf(value), value])).values()];
}

function unlisted(setting: Setting, environment?: Encodings["environment"]): Encodings | undefined {
  if (!setting) return undefined;
  const [representation, instance] = setting;
  const typed = typeRepresentation(representation, instance);
  return new Encodings(representation, instance, typed, false, -1, environment);
}

/** A representation's channels all need its assignments. */
const listings = new WeakMap<Representation, Map<string, Encodings>>();

function listed(
  [representation, instance]: NonNullable<Setting>,
  other: boolean,
  most: number,
): Encodings {
  const known = cached(listings, representation, () => new Map<string, Encodings>());
  return cached(known, `${instance.key} ${other} ${most}`, () => {
    const typed = typeRepresentation(representation, instance);
    return new Encodings(representation, instance, typed, other, most);
  });
}

/** `rules` has the representation that the channel names as the other. */
export const checkChannel = (rule: ChannelRule, rules: RuleSet, tally: Tally, reach: Reach): void =>
  new ChannelCheck(rule, rules, tally, reach).run();
