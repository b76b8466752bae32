/** Checks that the two sides of a rewrite have the same type, value and definedness. */
import { checkExpr } from "../../check/expressions.js";
import { product } from "../../evaluate/enumerate.js";
import { inDomain } from "../../evaluate/membership.js";
import { seeded } from "../../evaluate/random.js";
import { equal, sorted } from "../../evaluate/values.js";
import { FALSE, operation, typeOf } from "../../syntax/build.js";
import { cached } from "../../syntax/containers.js";
import { showDomain } from "../../syntax/print/printer.js";
import { mapChildren, mentions, same } from "../../syntax/traverse.js";
import type { Expr, Refined } from "../../syntax/tree.js";
import { BOOL, showType } from "../../syntax/types.js";
import type { Representation, Rewrite } from "../rule-set.js";
import {
  describeInstance,
  domainInstances,
  groundOf,
  type DomainInstance,
} from "./instances/domains.js";
import { withDerived } from "./claims/derived.js";
import { typeRepresentation, type Encoding } from "./encodings.js";
import { leavesChoice, withOtherAnswers } from "./freedom.js";
import { operandValues, sampledOperands } from "./instances/operands.js";
import { readingsOf, samplesOf } from "./instances/samples.js";
import { BOUNDS, fact, onInstance, weight, type Tally } from "./outcome.js";
import type { Encoded } from "./representation.js";
import {
  ASCENDING,
  BROKEN,
  contextOf,
  EMPTY_SCOPE,
  possibly,
  typed,
  UNBROKEN,
  withNames,
  type Scope,
} from "./scope.js";
import { NO_SETTING, Sides, type Match, type Setting } from "./instances/sides.js";
import { typingsOf, type Typing } from "./instances/typings.js";

export const describeTyping = (typing: Typing): string[] =>
  [...typing].map(([name, type]) => `${name} has type ${showType(type)}`);

/** The scope of the rules in a representation's file. */
function ownScope({ name }: Representation, { domain }: DomainInstance, parts: Scope): Scope {
  const self: Refined = {
    kind: "refined",
    representation: name,
    origin: "?self",
    domain,
    type: typeOf(domain),
    names: [],
    args: [],
    shape: name,
    unique: true,
    ordered: false,
  };
  return { ...parts, bindings: new Map(parts.bindings).set("?self", self) };
}

/** The scopes that a rule can match in, one for each type of `?self`. */
export function* scopesOf({ owner }: Rewrite): Generator<Scope> {
  if (!owner) return yield EMPTY_SCOPE;
  const seen = new Set<string>();
  for (const instance of domainInstances(owner, owner.guard())) {
    const type = showType(typeOf(instance.domain));
    if (seen.has(type)) continue;
    seen.add(type);
    yield ownScope(owner, instance, typeRepresentation(owner, instance).scope);
  }
}

export const hasLoops = ({ data }: Rewrite): boolean => data.shape !== undefined;

export function* loopMatchesOf(rule: Rewrite, outer: Scope, ranges?: string[]): Generator<Match> {
  for (const { typing, scope } of readingsOf([rule.match], outer, ranges)) {
    const condition = onInstance(
      () => describeTyping(typing),
      () => possibly(rule.guard(), scope),
    );
    if (condition !== FALSE) yield { typing, scope, left: typed(rule.match, scope), condition };
  }
}

export function* matchesOf(
  rule: Rewrite,
  outer: Scope = EMPTY_SCOPE,
  typings: Iterable<Typing> = typingsOf(rule.pattern(), outer.bindings),
): Generator<Match> {
  if (hasLoops(rule)) return yield* loopMatchesOf(rule, outer);
  const bare = (expr: Expr): Expr =>
    expr.kind === "op" ? operation(expr.op, expr.args.map(bare)) : mapChildren(expr, bare);
  for (const typing of typings) {
    const scope = withNames(outer, typing);
    const context = contextOf(scope);
    const left = checkExpr(rule.pattern(), context);
    // With these types, core form may write the expression with other operators.
    if (context.diagnostics.length > 0 || !same(bare(left), bare(rule.pattern()))) continue;
    const condition = onInstance(
      () => describeTyping(typing),
      () => possibly(rule.guard(), scope),
    );
    if (condition !== FALSE) yield { typing, scope, left, condition };
  }
}

/** `into`, undefined where `defined` is false. */
export function rightSide(rule: Rewrite, { scope: matched, left }: Match): Expr {
  const scope = withDerived(rule, matched);
  const into = typed(rule.into, scope, typeOf(left));
  if (!rule.defined) return into;
  return operation("provided", [typed(rule.defined, scope, BOOL), into], typeOf(left));
}

