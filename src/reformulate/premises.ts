/**
 * Meets a rule's `given-that`. A premise is met by a constraint that is worded like it, or else by the
 * specification's facts, if they entail it.
 */
import { compareInts, isTrue } from "../algebra/scalars.js";
import { definedValue, type Scope } from "../refine/scope.js";
import type { Traits } from "../rules/format.js";
import { matchPattern } from "../rules/match.js";
import { counts, selects, traitsOf } from "../rules/meaning/outline.js";
import { proposals } from "../rules/meaning/propose.js";
import { attempt } from "../rules/meaning/setting.js";
import { filledIn, type LoopPattern } from "../rules/patterns/loop-pattern.js";
import {
  matchLoops,
  NOTHING_BOUND,
  type LoopMatch,
  type MatchClosed,
} from "../rules/patterns/match-loops.js";
import { phrased, shapeOf } from "../rules/patterns/phrasing.js";
import type { Premise } from "../rules/rule-set.js";
import { isMetavariable } from "../rules/snippets.js";
import type { Bindings } from "../rules/templates.js";
import { isOp, TRUE, typeOf } from "../syntax/build.js";
import { mapEach } from "../syntax/containers.js";
import { contains, isStatic, same } from "../syntax/traverse.js";
import type { Expr } from "../syntax/tree.js";
import { isScalar } from "../syntax/types.js";
import type { Subject } from "./facts.js";
import { piecesOf } from "./pieces.js";

/** How one premise is met. */
export interface Met {
  /** The premise, with its metavariables filled in. */
  readonly statement: Expr;
  /** The pieces of constraints that it follows from. */
  readonly sources: readonly Expr[];
  /** Its one source differs from it only in phrasing. */
  readonly isWorded: boolean;
}

export interface Found extends LoopMatch {
  readonly met: readonly Met[];
}

/** A rule's premises are asked of one variable. `known` binds `?self` and the domain's metavariables. */
export interface Question {
  readonly subject: Subject;
  readonly known: Bindings;
  readonly domains: ReadonlySet<string>;
  readonly scope: Scope;
  /** Set once every decision variable is declared, so that a metavariable may stand for one. */
  readonly bindsDecisions?: boolean;
}

const mayBind = (value: Expr, { scope, bindsDecisions }: Question): boolean =>
  (bindsDecisions === true || isStatic(value)) &&
  (value.kind === "domain" || value.kind === "comprehension" || isScalar(typeOf(value))) &&
  definedValue(value, scope) !== undefined;

/** Parameters match if they are provably equal, as `n` and `|int(1..n)|` may be. */
function matchingConstraints(question: Question): MatchClosed {
  const { scope } = question;
  const accepts = (_: string, value: Expr): boolean => mayBind(value, question);
  return (pattern, subject, values) => {
    if (contains(pattern, isMetavariable)) return matchPattern(pattern, subject, values, accepts);
    if (same(pattern, subject)) return values;
    if (!isStatic(pattern) || !isStatic(subject)) return undefined;
    const [a, b] = mapEach([pattern, subject], (each) => definedValue(each, scope));
    if (!a || !b) return undefined;
    const integers = [a, b].every((each) => typeOf(each).kind === "int");
    return (integers ? isTrue(compareInts("=", a, b, scope)) : same(a, b)) ? values : undefined;
  };
}

type Way = LoopMatch & { readonly met: Met };

const statementOf = ({ expr }: LoopPattern, { values, functions }: LoopMatch): Expr =>
  values.size + functions.size === 0 ? expr : filledIn(expr, values, functions);

const binds = ({ traits, template }: Premise[number], known: Bindings): boolean =>
  (traits ?? traitsOf(template.written)).metavariables.some((name) => !known.has(name));

/** A quick test: a count is read off a count, and an equation not off a single bound. */
function mayBeLike(piece: Expr, shape: string, traits: Traits): boolean {
  const isEquation = shape === "=" || shape === "forAll =";
  return (
    (!traits.counts || counts(piece)) &&
    (!traits.selects || selects(piece)) &&
    (!isEquation ||
      !/^(forAll )?<=?$/.test(shapeOf(piece)) ||
      contains(piece, (each) => isOp(each, "=") && counts(each)))
  );
}

function* worded(
  pattern: LoopPattern,
  pieces: readonly Expr[],
  earlier: LoopMatch,
  question: Question,
): Generator<Way> {
  for (const piece of pieces) {
    const wanted = { ...pattern, expr: phrased(pattern.expr) };
    for (const match of matchLoops(wanted, piece, matchingConstraints(question), earlier))
      yield {
        ...match,
        met: { statement: statementOf(pattern, match), sources: [piece], isWorded: true },
      };
  }
}

