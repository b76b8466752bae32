/** What each choice does to the time of the models that make it. Only measured times count. */
import { cached } from "../syntax/containers.js";
import { NOISE_SECONDS } from "./ranking.js";
import {
  isSolved,
  secondsOf,
  wasTimed,
  type ComparedModel,
  type Disagreement,
  type Effect,
  type Run,
} from "./results.js";

/** Each decision that a model makes, such as the second level of `x`, with its choice. */
function decisionsOf({ choices }: ComparedModel): [string, string][] {
  return choices.flatMap(({ variable, representations: [searched = ""] }) => {
    const levels: string[][] = [];
    let depth = 0;
    for (const token of searched.match(/[()]|[^(),\s]+/g) ?? []) {
      if (token === "(") depth++;
      else if (token === ")") depth--;
      else (levels[depth] ??= []).push(token);
    }
    return levels
      .filter(Boolean)
      .map((names, at): [string, string] => [
        at === 0 ? variable : `${variable}, level ${at + 1}`,
        names.join(", "),
      ]);
  });
}

const BREAKINGS: Readonly<Record<string, (model: ComparedModel) => string>> = {
  "symmetry breaking": ({ kernel }) => (kernel ? "no" : "yes"),
  "unnamed symmetry breaking": ({ unnamedSymmetryBreaking = "none" }) => unnamedSymmetryBreaking,
};

/** The decisions in which a model's variants differ. */
const breakingsOf = (
  model: ComparedModel,
  variants: readonly ComparedModel[],
): [string, string][] =>
  Object.entries(BREAKINGS)
    .filter(([, choiceOf]) => variants.some((other) => choiceOf(other) !== choiceOf(model)))
    .map(([decision, choiceOf]) => [decision, choiceOf(model)]);

/** A run that never started says nothing. */
const isMeasured = (run: Run): boolean => wasTimed(run) && (isSolved(run) || secondsOf(run) > 0);

const sum = (values: readonly number[]): number =>
  values.reduce((total, value) => total + value, 0);

/** The geometric mean. */
const typicalTime = (runs: readonly Run[]): number =>
  Math.exp(sum(runs.map((run) => Math.log(Math.max(secondsOf(run), NOISE_SECONDS)))) / runs.length);

const trialOf = ({ instance, solver }: Run): string => JSON.stringify([instance, solver]);

/** One choice's total time over another's, on the instances where both have run and either has finished. */
function against(
  own: readonly Run[],
  other: readonly Run[],
): Pick<Effect, "slowdown" | "penalised"> | undefined {
  const pairs = [...new Set(own.map(trialOf))]
    .map((trial) => {
      const on = (runs: readonly Run[]): Run[] => runs.filter((run) => trialOf(run) === trial);
      return [on(own), on(other)] as const;
    })
    .filter(([ours, theirs]) => theirs.length > 0 && [...ours, ...theirs].some(isSolved));
  if (pairs.length === 0) return undefined;
  return {
    slowdown:
      sum(pairs.map(([ours]) => typicalTime(ours))) /
      sum(pairs.map(([, theirs]) => typicalTime(theirs))),
    penalised: pairs.some(([ours]) => !ours.every(isSolved)),
  };
}

function effectsOfDecision(
  decision: string,
  choices: ReadonlyMap<string, readonly Run[]>,
): Effect[] {
  // The choice that finished on most instances is the one that the others can be set against.
  const reach = (runs: readonly Run[]): number => new Set(runs.filter(isSolved).map(trialOf)).size;
  const [reference = []] = [...choices.values()].sort((a, b) => reach(b) - reach(a));
  const effects = [...choices]
    .flatMap(([choice, runs]) => {
      const ratio = against(runs, reference);
      const models = new Set(runs.map(({ model }) => model)).size;
      return ratio ? { decision, choice, models, ...ratio } : [];
    })
    .sort((a, b) => a.slowdown - b.slowdown);
  const [best, second] = effects;
  if (!best || !second) return [];
  return effects.map((effect) => ({ ...effect, slowdown: effect.slowdown / best.slowdown }));
}

export function effectsOf(
  models: readonly ComparedModel[],
  runs: readonly Run[],
  disagreements: readonly Disagreement[],
): Effect[] {
  const decisions = new Map<string, Map<string, Run[]>>();
  const somePlain = models.some(({ id, channelled }) => id !== undefined && !channelled);
  for (const model of models) {
    const variants = models.filter(({ id }) => id === model.id);
    if (model.id === undefined || disagreements.some((each) => each.model === model.name)) continue;
    const measured = runs.filter((run) => run.model === model.name && isMeasured(run));
    // A channelled model's time says little about the one representation that it searches on.
    const representations = model.channelled && somePlain ? [] : decisionsOf(model);
    const channelling: [string, string] = ["channelling", model.channelled ? "yes" : "no"];
    const made = [
      ...(model === variants[0] ? [...representations, channelling] : []),
      ...breakingsOf(model, variants),
    ];
    for (const [decision, choice] of made) {
      const choices = cached(decisions, decision, () => new Map());
      cached(choices, choice, (): Run[] => []).push(...measured);
    }
  }
  return [...decisions]
    .sort(
      ([a], [b]) => Number(a === "channelling") - Number(b === "channelling") || a.localeCompare(b),
    )
    .flatMap(([decision, choices]) => effectsOfDecision(decision, choices));
}
