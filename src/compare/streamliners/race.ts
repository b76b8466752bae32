/**
 * Chooses streamliners. The complete model's times split the instances into easier and harder ones.
 * Single streamliners race on the easier, then combinations of the survivors, and the finalists are
 * checked on the harder. Every decision rests on stored runs alone, so a race resumes where it stopped.
 */
import { isMaximising, type Specification } from "../../check/specification.js";
import type { Model } from "../../emit/model.js";
import { stemOf } from "../../files/names.js";
import { instancesOf, type NamedInstance } from "../../solve/batch/instances.js";
import { openSolver, forMeasuring } from "../../solve/solvers.js";
import { numbersOf, type Streamliner } from "../../streamline/streamliners.js";
import { fail, InputError, type Source } from "../../syntax/diagnostic.js";
import type { Task } from "../runs/measure.js";
import { isSolved, secondsOf, wasTimed } from "../results.js";
import { DEFAULT_TIME_LIMIT } from "../runs/line-up.js";
import { figuresOf, gainOf, worthOf, type Gain } from "./gain.js";
import { SHORT_LIST_VERSION, type Finalist, type StreamlinerComparison } from "./results.js";
import { Trials, type Entry, type TrialOptions } from "./trials.js";

export interface Field {
  readonly complete: Model;
  readonly streamliners: readonly Streamliner[];
  readonly streamlined: (model: Model, streamliners: readonly Streamliner[]) => Model;
}

interface Candidate extends Entry {
  readonly streamliners: readonly Streamliner[];
}

/** These bound the number of runs. None was tuned. */
const MOST = { survivors: 6, extended: 3, together: 3, finalists: 5 };

/** A candidate is dropped once it has missed on this many instances more than it has hit. */
const MISSES = 3;

/** The part of the instances that is kept for the check. */
const HARDER_SHARE = 1 / 3;

/** A streamlined run is of no use once it has taken this much longer than the complete one. */
const PATIENCE = { factor: 1.25, seconds: 0.5 };

const sum = (numbers: readonly number[]): number => numbers.reduce((all, each) => all + each, 0);

const clash = (a: Streamliner, b: Streamliner): boolean =>
  a.groups.some((group) => b.groups.includes(group));

class Race {
  readonly trials: Trials;
  readonly candidates = new Map<string, Candidate | undefined>();
  private readonly complete: Entry;

  constructor(
    private readonly spec: Specification,
    private readonly field: Field,
    private readonly timeLimit: number,
    private readonly options: TrialOptions,
  ) {
    this.trials = new Trials(spec, forMeasuring(options), options);
    this.complete = { name: "complete", text: field.complete.text };
  }

  /** Easiest first, without those that have no solution to keep. */
  async graded(instances: readonly NamedInstance[]): Promise<NamedInstance[]> {
    const { complete: entry, timeLimit, trials } = this;
    await trials.make(instances.map((instance) => ({ entry, instance, timeLimit })));
    const timed = instances.flatMap((instance) => {
      const run = trials.runOf(entry, instance);
      if (!run || !wasTimed(run) || run.status === "unsatisfiable") return [];
      return { instance, seconds: isSolved(run) ? secondsOf(run) : timeLimit };
    });
    return timed.sort((a, b) => a.seconds - b.seconds).map(({ instance }) => instance);
  }

  /** The singles, and then ever larger combinations of those that survive. Best first. */
  async choose(easier: readonly NamedInstance[]): Promise<Candidate[]> {
    const singles = this.field.streamliners.flatMap((each) => this.newCandidate([each]));
    const all = await this.heat(singles, easier);
    const survivors = this.varied(all, easier, MOST.survivors);
    let leaders = survivors;
    for (let size = 2; size <= MOST.together && !this.trials.halted; size++) {
      const larger = leaders.flatMap((leader) =>
        survivors
          .flatMap(({ streamliners }) => streamliners)
          .filter((more) => !leader.streamliners.some((each) => clash(each, more)))
          .flatMap((more) => this.newCandidate([...leader.streamliners, more])),
      );
      const improved = (await this.heat(larger, easier)).filter((candidate) =>
        this.beatsItsParts(candidate, all, easier),
      );
      all.push(...improved);
      leaders = improved.slice(0, MOST.extended);
    }
    return this.varied(this.ranked(all, easier), easier, MOST.finalists);
  }

  async run(candidates: readonly Candidate[], instances: readonly NamedInstance[]): Promise<void> {
    await this.trials.make(
      instances.flatMap((instance) =>
        candidates.map((entry) => ({ entry, instance, timeLimit: this.limitOn(instance) })),
      ),
    );
  }

  /** One entry for each of the instances that the candidate was run on. */
  gains(candidate: Candidate, instances: readonly NamedInstance[]): (Gain | undefined)[] {
    const minimising = !isMaximising(this.spec);
    return instances.flatMap((instance) => {
      const complete = this.trials.runOf(this.complete, instance);
      const own = this.trials.runOf(candidate, instance);
      return complete && own ? [gainOf(complete, own, minimising)] : [];
    });
  }

  /** Those that gain anything, best first. */
  ranked(candidates: readonly Candidate[], instances: readonly NamedInstance[]): Candidate[] {
    return candidates
      .map((candidate) => ({ candidate, worth: this.worth(candidate, instances) }))
      .filter(({ worth }) => worth > 0)
      .sort((a, b) => b.worth - a.worth)
      .map(({ candidate }) => candidate);
  }

