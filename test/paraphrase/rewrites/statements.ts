/** Changes to whole statements: lettings, attributes, and how the constraints are divided and ordered. */
import { isOp, operation } from "../../../src/syntax/build.js";
import { showDomain, showExpr } from "../../../src/syntax/print/printer.js";
import { contains, mapChildren } from "../../../src/syntax/traverse.js";
import type {
  Attribute,
  CollectionDomain,
  Domain,
  Expr,
  Statement,
} from "../../../src/syntax/tree.js";
import { shuffled } from "../../../src/evaluate/random.js";
import type { Random } from "../../property/random.js";
import { mapStatement, showStatement, type Change, type Draft, type Edit } from "../draft.js";
import { isDefined, type Names } from "../knowledge.js";
import { essence, from, listOf, named, over, quantifier, replacing, usesAny } from "../writing.js";
import { bindersIn } from "./loops.js";

const some = <T>(items: readonly T[], random: Random): T | undefined =>
  items.length > 0 ? random.pick(items) : undefined;

/** With these statements in place of one. */
export function instead(draft: Draft, old: Statement, others: readonly Statement[]): Change {
  return {
    statements: draft.statements.flatMap((each) => (each === old ? others : [each])),
    before: showStatement(old),
    after: others.map(showStatement).join("; "),
  };
}

export const constraintsOf = ({ statements }: Draft) =>
  statements.filter((each): each is Statement & { value: Expr } => each.kind === "constraint");

/** It has the same value outside the loops around it. */
const isClosed = (expr: Expr, names: Names): boolean =>
  !contains(
    expr,
    (each) => each.kind === "name" && (each.name === "_" || names.get(each.name)?.role === "bound"),
  );

/** The names that some loop binds. An expression that mentions one cannot be moved freely. */
const boundIn = ({ sites }: Draft) => sites.flatMap(({ expr }) => bindersIn(expr));

function withDomain(expr: Expr, name: string, domain: Domain): Expr {
  const inner = mapChildren(expr, (child) => withDomain(child, name, domain));
  if (inner.kind !== "comprehension") return inner;
  const qualifiers = inner.qualifiers.map((each) =>
    each.kind === "binder" && each.domain
      ? { ...each, domain: unfolded(each.domain, name, domain) }
      : each,
  );
  return { ...inner, qualifiers };
}

function unfolded(within: Domain, name: string, domain: Domain): Domain {
  if (within.kind === "named") return within.name === name && !within.ranges ? domain : within;
  if (!("items" in within) || within.kind === "combined") return within;
  return { ...within, items: within.items.map((each) => unfolded(each, name, domain)) } as Domain;
}

/** What an attribute says, as a constraint. Nothing for those that have no plain wording. */
function meaningOf(
  { name, value }: Attribute,
  domain: CollectionDomain,
  variable: Expr,
  draft: Draft,
): Expr | undefined {
  const relation = { size: "=", minSize: ">=", maxSize: "<=" }[name];
  if (relation && value && domain.kind === "set")
    return essence`|${variable}| ${relation} ${value}`;
  if (name === "injective" && domain.kind !== "relation") {
    const result = draft.fresh("e");
    const pair = operation("tuple", [named("_"), result]);
    const isBounded = domain.attributes.some((each) => /^(?:size|maxSize)$/.test(each.name));
    if (domain.kind === "sequence" && !isBounded) return undefined;
    return essence`allDiff(${listOf([from(variable, pair)], result)})`;
  }
  if (name !== "total" || domain.kind !== "function") return undefined;
  const argument = draft.fresh("a");
  const test = essence`${argument} in defined(${variable})`;
  return quantifier("and", [over(domain.items[0], argument)], test);
}

