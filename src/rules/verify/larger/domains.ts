/** The larger domains that a `for:` pattern and its guard accept: some for each aim, and the user's own. */
import { pick, seeded, type Random } from "../../../evaluate/random.js";
import { attributesOf, factsOf, takesValue } from "../../../syntax/attributes.js";
import { integer, isCollectionDomain } from "../../../syntax/build.js";
import { showDomain } from "../../../syntax/print/printer.js";
import type { Attribute, CollectionDomain, Domain, Expr } from "../../../syntax/tree.js";
import type { DomainPattern } from "../../rule-set.js";
import { instancesOf, read, showIntervals, type DomainInstance } from "../instances/domains.js";
import type { Reach, Tally } from "../outcome.js";
import { aimsFor, type Aim } from "./aims.js";
import { noteUnchecked, Trial, type Result } from "./trial.js";

/** For one aim, the domains on which a rule is checked. */
const CHECKED = { usual: 1, asked: 3 };

/** An aim is given up after this many draws in a row that have no value, fail the guard or repeat. */
const MOST_MISSES = 30;

/** It is also given up after this many domains that prove too large. */
const MOST_TOO_LARGE = 3;

function elementsFor(aim: Aim, isTuples: boolean, isPlain: boolean, random: Random): string {
  const own = showIntervals(aim.integers);
  const tuples = [`(${own}, ${own})`, `(${own}, int(1..2))`, `(bool, ${own})`];
  if (isTuples) return pick([...tuples, `tuple (${own})`, `(int(1..2), ${own}, bool)`], random);
  if (isPlain) return own;
  const collections = ["set (maxSize 1) of", "set (size 2) of", "sequence (size 1) of"]
    .concat(
      "mset (size 1) of",
      "function (total) int(1..1) -->",
      "matrix indexed by [int(1..1)] of",
    )
    .map((start) => `${start} ${own}`);
  return pick(
    pick([[own], [own], ["int(1..2)", "int(1..3)", "bool"], tuples, collections], random),
    random,
  );
}

/** Those that the pattern requires, some that it names, and on the outermost collection up to two others. */
function attributesFor(
  { kind, attributes }: CollectionDomain,
  extras: number,
  allNamed: boolean,
  amount: () => number,
  random: Random,
): Attribute[] {
  const known = attributesOf(kind);
  const isNeeded = ({ name, value }: Attribute): boolean =>
    allNamed || !value || factsOf(name).limits?.bound === "exact";
  const isLikely = ({ name }: Attribute): boolean =>
    random() < (factsOf(name).limits?.bound === "max" ? 0.7 : 0.3);
  const names = new Set([
    ...attributes.filter((each) => isNeeded(each) || isLikely(each)).map(({ name }) => name),
    ...Array.from({ length: extras }, () => pick(known, random)),
  ]);
  const isEndless = (kind === "mset" || kind === "sequence") && !names.has("size") && !allNamed;
  if (isEndless && !names.has("maxOccur") && !names.has("injective")) names.add("maxSize");
  return [...names]
    .filter((name) => known.includes(name))
    .map((name) => (takesValue(name) ? { name, value: integer(amount()) } : { name }));
}

interface Subject<D extends Domain> {
  readonly pattern: DomainPattern<D>;
  readonly guard?: Expr;
  readonly constants: readonly number[];
  /** A domain has just the attributes that the pattern names. */
  readonly allNamed?: boolean;
}

/** The aim's amounts are taken in turn. After misses it strays, in search of something that the guard accepts. */
function drawDomain(
  subject: Subject<Domain>,
  aim: Aim,
  { checked, misses }: { checked: number; misses: number },
  random: Random,
): Domain {
  const {
    pattern: { pattern, domains },
    constants,
    allNamed = false,
  } = subject;
  const strays = [0, 1, 2, ...constants.flatMap((constant) => [constant, constant + 1])];
  const inTurn = aim.isAsked && misses % 2 === 0 ? [aim.amounts[checked % aim.amounts.length]] : [];
  const amount = (): number =>
    inTurn.pop() ?? pick(random() < misses / MOST_MISSES ? strays : aim.amounts, random);
  const isTuples = pattern.kind === "relation" && pattern.items[0].kind === "named";
  const isPlain = (): boolean =>
    random() < (aim.isAsked && checked < CHECKED.asked && misses < MOST_MISSES / 3 ? 1 : 0.6);
  const elements = new Map(
    [...domains].map((name) => [name, read(elementsFor(aim, isTuples, isPlain(), random))]),
  );
  const fill = (domain: Domain): Domain => {
    if (domain.kind === "named") return elements.get(domain.name) ?? domain;
    if (!("items" in domain)) return domain;
    const filled: Domain = Object.assign({}, domain, { items: domain.items.map(fill) });
    if (!isCollectionDomain(filled)) return filled;
    const extras = domain === pattern && !allNamed ? pick([0, 0, 1, 2], random) : 0;
    return { ...filled, attributes: attributesFor(filled, extras, allNamed, amount, random) };
  };
  return fill(pattern);
}

/** For the loops over domains that a pattern leaves open. */
export function rangesFor(aim: Aim | undefined, { own }: Reach): string[] {
  if (aim) return [showIntervals(aim.integers)];
  return (own?.domains ?? []).filter(({ kind }) => kind === "int").map((each) => showDomain(each));
}

/** Calls `check`, which adds its cases to the tally. */
export function onLargerInstances<D extends Domain>(
  subject: Subject<D>,
  reach: Reach,
  tally: Tally,
  check: (instance: DomainInstance<D>, trial: Trial) => void,
): void {
  const random = seeded(1);
  const seen = new Set<string>();
  const attempt = (written: Domain, aim?: Aim): Result => {
    const trial = new Trial(random, reach, aim);
    const text = showDomain(written);
    if (aim && seen.has(text)) return "idle";
    const result = trial.run(tally, () => {
      const [instance] = instancesOf(written, subject.pattern, subject.guard, subject.allNamed);
      if (instance) check(instance, trial);
    });
    if (result === "checked") seen.add(text);
    return result;
  };
  for (const domain of reach.own?.domains ?? []) {
    const result = attempt(domain);
    if (result === "too large") tally.unchecked.push(`on ${showDomain(domain)}`);
    for (let round = 1; result === "checked" && round < reach.effort; round++) attempt(domain);
  }
  for (const aim of aimsFor(reach, subject.constants)) {
    const wanted = CHECKED[aim.isAsked ? "asked" : "usual"] * reach.effort;
    let checked = 0;
    let tooLarge = 0;
    let misses = 0;
    while (checked < wanted && tooLarge < MOST_TOO_LARGE && misses < MOST_MISSES) {
      const result = attempt(drawDomain(subject, aim, { checked, misses }, random), aim);
      if (result === "too large") tooLarge++;
      if (result === "checked") checked++;
      misses = result === "checked" ? 0 : misses + 1;
    }
    if (checked === 0 && tooLarge > 0) noteUnchecked(aim, tally);
  }
}