  private worth(candidate: Candidate, instances: readonly NamedInstance[]): number {
    return sum(this.gains(candidate, instances).map(worthOf));
  }

  private limitOn(instance: NamedInstance): number {
    const run = this.trials.runOf(this.complete, instance);
    if (!run || !isSolved(run)) return this.timeLimit;
    const seconds = PATIENCE.factor * secondsOf(run) + PATIENCE.seconds;
    return Math.min(this.timeLimit, Math.ceil(seconds * 10) / 10);
  }

  /** Nothing if it has been raced already, or if the model cannot take it. */
  private newCandidate(unordered: readonly Streamliner[]): Candidate[] {
    const streamliners = unordered.toSorted((a, b) => a.number - b.number);
    const name = numbersOf(streamliners);
    if (this.candidates.has(name)) return [];
    try {
      const { text } = this.field.streamlined(this.field.complete, streamliners);
      const candidate = { name, text, streamliners };
      this.candidates.set(name, candidate);
      return [candidate];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.candidates.set(name, undefined);
      return [];
    }
  }

  private isOut(candidate: Candidate, instances: readonly NamedInstance[]): boolean {
    return sum(this.gains(candidate, instances).map((gain) => (gain ? -1 : 1))) >= MISSES;
  }

  private async heat(
    entered: readonly Candidate[],
    instances: readonly NamedInstance[],
  ): Promise<Candidate[]> {
    let left = entered;
    for (const [at, instance] of instances.entries()) {
      if (this.options.signal?.aborted) break;
      const met = instances.slice(0, at);
      if (this.options.race !== false) left = left.filter((each) => !this.isOut(each, met));
      await this.run(left, [instance]);
    }
    return this.ranked(left, instances);
  }

  private beatsItsParts(
    candidate: Candidate,
    others: readonly Candidate[],
    instances: readonly NamedInstance[],
  ): boolean {
    return others
      .filter(({ streamliners }) =>
        streamliners.every((each) => candidate.streamliners.includes(each)),
      )
      .every((part) => this.worth(part, instances) < this.worth(candidate, instances));
  }

  /** The best, but first those that are the best on some instance, so that they cover one another. */
  private varied(
    ranked: readonly Candidate[],
    instances: readonly NamedInstance[],
    most: number,
  ): Candidate[] {
    const winners = new Set(instances.flatMap((each) => this.ranked(ranked, [each]).slice(0, 1)));
    const first = ranked.filter((each, at) => at === 0 || winners.has(each));
    const chosen = new Set([...new Set([...first, ...ranked])].slice(0, most));
    return ranked.filter((each) => chosen.has(each));
  }
}

/** When planning, `wanted` has the runs of the next round, and nothing once the race is decided. */
export async function raceStreamliners(
  spec: Specification,
  field: Field,
  files: readonly Source[],
  options: TrialOptions = {},
): Promise<{ comparison: StreamlinerComparison; wanted: readonly Task[] }> {
  const { timeLimit = DEFAULT_TIME_LIMIT } = options;
  if (options.solver?.includes(",")) fail("streamliners are raced under one solver at a time");
  if (field.streamliners.length === 0) fail(`${spec.source.name} has no streamliners`);
  const solver = openSolver(forMeasuring(options)).identity();
  const instances = instancesOf(spec, files, timeLimit).map((each) => ({
    ...each,
    name: each.name || stemOf(spec.source.name),
  }));
  const race = new Race(spec, field, timeLimit, options);
  const { trials } = race;

  const graded = await race.graded(instances);
  const split = graded.length - (graded.length > 1 ? Math.ceil(graded.length * HARDER_SHARE) : 0);
  const easier = graded.slice(0, split);
  const harder = graded.slice(split);
  const finalists = trials.halted || split === 0 ? [] : await race.choose(easier);
  if (!trials.halted) await race.run(finalists, harder);
  const passed = harder.length > 0 ? race.ranked(finalists, harder) : finalists;

  const describe = (candidate: Candidate): Finalist => ({
    streamliners: candidate.streamliners.map(({ number, name, constraint }) => ({
      number,
      name,
      constraint,
    })),
    easier: figuresOf(race.gains(candidate, easier)),
    harder: figuresOf(race.gains(candidate, harder)),
  });
  const raced = [...race.candidates.values()].flatMap((each) => each ?? []);
  const sizes = raced.map((each) => each.streamliners.length);
  const comparison: StreamlinerComparison = {
    version: SHORT_LIST_VERSION,
    specification: spec.source.name,
    solver,
    timeLimit,
    model: field.complete.id,
    interrupted: trials.halted,
    easier: easier.map(({ name }) => name),
    harder: harder.map(({ name }) => name),
    unsatisfiable: trials.runs.flatMap((run) =>
      run.status === "unsatisfiable" ? run.instance : [],
    ),
    singles: sizes.filter((size) => size === 1).length,
    combinations: sizes.filter((size) => size > 1).length,
    shortList: trials.halted ? [] : passed.map(describe),
    rejected: trials.halted ? [] : finalists.filter((each) => !passed.includes(each)).map(describe),
    raced: raced.map(describe),
    runs: trials.runs,
  };
  return { comparison, wanted: trials.wanted };
}
