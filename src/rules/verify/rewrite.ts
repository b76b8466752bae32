/** Checks that the two sides of a rewrite have the same type, value and definedness. */
import { checkExpr } from "../../check/expressions.js";
import { product } from "../../evaluate/enumerate.js";
import { evaluate, holds, type Environment } from "../../evaluate/evaluate.js";
import { inDomain } from "../../evaluate/membership.js";
import { seeded } from "../../evaluate/random.js";
import { equal, hasItems, sorted, sortedDistinct, type Value } from "../../evaluate/values.js";
import { FALSE, isOp, operation, typeOf } from "../../syntax/build.js";
import { showDomain, showExpr } from "../../syntax/print/printer.js";
import { mapChildren, mentions, same, visit } from "../../syntax/traverse.js";
import type { Expr, Refined } from "../../syntax/tree.js";
import { BOOL, isCollectionKind, showType } from "../../syntax/types.js";
import type { Representation, Rewrite } from "../rule-set.js";
import {
  describeInstance,
  domainInstances,
  groundOf,
  type DomainInstance,
} from "./instances/domains.js";
import { typeRepresentation } from "./encodings.js";
import { leavesChoice, OTHER_ANSWERS_NOTE, withOtherAnswers } from "./freedom.js";
import { operandValues, sampledOperands } from "./instances/operands.js";
import { readingsOf, samplesOf, trimmed } from "./instances/samples.js";
import { BOUNDS, fact, onInstance, refute, weight, type Tally } from "./outcome.js";
import type { Encoded } from "./representation.js";
import {
  BROKEN,
  contextOf,
  EMPTY_SCOPE,
  possibly,
  typed,
  UNBROKEN,
  withNames,
  type Scope,
} from "./scope.js";
import { typingsOf, type Typing } from "./instances/typings.js";

/** A pattern with types for which the guard can hold. */
export interface Match {
  readonly typing: Typing;
  readonly scope: Scope;
  readonly left: Expr;
  /** What the guard requires of the values. */
  readonly condition: Expr;
}

export const describeTyping = (typing: Typing): string[] =>
  [...typing].map(([name, type]) => `${name} has type ${showType(type)}`);

