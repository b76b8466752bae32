/** `--range n=5..20`: limits that every instance keeps to. Their bounds may use earlier givens. */
import { newContext, throwIfFaulty } from "../check/context.js";
import { checkDomain } from "../check/domains.js";
import { isFinite } from "../check/finiteness.js";
import type { Specification } from "../check/specification.js";
import { needsDomain } from "../syntax/attributes.js";
import { attributeOf, domainAsSet, isCollectionDomain, typeOf } from "../syntax/build.js";
import { didYouMean, fail } from "../syntax/diagnostic.js";
import { parseDomain, wholeOf } from "../syntax/parse/parser.js";
import { isStaticDomain } from "../syntax/traverse.js";
import type { Domain } from "../syntax/tree.js";
import { givensIn, declaredGivens, type Given } from "./givens.js";

/** By `n` for the numbers in a given or the size of an enum, and by `|n|` for a collection's size. */
export type Ranges = ReadonlyMap<string, Domain>;

/** Whether one of a domain's `items` holds a value's own numbers, which a range can limit. */
export function isFree(domain: Domain, item: number): boolean {
  if (domain.kind === "matrix") return item === 1;
  if (!isCollectionDomain(domain)) return true;
  if (domain.kind === "function") return item === 1 && !attributeOf(domain, "surjective");
  return !domain.attributes.some(({ name }) => needsDomain(name));
}

const hasNumbers = (domain: Domain): boolean =>
  "items" in domain
    ? domain.items.some((each, item) => isFree(domain, item) && hasNumbers(each))
    : typeOf(domain).kind === "int";

function checkFit(text: string, given: Given, ofSize: boolean): void {
  if (given.kind === "enum") return;
  const { name, domain } = given;
  const isSized = isCollectionDomain(domain) || (domain.kind === "matrix" && !!domain.indefinite);
  if (ofSize ? isSized : hasNumbers(domain)) return;
  const hint = isSized ? `for its size, write '|${name}|=…'` : undefined;
  fail(
    `'${name}' has no ${ofSize ? "size" : "numbers"} that the range '${text}' could limit`,
    undefined,
    hint,
  );
}

function readRange(spec: Specification, text: string): [string, Domain] {
  const [, subject = "", bounds] = /^\s*([^=]+?)\s*=(.+)$/s.exec(text) ?? [];
  if (!bounds) fail(`'${text}' is not a range`, undefined, "write it as in n=5..20");
  const name = subject.replace(/^\|\s*(.*?)\s*\|$/, "$1");
  const givens = declaredGivens(spec);
  const at = givens.findIndex((each) => each.name === name);
  const given = givens[at];
  if (!given) {
    const names = givens.map((each) => each.name);
    const hint = didYouMean(name, names) ?? `its parameters are ${names.join(", ")}`;
    fail(`'${name}' is not a parameter of ${spec.source.name}`, undefined, hint);
  }
  checkFit(text, given, name !== subject);

  const span = wholeOf({ name: `the range of ${subject}`, text: `int(${bounds})` });
  const context = newContext(spec.dialect, spec.scope);
  const domain = checkDomain(parseDomain(span, spec.dialect), context);
  throwIfFaulty(context);
  if (domain.kind !== "int" || !isFinite(domain)) fail("a range needs both of its ends", span);
  const earlier = givens.slice(0, at).map((each) => each.name);
  const isEarlier = (used: string): boolean => earlier.includes(used);
  if (!isStaticDomain(domain) || !givensIn(spec, domainAsSet(domain)).every(isEarlier))
    fail(`a range may use only the parameters declared before '${name}'`, span);
  return [name === subject || given.kind === "enum" ? name : `|${name}|`, domain];
}

export const readRanges = (spec: Specification, texts: readonly string[]): Ranges =>
  new Map(texts.map((text) => readRange(spec, text)));
