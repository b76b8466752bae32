/** The mistakes that show without evaluating anything, and so are reported whenever a file is loaded. */
import { throwIfFaulty } from "../../../check/context.js";
import { checkExpr } from "../../../check/expressions.js";
import {
  attributesOf,
  impliedAttributesOf,
  SHORTHANDS,
  takesValue,
} from "../../../syntax/attributes.js";
import { isCollectionDomain, isOp } from "../../../syntax/build.js";
import {
  didYouMean,
  fail,
  InputError,
  type Diagnostic,
  type Source,
} from "../../../syntax/diagnostic.js";
import { CALLS } from "../../../syntax/operators.js";
import { freeNames, mentions, visit } from "../../../syntax/traverse.js";
import type { CollectionDomain, Domain } from "../../../syntax/tree.js";
import { HOLDS } from "../../assumptions.js";
import { OTHER, primed, representationsIn, type RuleFile, type Snippet } from "../../format.js";
import { anyOfKind, checkedPattern, openMetavariables } from "../../patterns/loop-pattern.js";
import {
  anyDomainPattern,
  domainPattern,
  type ImpliedRule,
  type AttributeRule,
  type ChannelRule,
  type DomainPattern,
  type Representation,
  type Rewrite,
  type StreamlinerRule,
} from "../../rule-set.js";
import { constantEnds } from "../../match-domain.js";
import { isMetavariable, spanOfSnippet } from "../../snippets.js";
import { typeAttribute } from "../attribute.js";
import { domainInstances, streamlinerInstances } from "../instances/domains.js";
import { typeRepresentation } from "../encodings.js";
import { typeImplied } from "../implied.js";
import {
  amountsOf,
  lintGuard,
  lintNames,
  lintPartNames,
  lintPremises,
  lintResult,
  untyped,
  untypedPattern,
  withOpen,
} from "./lint-names.js";
import { lintGlobal } from "./lint-global.js";
import { faultsOf, placeOf } from "../outcome.js";
import { hasLoops, matchesOf, rightSide, scopesOf } from "../rewrite.js";
import { contextOf, EMPTY_SCOPE, typed, type Scope } from "../scope.js";
import { typeStreamliner } from "../streamliner.js";
import { IMPLIED_KINDS, subjectsOf } from "../subjects.js";
import { metavariablesOf, typingsOf } from "../instances/typings.js";

function lintAttributes({ kind, attributes }: CollectionDomain): void {
  const known = [...attributesOf(kind), ...impliedAttributesOf(kind)];
  for (const { name, value, span } of attributes) {
    const spelt = SHORTHANDS[kind].get(name);
    if (spelt) {
      const hint = spelt[0] ? `write ${spelt.join(", ")}` : "leave it out";
      fail(`a pattern cannot use the shorthand '${name}'`, span, hint);
    }
    if (!known.includes(name)) {
      const hint = didYouMean(name, known) ?? `it takes ${known.join(", ")}`;
      fail(`a ${kind} has no attribute '${name}'`, span, hint);
    }
    if (value ? !isMetavariable(value) : takesValue(name)) {
      fail("an attribute in a pattern takes a metavariable", span, `write '${name} ?n'`);
    }
  }
}

function lintDomainPattern({ pattern, domains }: DomainPattern<Domain>): void {
  const walk = (domain: Domain): void => {
    if (isCollectionDomain(domain)) lintAttributes(domain);
    if ("items" in domain && domain.kind !== "combined") return domain.items.forEach(walk);
    const open = domain.kind === "named" && domain.name.startsWith("?") && !domain.ranges;
    if (open || domain.kind === "bool" || constantEnds(domain)) return;
    const hint = "write ?T, and narrow it with a test such as 'when: isInt(?T)'";
    fail("an element domain in a pattern is a metavariable", domain.span ?? pattern.span, hint);
  };
  walk(pattern);
  const names = [...domains, ...amountsOf(pattern)];
  const reserved = names.find((name) => name === "?self" || name === "?value");
  if (reserved) fail(`'${reserved}' has a meaning of its own`, pattern.span, "use another name");
  const both = names.find((name, at) => names.indexOf(name) < at);
  if (both) fail(`'${both}' stands for both a domain and an attribute's value`, pattern.span);
}

