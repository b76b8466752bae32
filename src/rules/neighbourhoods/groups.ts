/** A neighbourhood rule, fitted to a domain: where its pieces lie, and how a value groups them. */
import { evaluate, type Environment } from "../../evaluate/evaluate.js";
import { hasItems, type Value } from "../../evaluate/values.js";
import { domainAsSet, reference, typeOf } from "../../syntax/build.js";
import { onlyOf, zip } from "../../syntax/containers.js";
import { fail, type Source } from "../../syntax/diagnostic.js";
import type { Domain, Expr } from "../../syntax/tree.js";
import { compound, itemType, showType } from "../../syntax/types.js";
import type { NeighbourhoodData } from "../format.js";
import { parseDomainSnippet, spanOfSnippet } from "../snippets.js";
import { Template } from "../templates.js";
import { pathOfMetavariable, placesIn, type Path } from "./paths.js";

/** A snippet's text is read from its own source: a rule file, or a model's manifest. */
export interface NeighbourhoodRule {
  readonly data: Pick<
    NeighbourhoodData,
    "name" | "frees" | "within" | "pick" | "keeps" | "andOthers"
  >;
  readonly pattern: Domain;
  readonly groups?: Template;
}

export interface Fitted {
  readonly rule: NeighbourhoodRule;
  /** The domain that the rule matches, which is the whole or lies at this place inside it. */
  readonly at: Path;
  /** These two are from the whole. */
  readonly frees: Path;
  readonly within?: Path;
  readonly pieces: Domain;
  /** The groups of a value of the matched domain. Absent if each piece is a group. */
  readonly groupsOf?: (value: Value, environment: Environment) => (readonly Value[])[];
}

export const compileNeighbourhood = (file: Source, data: NeighbourhoodData): NeighbourhoodRule => ({
  data,
  pattern: parseDomainSnippet(file, data.for),
  groups: data.groups && new Template(file, data.groups),
});

/** Each metavariable's domain, if the pattern has the domain's shape. Attributes make no difference. */
function match(pattern: Domain, domain: Domain): [string, Domain][] | undefined {
  if (pattern.kind === "named") return [[pattern.name, domain]];
  const kind = domain.kind === "record" ? "tuple" : domain.kind;
  if (pattern.kind !== kind || !("items" in pattern && "items" in domain)) return undefined;
  if (pattern.items.length !== domain.items.length) return undefined;
  const inner = zip(pattern.items, domain.items).map(([a, b]) => match(a, b));
  return inner.includes(undefined) ? undefined : inner.flatMap((each) => each ?? []);
}

/** A matrix counts as the function from its index values, which are tuples if it has several dimensions. */
export function asFunctions(domain: Domain): Domain {
  if (domain.kind !== "matrix") return domain;
  const indices: Domain[] = [];
  let entry: Domain = domain;
  for (; entry.kind === "matrix"; entry = entry.items[1]) indices.push(entry.items[0]);
  const argument = onlyOf(indices) ?? {
    kind: "tuple",
    items: indices,
    type: compound("tuple", ...indices.map(typeOf)),
  };
  const type = compound("function", typeOf(argument), typeOf(entry));
  return { kind: "function", attributes: [], items: [argument, entry], type };
}

const SELF = "?self";

/** Throws `InputError` unless the groups are a collection of collections of the pieces. */
function typedGroups(
  groups: Template,
  bound: Map<string, Domain>,
  whole: Domain,
  pieces: Domain,
): Expr {
  const bindings = new Map(
    [...bound].map(([name, each]): [string, Expr] => [name, domainAsSet(each)]),
  );
  bindings.set(SELF, reference(SELF, typeOf(whole)));
  const expr = groups.evaluable(bindings, new Set(bound.keys()));
  const isListing = (kind: string): boolean => ["matrix", "set", "mset"].includes(kind);
  let type = typeOf(expr);
  let depth = 0;
  for (; depth < 2 && isListing(type.kind); depth++)
    type = itemType(type, type.kind === "matrix" ? 1 : 0);
  if (depth < 2 || showType(type) !== showType(typeOf(pieces))) {
    const message = "'groups' is a list of lists of the values that 'frees' names";
    fail(message, spanOfSnippet(groups.file, groups.snippet), `this is ${showType(typeOf(expr))}`);
  }
  return expr;
}

/** The rule on the domain itself, and lifted to each domain inside it that it matches. */
export function fittingsOf(rule: NeighbourhoodRule, whole: Domain): Fitted[] {
  const { data, pattern, groups } = rule;
  return placesIn(whole).flatMap(([at, domain]): Fitted | [] => {
    const bound = new Map(match(pattern, domain));
    const pieces = bound.get(data.frees);
    if (!pieces) return [];
    const pathOf = (name: string): Path => [...at, ...(pathOfMetavariable(pattern, name) ?? [])];
    const expr = groups && typedGroups(groups, bound, domain, pieces);
    const itemsOf = (value: Value | undefined): readonly Value[] =>
      hasItems(value) ? value.items : [];
    return {
      rule,
      at,
      pieces,
      frees: pathOf(data.frees),
      within: data.within === undefined ? undefined : pathOf(data.within),
      groupsOf:
        expr &&
        ((value, environment) =>
          itemsOf(evaluate(expr, new Map(environment).set(SELF, value))).map(itemsOf)),
    };
  });
}
