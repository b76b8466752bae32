/** Compares the two sides of a rewrite on larger operands, and on encodings from larger domains. */
import { pick, seeded } from "../../../evaluate/random.js";
import { typeOf } from "../../../syntax/build.js";
import { cached } from "../../../syntax/containers.js";
import type { Expr } from "../../../syntax/tree.js";
import type { Rewrite } from "../../rule-set.js";
import { groundOf } from "../instances/domains.js";
import { NO_SETTING, Sides, type Match, type Setting } from "../instances/sides.js";
import { onInstance, type Reach, type Tally } from "../outcome.js";
import type { Encoded } from "../representation.js";
import {
  describeTyping,
  hasLoops,
  loopMatchesOf,
  ownSides,
  rightSides,
  settingsOf,
} from "../rewrite.js";
import { EMPTY_SCOPE } from "../scope.js";
import { aimsFor } from "./aims.js";
import { rangesFor } from "./domains.js";
import { wander } from "./neighbours.js";
import { drawOperands, integersOf, type Surroundings } from "./operands.js";
import { rewriteConstants, type Sampled } from "./representation.js";
import { noteUnchecked, Trial, type Result } from "./trial.js";

/** For one aim or domain: the rows of operands that are drawn, and the neighbours of each that are tried. */
const ROWS = 8;
const NEIGHBOURS = 3;

/** Where a constant or the user asks, a chain of neighbours is this many times as long. */
const LONGER_CHAIN = 4;

/** The first few choices of types are the plainest, and get half of the rows. */
const PLAIN_TYPINGS = 3;

/** Sampled functions seldom make a quantified left side true, so a pattern with loops gets more rounds. */
const LOOP_ROUNDS = 4;

function tryRow(
  sides: Sides,
  setting: Setting,
  surroundings: Surroundings,
  trial: Trial,
  tally: Tally,
): void {
  const { row, domains } = drawOperands(sides.match.typing, surroundings, trial);
  const length = NEIGHBOURS * (trial.isAsked ? LONGER_CHAIN : 1);
  setting.enter();
  wander(row, domains, length, trial.random, (each) => sides.check(setting, each, tally));
}

/** `small` has the matches of the search in full. */
export function sampleGeneralRewrite(
  rule: Rewrite,
  small: readonly Match[],
  tally: Tally,
  reach: Reach,
): void {
  const random = seeded(1);
  const constants = rewriteConstants(rule);
  const rights = new Map<Match, Expr[]>();
  const typedRights = (match: Match): Expr[] =>
    onInstance(
      () => describeTyping(match.typing),
      () => rightSides(rule, match),
    );
  for (const aim of [...(reach.own ? [undefined] : []), ...aimsFor(reach, constants)]) {
    const ranges = rangesFor(aim, reach);
    const matches = hasLoops(rule) ? [...loopMatchesOf(rule, EMPTY_SCOPE, ranges)] : small;
    const known = hasLoops(rule) && !aim ? ownIntegers(reach) : [];
    const surroundings = { constants, hasLoops: hasLoops(rule), known };
    if (matches.length === 0) continue;
    const round = (): Result => {
      const trial = new Trial(random, reach, aim);
      return trial.run(tally, () => {
        // Every choice of types gets its turn where a constant or the user asks.
        for (const step of trial.steps(ROWS + (trial.isAsked ? matches.length : 0))) {
          const match = pick(step % 2 ? matches : matches.slice(0, PLAIN_TYPINGS), random);
          const right = cached(rights, match, () => typedRights(match));
          tryRow(
            new Sides(rule, match, right, trial.environment),
            NO_SETTING,
            surroundings,
            trial,
            tally,
          );
        }
      });
    };
    const results: Result[] = [];
    const rounds = reach.effort * (hasLoops(rule) ? LOOP_ROUNDS : 1);
    while (results.length < rounds && results.at(-1) !== "too large") results.push(round());
    if (results.includes("checked") || !results.includes("too large")) continue;
    if (aim) noteUnchecked(aim, tally);
    else tally.unchecked.push("on your specification");
  }
}

const ownIntegers = ({ own }: Reach) => (own?.domains ?? []).map(groundOf).flatMap(integersOf);

export function sampleOwnRewrite(rule: Rewrite, sampled: readonly Sampled[], tally: Tally): void {
  const constants = rewriteConstants(rule);
  const reached = new Map<Trial["aim"], boolean>();
  for (const { encodings, found, trial } of sampled) {
    const { aim, random, reach } = trial;
    const encoded: Encoded = [encodings.instance, encodings];
    const domain = groundOf(encodings.instance.domain);
    const type = typeOf(encodings.instance.domain);
    const surroundings = { constants, hasLoops: hasLoops(rule), known: integersOf(domain) };
    const settings = settingsOf(rule, encoded, found).sort((a, b) => b.weight - a.weight);
    trial.renew();
    const result = trial.run(tally, () => {
      const all = settings.length > 0 ? ownSides(rule, encoded, rangesFor(aim, reach)) : [];
      for (const step of all.length > 0 ? trial.steps(ROWS) : []) {
        // The heaviest come first, in case there is work for only a few.
        const setting = settings[step % settings.length]!;
        const self = { type, domain, value: setting.self ?? null };
        tryRow(pick(all, random), setting, { ...surroundings, self }, trial, tally);
      }
    });
    if (result !== "idle") reached.set(aim, result === "checked" || reached.get(aim) === true);
  }
  for (const [aim, isReached] of reached) if (aim && !isReached) noteUnchecked(aim, tally);
}