function lintImplied(rule: ImpliedRule, source: Source): void {
  lintPartNames(rule.data.derived, source);
  if (rule.premises.length === 0 && rule.data.replaces)
    fail("'replaces' needs a 'given-that' to replace", rule.span);
  const outer = untypedPattern(rule, "?self");
  const scope = withOpen(lintPremises(rule.premises, outer, true), outer);
  lintGuard(rule.guard(), scope);
  lintNames([...rule.derived.values()], scope);
  lintNames(rule.holds, untyped([...rule.derived.keys()], scope));
  for (const instance of domainInstances(rule, rule.domainGuard()))
    if (typeImplied(rule, instance).length > 0) return;
}

function lintStreamliner(rule: StreamlinerRule): void {
  lintDomainPattern(rule);
  const scope = untypedPattern(rule, "?self");
  lintGuard(rule.guard(), scope);
  lintNames([rule.lifts], untypedPattern(rule));
  lintNames([rule.assume], untyped(rule.lifts ? [HOLDS] : [], scope));
  if (rule.lifts && !rule.assume.mentions(HOLDS))
    fail(`a streamliner with 'lifts' must apply ${HOLDS}`, placeOf(rule.assume));
  let first: readonly Diagnostic[] | undefined;
  for (const instance of streamlinerInstances(rule, rule.guard())) {
    const faults = faultsOf(() => typeStreamliner(rule, instance));
    if (faults.length === 0) return;
    first ??= faults;
  }
  if (first) throw new InputError(first);
}

/** The other representation may be in another file, so any name with a prime may be one of its parts. */
function lintChannel(rule: ChannelRule): void {
  const mentioned = rule.ties.flatMap(({ written }) => [...freeNames(written)]);
  const theirs = rule.with ? mentioned.filter((name) => name.endsWith(primed(""))) : [];
  const parts = [...(rule.owner?.parts.keys() ?? []), ...theirs];
  for (const { written } of rule.ties) {
    visit(written, (each) => {
      if (!isOp(each, "before") && !isOp(each, "fixed")) return;
      fail(`a channel cannot use '${each.op}', which means something else on each side`, each.span);
    });
  }
  lintGuard(rule.guard(), untypedPattern(rule, "?self", OTHER));
  lintNames(rule.ties, untypedPattern(rule, "?self", OTHER, ...parts));
}

function lintRepresentation(representation: Representation, source: Source): void {
  const { parts, members, order, encode, structure, symmetry, data } = representation;
  lintPartNames(data.reformulates ? [] : [...data.parts, ...data.derived], source);
  lintPremises(representation.premises, untypedPattern(representation, "?self"), false);
  lintGuard(representation.guard(), untypedPattern(representation, "?self"));
  for (const name of representation.derived) {
    const reader = [members, order].find((template) => template?.mentions(name));
    if (reader)
      fail(
        `a value is read from its parts alone, and '${name}' is derived`,
        placeOf(reader),
        "move it to 'parts'",
      );
  }
  const branching = representation.search.flatMap((step) => ("on" in step ? step.on : []));
  const inner = [
    members,
    order,
    ...structure.values(),
    ...symmetry.map((each) => each.break),
    ...branching,
  ];
  const faults = [
    () => lintNames([...parts.values()], untypedPattern(representation)),
    () => lintNames([...encode.values()], untypedPattern(representation, "?value")),
    () => lintNames(inner, untypedPattern(representation, ...parts.keys())),
  ].flatMap(faultsOf);
  if (faults.length > 0) throw new InputError(faults);
  const [instance] = domainInstances(representation, representation.guard());
  if (!instance) return;
  const { scope } = typeRepresentation(representation, instance);
  for (const each of branching) typed(each, scope);
}

function lintLoopRewrite(rule: Rewrite, outer: Scope): void {
  const open = withOpen(openMetavariables(rule.match.written, outer.bindings), outer);
  const known = new Map(rule.owner && [["?self", anyOfKind(rule.owner.pattern)]]);
  checkedPattern(rule.match, known, new Set());
  lintGuard(rule.guard(), open);
  lintResult(rule, open);
  lintRightSide(rule, (scope) => matchesOf(rule, scope));
}

/** A rule that is well typed for some operands may load. `check-rules` tries the rest. */
function lintRightSide(
  rule: Rewrite,
  matchesIn: (scope: Scope) => ReturnType<typeof matchesOf>,
): void {
  let first: readonly Diagnostic[] | undefined;
  for (const scope of scopesOf(rule)) {
    for (const match of matchesIn(scope)) {
      const faults = faultsOf(() => rightSide(rule, match));
      if (faults.length === 0) return;
      first ??= faults;
    }
  }
  if (first) throw new InputError(first);
}