function search(sides: Sides, settings: readonly Setting[], limit: number, tally: Tally): void {
  const types = [...sides.match.typing.values()];
  const values = operandValues(types, limit / settings.length);
  if (!values) return void tally.tooLarge++;
  const rows = product(values);
  if (types.length > 2) rows.push(...sampledOperands(types, limit / settings.length / 2));
  let lightest: { weight: number; lines: string[] } | undefined;
  const before = tally.cases;
  for (const setting of settings) {
    setting.enter();
    for (const row of rows) {
      if (lightest && setting.weight + weight(row) >= lightest.weight) continue;
      if (!sides.applies(row)) continue;
      const { differing } = sides.compare(row, tally);
      if (!differing) continue;
      const lines = sides.describe(setting, row, differing);
      lightest = { weight: setting.weight + weight(row), lines };
    }
  }
  if (lightest) sides.refute(lightest.lines);
  tally.instances += Math.sign(tally.cases - before);
}

/** Like `search`, for a pattern with loops. A finished model has no undefined terms, so `globals` get none. */
function sample(sides: Sides, settings: readonly Setting[], count: number, tally: Tally): void {
  const { rule, match } = sides;
  const random = seeded(tally.cases + 1);
  const before = tally.cases;
  for (const setting of settings) {
    setting.enter();
    for (const row of samplesOf(match.typing, count / settings.length, random, !rule.isGlobal))
      sides.check(setting, row, tally);
  }
  tally.instances += Math.sign(tally.cases - before);
}

/** The first few choices of types are the plainest, and get the largest search. */
const limitFor = (position: number): number => (position < 12 ? BOUNDS.cases : BOUNDS.cases / 4);

export function rightSides(rule: Rewrite, match: Match): Expr[] {
  const right = rightSide(rule, match);
  return leavesChoice(right) ? [right, withOtherAnswers(right)] : [right];
}

/** Returns the matches, for trying larger operands on. */
export function checkGeneralRewrite(rule: Rewrite, tally: Tally): Match[] {
  const matches: Match[] = [];
  for (const match of matchesOf(rule)) {
    onInstance(
      () => describeTyping(match.typing),
      () => {
        const sides = new Sides(rule, match, rightSides(rule, match), new Map());
        if (hasLoops(rule)) sample(sides, [NO_SETTING], BOUNDS.cases, tally);
        else search(sides, [NO_SETTING], limitFor(matches.length), tally);
      },
    );
    matches.push(match);
  }
  return matches;
}

function assumesAttributes(rule: Rewrite): boolean {
  const guard = rule.guard();
  return guard !== undefined && mentions(guard, "has");
}

/** A rule must hold whether or not the attributes that the representation leaves to others do. */
export function settingsOf(
  rule: Rewrite,
  [instance, encodings]: Encoded,
  found: readonly Encoding[],
): Setting[] {
  const type = typeOf(instance.domain);
  const domain = assumesAttributes(rule) && groundOf(instance.domain);
  return found
    .filter(({ value }) => value && (!domain || inDomain(value, domain)))
    .map(({ parts, value, members, broken, unbroken }) => ({
      self: value,
      weight: weight(value),
      enter: () => {
        encodings.assign(parts);
        encodings.environment.set("?self", value).set(BROKEN, broken).set(UNBROKEN, unbroken);
        encodings.environment.set(ASCENDING, equal(members!, sorted(members!)));
      },
      describe: () => [...encodings.describe(instance, parts), fact("?self", value, type)],
    }));
}

const ownTypings = new WeakMap<Rewrite, Map<string, Typing[]>>();

/** The two sides of a rule in a representation's file, for each way that it matches on one domain. */
export function ownSides(
  rule: Rewrite,
  [instance, encodings]: Encoded,
  ranges?: string[],
): Sides[] {
  const scope = ownScope(rule.owner!, instance, encodings.typed.scope);
  const known = cached(ownTypings, rule, () => new Map<string, Typing[]>());
  const typings = (): Typing[] => [...typingsOf(rule.pattern(), scope.bindings)];
  const matches = hasLoops(rule)
    ? loopMatchesOf(rule, scope, ranges)
    : matchesOf(rule, scope, cached(known, showType(typeOf(instance.domain)), typings));
  return [...matches].map((match) => {
    const right = onInstance(
      () => [...describeInstance(instance), ...describeTyping(match.typing)],
      () => encodings.prepare(rightSide(rule, match)),
    );
    return new Sides(rule, match, [right], encodings.environment);
  });
}

export function checkOwnRewrite(rule: Rewrite, instances: Iterable<Encoded>, tally: Tally): void {
  const readsDomain = assumesAttributes(rule);
  const done = new Set<string>();
  for (const encoded of instances) {
    const [instance, encodings] = encoded;
    const key = `${instance.key} ${encodings.other} ${readsDomain && showDomain(instance.domain)}`;
    if (done.has(key)) continue;
    done.add(key);
    const settings = settingsOf(rule, encoded, encodings.all!);
    if (settings.length === 0) continue;
    for (const sides of ownSides(rule, encoded)) {
      onInstance(
        () => [...describeInstance(instance), ...describeTyping(sides.match.typing)],
        () => {
          if (hasLoops(rule)) sample(sides, settings, BOUNDS.samples, tally);
          else search(sides, settings, BOUNDS.cases, tally);
        },
      );
    }
  }
}