export const STATEMENTS: Record<string, Edit> = {
  "split a constraint": (draft, random) => {
    const old = some(
      constraintsOf(draft).filter(({ value }) => isOp(value, "/\\")),
      random,
    );
    if (!old || !isOp(old.value, "/\\")) return undefined;
    const parts = old.value.args.map((value) => ({ ...old, value }));
    return instead(draft, old, parts);
  },
  "join two constraints": (draft, random) => {
    const all = constraintsOf(draft).filter(({ value }) => draft.kindOf(value) === "bool");
    if (all.length < 2) return undefined;
    const at = random.between(1, all.length - 1);
    const earlier = all[random.between(0, at - 1)]!;
    const later = all[at]!;
    const both = { ...later, value: operation("/\\", [earlier.value, later.value]) };
    const { statements, after } = instead(draft, later, [both]);
    const before = [earlier, later].map(showStatement).join("; ");
    return { statements: statements.filter((each) => each !== earlier), before, after };
  },
  "reorder the constraints": (draft, random) => {
    const all: Statement[] = constraintsOf(draft);
    if (all.length < 2) return undefined;
    const others = draft.statements.filter((each) => !all.includes(each));
    const statements = [...others, ...shuffled(all, () => random.next())];
    return { statements, before: "the constraints", after: "in another order" };
  },
  "name a value": (draft, random) => {
    const fitting = draft.sites.filter(
      ({ expr, names }) =>
        ["int", "bool"].includes(draft.kindOf(expr) ?? "") && isClosed(expr, names),
    );
    const site = some(fitting, random);
    if (!site) return undefined;
    const { span } = draft.statements[site.at]!;
    const name = draft.fresh("value");
    const letting: Statement = {
      kind: "letting",
      name: name.name,
      nameSpan: span,
      value: site.expr,
      span,
    };
    const statements = draft.replaced(site, name).toSpliced(site.at, 0, letting);
    return { statements, before: showExpr(site.expr), after: showStatement(letting) };
  },
  "name a domain": (draft, random) => {
    const fitting = draft.sites.flatMap((site) => {
      const { expr, names } = site;
      const first = expr.kind === "comprehension" ? expr.qualifiers[0] : undefined;
      if (expr.kind !== "comprehension" || first?.kind !== "binder") return [];
      const { domain } = first;
      if (domain?.kind !== "int" || first.source) return [];
      const values: Expr = { kind: "domain", domain };
      const isParameter = (each: Expr): boolean =>
        each.kind !== "name" ||
        draft.statements.some((own) => own.kind === "given" && own.name === each.name);
      const isFixed = !contains(values, (each) => !isParameter(each));
      const fits = isFixed && isClosed(values, names) && isDefined(values, names);
      return fits ? [{ site, list: expr, first, domain }] : [];
    });
    const found = some(fitting, random);
    if (!found) return undefined;
    const { site, list, first, domain } = found;
    const { span } = draft.statements[site.at]!;
    const { name } = draft.fresh("Range");
    const letting: Statement = { kind: "domain", name, nameSpan: span, domain, span };
    const qualifiers = list.qualifiers.with(0, { ...first, domain: { kind: "named", name } });
    const statements = draft.replaced(site, { ...list, qualifiers }).toSpliced(site.at, 0, letting);
    return { statements, before: showDomain(domain), after: showStatement(letting) };
  },
  "write out a letting": (draft, random) => {
    const bound = boundIn(draft);
    const fitting = draft.statements.filter(
      (each) =>
        each.kind === "letting" &&
        !each.domain &&
        !bound.some(({ name }) => name === each.name) &&
        !usesAny(
          each.value,
          bound.filter((name) => !bindersIn(each.value).includes(name)),
        ),
    );
    const old = some(fitting, random);
    if (old?.kind !== "letting") return undefined;
    const values = new Map([[old.name, old.value]]);
    const statements = draft.statements.map((each) =>
      mapStatement(each, (expr) => replacing(expr, values)),
    );
    return { statements, before: old.name, after: showExpr(old.value) };
  },
  "write out a domain": (draft, random) => {
    const bound = boundIn(draft);
    const fitting = draft.statements.filter(
      (each) =>
        each.kind === "domain" &&
        each.domain.kind === "int" &&
        !usesAny({ kind: "domain", domain: each.domain }, bound),
    );
    const old = some(fitting, random);
    if (old?.kind !== "domain") return undefined;
    // Only some uses change, so that a name has to be seen to be the same as its domain.
    const statements = draft.statements.map((each) => {
      if (random.chance(0.4)) return each;
      if (each.kind !== "find")
        return mapStatement(each, (expr) => withDomain(expr, old.name, old.domain));
      return { ...each, domain: unfolded(each.domain, old.name, old.domain) };
    });
    return { statements, before: old.name, after: showDomain(old.domain) };
  },
  "an attribute as a constraint": (draft, random) => {
    const fitting = draft.statements.flatMap((old) => {
      if (old.kind !== "find" || !("attributes" in old.domain)) return [];
      const { domain } = old;
      return domain.attributes.map((attribute) => ({ old, domain, attribute }));
    });
    const found = some(fitting, random);
    if (!found) return undefined;
    const { old, domain, attribute } = found;
    const value = meaningOf(attribute, domain, named(old.name), draft);
    const attributes = domain.attributes.filter((each) => each !== attribute);
    const rest = { ...old, domain: { ...domain, attributes } };
    return value && instead(draft, old, [rest, { kind: "constraint", value, span: old.span }]);
  },
};