function lintRewrite(rule: Rewrite): void {
  const { owner } = rule;
  const pattern = rule.pattern();
  const outer = owner && untypedPattern(owner, ...owner.parts.keys());
  if (rule.isGlobal && !rule.data.shape?.startsWith("forAll"))
    fail("a pattern in 'globals' starts with 'forAll'", pattern.span);
  visit(pattern, (each) => {
    if (isOp(each, "collect")) {
      fail(`a pattern cannot use '${each.spelling}'`, each.span, "match a metavariable instead");
    }
    if (isMetavariable(each) && outer?.bindings.has(each.name)) {
      fail(`'for' has already bound '${each.name}'`, each.span, "use another name");
    }
    if (each.kind !== "name" || isMetavariable(each) || hasLoops(rule)) return;
    const hint = didYouMean(each.name, CALLS.keys()) ?? "a metavariable starts with '?'";
    fail(`'${each.name}' is neither an operator nor a metavariable`, each.span, hint);
  });
  if (owner && !mentions(pattern, "?self")) {
    const hint = "move a rule that holds for every representation to a file of its own";
    fail("a pattern in a representation's file must mention ?self", pattern.span, hint);
  }
  if (hasLoops(rule)) return lintLoopRewrite(rule, outer ?? EMPTY_SCOPE);
  const open = untyped(metavariablesOf(pattern), outer);
  lintGuard(rule.guard(), open);
  lintResult(rule, open);
  let typable = false;
  let last = open;
  lintRightSide(rule, (scope) => {
    const typings = [...typingsOf(pattern, scope.bindings)];
    typable ||= typings.length > 0;
    last = untyped(
      metavariablesOf(pattern).filter((name) => !scope.bindings.has(name)),
      scope,
    );
    return matchesOf(rule, scope, typings);
  });
  if (typable) return;
  const context = contextOf(last);
  checkExpr(pattern, context);
  throwIfFaulty(context);
}

function lintAttribute(rule: AttributeRule): void {
  if (!attributesOf(rule.pattern.kind).includes(rule.attribute)) {
    fail("'for' must start with the attribute that this rule defines", rule.pattern.span);
  }
  lintNames([rule.means], untypedPattern(rule, "?self"));
  let first: readonly Diagnostic[] = [];
  for (const instance of domainInstances(rule, undefined, true)) {
    const faults = faultsOf(() => typeAttribute(rule, instance));
    if (faults.length === 0) return;
    if (first.length === 0) first = faults;
  }
  if (first.length > 0) throw new InputError(first);
}

export function lintRuleFile(file: RuleFile): readonly Diagnostic[] {
  const source: Source = { name: file.path, text: file.text };
  const lintImpliedPattern = (snippet: Snippet): void => {
    const parsed = anyDomainPattern(source, snippet);
    if (!IMPLIED_KINDS.includes(parsed.pattern.kind))
      fail("'for' needs the domain of a collection or a matrix", parsed.pattern.span);
    lintDomainPattern(parsed);
  };
  const early = [
    ...[...representationsIn(file), ...file.attributes].flatMap((each) =>
      faultsOf(() => lintDomainPattern(domainPattern(source, each.for))),
    ),
    ...file.channels.flatMap((each) =>
      faultsOf(() => each.for && lintDomainPattern(domainPattern(source, each.for))),
    ),
    ...[...file.implied, ...file.lemmas].flatMap((each) =>
      faultsOf(() => each.for && lintImpliedPattern(each.for)),
    ),
    ...file.normalisations.flatMap(({ shape, match }) =>
      faultsOf(
        () =>
          shape === undefined ||
          fail("a normalisation's pattern has no loops", spanOfSnippet(source, match)),
      ),
    ),
  ];
  if (early.length > 0) return early;
  const subjects = subjectsOf(file);
  const { representation, reformulations, rewrites, attributes, implied, streamliners, channels } =
    subjects;
  const own = faultsOf(() => representation && lintRepresentation(representation, source));
  return [
    ...own,
    ...(subjects.global ? lintGlobal(subjects.global) : []),
    ...(own.length > 0 ? [] : rewrites).flatMap((rule) => faultsOf(() => lintRewrite(rule))),
    ...(own.length > 0 ? [] : implied).flatMap((rule) => faultsOf(() => lintImplied(rule, source))),
    ...(own.length > 0 ? [] : channels).flatMap((rule) => faultsOf(() => lintChannel(rule))),
    ...reformulations.flatMap((rule) => faultsOf(() => lintRepresentation(rule, source))),
    ...attributes.flatMap((rule) => faultsOf(() => lintAttribute(rule))),
    ...streamliners.flatMap((rule) => faultsOf(() => lintStreamliner(rule))),
  ];
}