/** For a premise that binds metavariables, each piece of a constraint suggests its own values. */
function* guessed(
  pattern: LoopPattern,
  pieces: readonly Expr[],
  earlier: LoopMatch,
  question: Question,
): Generator<Way> {
  const { subject } = question;
  const { facts } = subject;
  for (const piece of pieces) {
    const fact = facts.normal(piece);
    const expr = fact && facts.normal(pattern.expr);
    const guesses =
      expr &&
      attempt(facts.setting, (inner) => proposals({ ...pattern, expr }, fact, earlier, inner));
    for (const { values, functions } of guesses ?? []) {
      const guess = {
        values: new Map([...values].map(([name, value]) => [name, facts.named(value, piece)])),
        functions: new Map(
          [...functions].map(([name, each]) => [
            name,
            { ...each, body: facts.named(each.body, piece) },
          ]),
        ),
      };
      const statement = statementOf(pattern, guess);
      const goal =
        [...guess.values.values()].every((value) => mayBind(value, question)) &&
        facts.normal(statement);
      if (goal && facts.knowledge(subject, [piece]).sourcesOf(goal)?.length)
        yield { ...guess, met: { statement, sources: [piece], isWorded: false } };
    }
  }
}

/** Each way to meet one premise. Those by wording come first. */
export function* waysToMeet(
  premise: Premise,
  question: Question,
  earlier: LoopMatch = NOTHING_BOUND,
): Generator<Way> {
  const { subject, known, domains } = question;
  const { facts } = subject;
  // A phrasing that is only a metavariable asks for the attribute that `for` binds it to.
  if (premise.some(({ template }) => same(known.get(template.text), TRUE)))
    return yield { ...earlier, met: { statement: TRUE, sources: [], isWorded: true } };
  const pieces = subject.constraints.flatMap(piecesOf);
  if (pieces.length === 0) return;
  const patterns = premise.flatMap((phrasing) => {
    const { shape, template } = phrasing;
    if (known.has(template.text)) return [];
    const traits = phrasing.traits ?? traitsOf(template.written);
    const likely = pieces.filter(
      (piece) =>
        facts.namesIn(piece).has(subject.variable.name) &&
        mayBeLike(facts.inlined(piece), shape, traits),
    );
    const isWorded = pieces.some((piece) => shapeOf(piece) === shape);
    const isLikely =
      isWorded || (binds(phrasing, known) ? likely.length > 0 : facts.about(subject, traits));
    const pattern = isLikely && facts.pattern(template, known, domains);
    return pattern ? { shape, pattern, traits, likely } : [];
  });
  const isClosed = ({ open }: LoopPattern): boolean =>
    [...open.keys()].every((name) => earlier.values.has(name) || earlier.functions.has(name));
  const taken = new Set<Expr>();
  for (const { shape, pattern } of patterns) {
    for (const way of worded(
      pattern,
      pieces.filter((piece) => shapeOf(piece) === shape),
      earlier,
      question,
    )) {
      for (const piece of way.met.sources) taken.add(piece);
      yield way;
    }
  }
  for (const { pattern, traits, likely } of patterns) {
    if (!isClosed(pattern)) {
      yield* guessed(
        pattern,
        likely.filter((piece) => !taken.has(piece)),
        earlier,
        question,
      );
      continue;
    }
    const statement = statementOf(pattern, earlier);
    // What an earlier premise has bound may be any data.
    const stated =
      taken.size === 0 &&
      (pattern.open.size > 0 ? facts.knowledge(subject, likely) : facts.about(subject, traits));
    const goal = stated && facts.normal(statement);
    const sources = goal && stated.sourcesOf(goal);
    if (sources) return yield { ...earlier, met: { statement, sources, isWorded: false } };
  }
}

/** Each way in which the specification meets all the premises. */
export function* meetings(
  premises: readonly Premise[],
  question: Question,
  earlier: Found = { ...NOTHING_BOUND, met: [] },
): Generator<Found> {
  const premise = premises[earlier.met.length];
  if (!premise) return yield earlier;
  // A later premise that binds metavariables is far quicker to rule out than this one may be to prove.
  const isOpen = (phrasing: Premise[number]): boolean => binds(phrasing, question.known);
  const last = earlier.met.length === 0 && premises.length > 1 ? premises.at(-1) : undefined;
  if (
    last?.every(isOpen) &&
    !premises.slice(0, -1).flat().some(isOpen) &&
    waysToMeet(last, question).next().done
  )
    return;
  for (const { values, functions, met } of waysToMeet(premise, question, earlier))
    yield* meetings(premises, question, { values, functions, met: [...earlier.met, met] });
}

export const sourcesOf = (met: readonly Met[]): Expr[] => [
  ...new Set(met.flatMap(({ sources }) => sources)),
];

/** The sources that the premises entail in turn. Only these may be left out of a model that enforces the premises. */
export function equivalentSources(met: readonly Met[], subject: Subject): Expr[] {
  const { facts } = subject;
  const worded = sourcesOf(met.filter(({ isWorded }) => isWorded));
  const sources = sourcesOf(met);
  if (sources.length === worded.length) return sources;
  const enforced = facts.knowledge(
    subject,
    met.map(({ statement }) => statement),
  );
  return sources.filter((piece) => {
    const goal = facts.normal(piece);
    return worded.includes(piece) || (goal !== undefined && enforced.sourcesOf(goal) !== undefined);
  });
}