/** The scope of the rules in a representation's file. */
function ownScope({ name }: Representation, { domain }: DomainInstance, parts: Scope): Scope {
  const self: Refined = {
    ...{ kind: "refined", representation: name, origin: "?self", domain, type: typeOf(domain) },
    ...{ names: [], args: [], shape: name, unique: true, ordered: false },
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

function* loopMatchesOf(rule: Rewrite, outer: Scope): Generator<Match> {
  for (const { typing, scope } of readingsOf([rule.match], outer)) {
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
export function rightSide(rule: Rewrite, { scope, left }: Match): Expr {
  const into = typed(rule.into, scope, typeOf(left));
  if (!rule.defined) return into;
  return operation("provided", [typed(rule.defined, scope, BOOL), into], typeOf(left));
}

/** The engine lifts the undefinedness of these before any rule sees them. */
function viewsOf(left: Expr): Expr[] {
  const views: Expr[] = [];
  visit(left, (each) => {
    const { kind } = typeOf(each);
    const isView = each.kind === "op" && (kind === "matrix" || isCollectionKind(kind));
    if (isView && each !== left) views.push(each);
  });
  return views;
}

function agree(left: Expr, a: Value | undefined, b: Value | undefined): boolean {
  if (a === undefined || b === undefined) return a === b;
  if (!hasItems(a) || !hasItems(b)) return equal(a, b);
  if (isOp(left, "support")) return equal(sortedDistinct(a.items), sortedDistinct(b.items));
  const anyOrder = isOp(left, "members") || isOp(left, "distinct");
  return anyOrder ? equal(sorted(a.items), sorted(b.items)) : equal(a, b);
}

/** A value for `?self` and its parts. A general rule has just one, which sets nothing. */
interface Setting {
  readonly weight: number;
  enter(): void;
  describe(): string[];
}

function search(
  rule: Rewrite,
  match: Match,
  rights: readonly Expr[],
  settings: readonly Setting[],
  environment: Environment,
  limit: number,
  tally: Tally,
): void {
  const { typing, left, condition } = match;
  const values = operandValues([...typing.values()], limit / settings.length);
  if (!values) return void tally.tooLarge++;
  const [names, views, rows] = [[...typing.keys()], viewsOf(left), product(values)];
  if (names.length > 2)
    rows.push(...sampledOperands([...typing.values()], limit / settings.length / 2));
  let lightest: { weight: number; lines: string[] } | undefined;
  let cases = 0;
  for (const setting of settings) {
    setting.enter();
    for (const row of rows) {
      if (lightest && setting.weight + weight(row) >= lightest.weight) continue;
      names.forEach((name, at) => environment.set(name, row[at]));
      if (!holds(condition, environment)) continue;
      if (views.some((view) => evaluate(view, environment) === undefined)) continue;
      cases++;
      const expected = evaluate(left, environment);
      const right = rights.find((each) => !agree(left, expected, evaluate(each, environment)));
      if (!right) continue;
      const lines = [
        ...setting.describe(),
        ...[...typing].map(([name, type], at) => fact(name, row[at], type)),
        ...describeSides(rule, left, right, rights, environment),
      ];
      lightest = { weight: setting.weight + weight(row), lines };
    }
  }
  if (lightest) refute(`the two sides of '${rule.name}' differ`, rule.span, lightest.lines);
  tally.cases += cases;
  tally.instances += Math.sign(cases);
}

/** Like `search`, for a pattern with loops. A finished model has no undefined terms, so `globals` get none. */
function sample(
  rule: Rewrite,
  { typing, scope, left, condition }: Match,
  rights: readonly Expr[],
  settings: readonly Setting[],
  environment: Environment,
  count: number,
  tally: Tally,
): void {
  const inputs = [...typing];
  const applies = (row: readonly Value[]): boolean => {
    inputs.forEach(([name], at) => environment.set(name, row[at]));
    return holds(condition, environment);
  };
  const differs = (right: Expr): boolean =>
    !agree(left, evaluate(left, environment), evaluate(right, environment));
  const random = seeded(tally.cases + 1);
  const before = tally.cases;
  for (const setting of settings) {
    setting.enter();
    for (const drawn of samplesOf(typing, count / settings.length, random, !rule.isGlobal)) {
      if (!applies(drawn)) continue;
      tally.cases++;
      const right = rights.find(differs);
      if (!right) continue;
      const row = rule.isGlobal ? drawn : trimmed(drawn, (each) => applies(each) && differs(right));
      applies(row);
      const domains = [...scope.domains].filter((name) => !rule.owner?.domains.has(name));
      refute(`the two sides of '${rule.name}' differ`, rule.span, [
        ...setting.describe(),
        ...domains.map((name) => `${name} = ${showExpr(scope.bindings.get(name)!)}`),
        ...inputs.map(([name, type], at) => fact(name, row[at], type)),
        ...describeSides(rule, left, right, rights, environment),
      ]);
    }
  }
  tally.instances += Math.sign(tally.cases - before);
}

function describeSides(
  rule: Rewrite,
  left: Expr,
  right: Expr,
  rights: readonly Expr[],
  environment: Environment,
): string[] {
  return [
    ...(right === rights[0] ? [] : [OTHER_ANSWERS_NOTE]),
    fact(`the left side, ${showExpr(rule.pattern())},`, evaluate(left, environment), typeOf(left)),
    fact("the right side", evaluate(right, environment), typeOf(left)),
  ].map(asSentence);
}

const asSentence = (line: string): string =>
  line.replace(/^(the (?:left side.*,|right side)) =/, "$1 is");

const NO_SETTING: Setting = { weight: 0, enter: () => undefined, describe: () => [] };

/** The first few choices of types are the plainest, and get the largest search. */
const limitFor = (position: number): number => (position < 12 ? BOUNDS.cases : BOUNDS.cases / 4);

export function checkGeneralRewrite(rule: Rewrite, tally: Tally): void {
  let position = 0;
  for (const match of matchesOf(rule)) {
    onInstance(
      () => describeTyping(match.typing),
      () => {
        const right = rightSide(rule, match);
        const rights = leavesChoice(right) ? [right, withOtherAnswers(right)] : [right];
        if (hasLoops(rule))
          sample(rule, match, rights, [NO_SETTING], new Map(), BOUNDS.cases, tally);
        else search(rule, match, rights, [NO_SETTING], new Map(), limitFor(position++), tally);
      },
    );
  }
}

/** It must hold whether or not the attributes that the representation leaves to others do. */
export function checkOwnRewrite(rule: Rewrite, instances: Iterable<Encoded>, tally: Tally): void {
  const guard = rule.guard();
  const assumesAttributes = guard !== undefined && mentions(guard, "has");
  const typings = new Map<string, Typing[]>();
  const done = new Set<string>();
  for (const [instance, encodings] of instances) {
    const key = `${instance.key} ${encodings.other} ${assumesAttributes && showDomain(instance.domain)}`;
    if (done.has(key)) continue;
    done.add(key);
    const { environment } = encodings;
    const [type, domain] = [typeOf(instance.domain), groundOf(instance.domain)];
    const settings = encodings
      .all!.filter(({ value }) => value && (!assumesAttributes || inDomain(value, domain)))
      .map(({ parts, value, broken, unbroken }): Setting => ({
        weight: weight(value),
        enter: () => {
          encodings.assign(parts);
          environment.set("?self", value).set(BROKEN, broken).set(UNBROKEN, unbroken);
        },
        describe: () => [...encodings.describe(instance, parts), fact("?self", value, type)],
      }));
    if (settings.length === 0) continue;
    const scope = ownScope(rule.owner!, instance, encodings.typed.scope);
    const name = showType(type);
    if (!typings.has(name) && !hasLoops(rule))
      typings.set(name, [...typingsOf(rule.pattern(), scope.bindings)]);
    for (const match of matchesOf(rule, scope, typings.get(name))) {
      onInstance(
        () => [...describeInstance(instance), ...describeTyping(match.typing)],
        () => {
          const rights = [encodings.prepare(rightSide(rule, match))];
          if (hasLoops(rule))
            sample(rule, match, rights, settings, environment, BOUNDS.samples, tally);
          else search(rule, match, rights, settings, environment, BOUNDS.cases, tally);
        },
      );
    }
  }
}
