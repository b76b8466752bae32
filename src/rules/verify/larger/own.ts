/** What a user's specification and its parameters give to check rules on. */
import { statementsOf, type Specification } from "../../../check/specification.js";
import { roughCount } from "../../../evaluate/drawing/count.js";
import { ground, type Environment } from "../../../evaluate/evaluate.js";
import type { Ground } from "../../../evaluate/ground.js";
import { seeded, shuffled } from "../../../evaluate/random.js";
import { hasItems, isTuple, type Value } from "../../../evaluate/values.js";
import { takesValue } from "../../../syntax/attributes.js";
import { showIntervals, checkedDomain } from "../instances/domains.js";
import type { Own } from "../outcome.js";
import { constantsIn } from "./aims.js";
import { bulkOf } from "./values.js";

/** In the dialect of rules, where an enum is a range of integers. */
function textOf(domain: Ground): string {
  if (domain.kind === "int") return showIntervals(domain.intervals);
  if (!("items" in domain)) return "bool";
  const items = domain.items.map(textOf);
  const [first, second] = items;
  if (domain.kind === "tuple") return `tuple (${items.join(", ")})`;
  if (domain.kind === "matrix") return `matrix indexed by [${first}] of ${second}`;
  if (domain.kind === "variant")
    return `variant {${items.map((item, at) => `field${at + 1} : ${item}`).join(", ")}}`;
  const stated = [...domain.attributes].map(([name, value]) =>
    takesValue(name) ? `${name} ${value}` : name,
  );
  const head = stated.length > 0 ? `${domain.kind} (${stated.join(", ")})` : domain.kind;
  if (domain.kind === "function") return `${head} ${first} --> ${second}`;
  if (domain.kind === "partition") return `${head} from ${first}`;
  if (domain.kind !== "relation") return `${head} of ${first}`;
  const [row] = domain.items;
  return `${head} of (${(row.kind === "tuple" ? row.items : [row]).map(textOf).join(" * ")})`;
}

const isBounded = (domain: Ground): boolean =>
  "items" in domain
    ? domain.items.every(isBounded) && bulkOf(domain) < Infinity
    : roughCount(domain) < Infinity;

/** A rule may apply at any depth. */
const withInner = (domain: Ground): Ground[] =>
  "items" in domain ? [domain, ...domain.items.flatMap(withInner)] : [domain];

function numbersIn(value: Value | undefined): number[] {
  if (typeof value === "number") return [value];
  return (isTuple(value) ? value : hasItems(value) ? value.items : []).flatMap(numbersIn);
}

const MOST_NUMBERS = 30;

/** Each environment holds the parameters of one instance. */
export function ownOf(spec: Specification, environments: readonly Environment[]): Own {
  const declared = statementsOf(spec, "find", "given");
  const texts = environments
    .flatMap((environment) => declared.flatMap(({ domain }) => ground(domain, environment) ?? []))
    .flatMap(withInner)
    .filter(isBounded)
    .map(textOf);
  const numbers = new Set([
    ...environments.flatMap((environment) => [...environment.values()].flatMap(numbersIn)),
    ...constantsIn(statementsOf(spec, "constraint").map(({ value }) => value)),
  ]);
  return {
    domains: [...new Set(texts)].map(checkedDomain),
    numbers: shuffled([...numbers], seeded(1)).slice(0, MOST_NUMBERS),
  };
}
