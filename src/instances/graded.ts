/** Instances that are chosen by how the recommended model fares on them. */
import { statementsOf, type Specification } from "../check/specification.js";
import { isSolved, secondsOf, type Measurement } from "../compare/results.js";
import { hasItems, isInt } from "../evaluate/values.js";
import { enumSizeName } from "../syntax/build.js";
import { sizeAt, type Guide, type Window } from "./guide.js";
import { isRepeat, type Drawn, type InstanceSource, type Obstacle } from "./source.js";

export interface Timed extends Drawn {
  readonly seconds?: number;
}

export interface Grading {
  readonly count: number;
  /** In seconds. Without it, only `satisfiable` is asked for. */
  readonly band?: Window;
  readonly satisfiable: boolean;
  readonly signal: AbortSignal;
  readonly measure: (text: string) => Promise<Measurement>;
}

export interface Yield {
  readonly found: Timed[];
  /** Why there are fewer than were asked for. */
  readonly obstacle?: Obstacle;
}

type Verdict = "easy" | "right" | "hard";

/** The search gives up after this many misses in a row, or this many of them that ran out of time. */
const MOST = { misses: 80, timeouts: 20 };
const LEAST_BOLDNESS = 0.05;
const REDRAWS = 30;
/** If none of this many instances has a solution, those without one are grown instead. */
const PATIENCE = 8;

/** The numbers and sizes at the top of an instance, which are what grows and shrinks. */
function amountsOf(spec: Specification, { instance: { environment } }: Drawn): Map<string, number> {
  const amounts = new Map<string, number>();
  for (const { kind, name } of statementsOf(spec, "given", "enum")) {
    const value = environment.get(kind === "enum" ? enumSizeName(name) : name);
    if (isInt(value)) amounts.set(name, Number(value));
    else if (hasItems(value)) amounts.set(sizeAt(name), value.items.length);
  }
  return amounts;
}

/** A walk towards the band, in steps that get more cautious each time that one goes too far. */
class Walk {
  private anchor?: { readonly amounts: Map<string, number>; readonly verdict: Verdict };
  /** From 1 down. It is both the part by which an amount may change, and the chance that it does. */
  private boldness = 1;
  private runs = 0;
  private sawSolution = false;

  constructor(
    private readonly spec: Specification,
    private readonly start: Guide,
    private readonly source: InstanceSource,
  ) {}

  /** Where a step leads only to instances that have been tried, it takes a bolder one. */
  async draw(): Promise<Drawn | Obstacle> {
    for (let left = this.anchor ? REDRAWS : 0; ; left--) {
      const drawn = await this.source.next(this.nextGuide(), left === 0);
      if (left === 0 || !("reason" in drawn && isRepeat(drawn))) return drawn;
      this.boldness = Math.min(1, this.boldness * 1.1);
    }
  }

  /** What does not change is drawn again, and that alone may change the time a great deal. */
  private nextGuide(): Guide {
    const { anchor, start, boldness } = this;
    if (!anchor) return start;
    const windows = new Map(start.windows);
    for (const [place, amount] of anchor.amounts) {
      const moves = this.source.random() < Math.max(boldness, 1 / (anchor.amounts.size + 1));
      const less = Math.max(Math.min(amount, 1), Math.floor(amount / (1 + boldness)));
      const more = Math.max(amount + 1, Math.ceil(amount * (1 + boldness)));
      windows.set(place, [
        moves && anchor.verdict !== "easy" ? Math.min(less, amount) : amount,
        moves && anchor.verdict !== "hard" ? more : amount,
      ]);
    }
    return { ...start, windows };
  }

  hear(drawn: Drawn, verdict: Verdict, hasSolution: boolean, needsSolution: boolean): void {
    this.runs++;
    this.sawSolution ||= hasSolution;
    // Instances with no solution are mostly trivial, however large.
    const leads = hasSolution || (!needsSolution && !this.sawSolution && this.runs > PATIENCE);
    const isShrinking = !this.anchor || this.anchor.verdict === "hard";
    const overshot = verdict === "hard" && !isShrinking;
    // Where even the least steps go too far, the anchor was easy only by luck.
    const retreats = overshot && this.boldness === LEAST_BOLDNESS;
    if (verdict === "hard" ? isShrinking || retreats : leads || verdict === "right")
      this.anchor = { amounts: amountsOf(this.spec, drawn), verdict };
    if (verdict === "easy") this.boldness = Math.min(1, this.boldness * 1.3);
    else if (verdict === "right" || overshot)
      this.boldness = Math.max(LEAST_BOLDNESS, this.boldness / 3);
  }
}

function verdictOn(run: Measurement, { band, satisfiable }: Grading): Verdict {
  if (!band) return run.solution ? "right" : isSolved(run) ? "easy" : "hard";
  if (!isSolved(run) || secondsOf(run) > band[1]) return "hard";
  return secondsOf(run) < band[0] || (satisfiable && !run.solution) ? "easy" : "right";
}

function missed({ band, satisfiable }: Grading, runs: readonly Measurement[]): Obstacle {
  const wanted = [satisfiable && "had a solution", band && `took from ${band[0]} to ${band[1]} s`];
  const finished = runs.filter(isSolved);
  const slowest = Math.max(0, ...finished.map(secondsOf)).toFixed(2);
  const failure = runs.find(({ status }) => status === "failed")?.message;
  const facts = [
    `${finished.filter(({ solution }) => !solution).length} had no solution`,
    `${runs.length - finished.length} did not finish${failure ? ` (${failure})` : ""}`,
    ...(finished.length > 0 ? [`the slowest to finish took ${slowest} s`] : []),
  ];
  const message = `none of the last ${runs.length} instances tried ${wanted.filter(Boolean).join(" and ")}`;
  return { reason: { severity: "error", message, hint: facts.join(", ") }, givens: [] };
}

export async function gradedInstances(
  spec: Specification,
  source: InstanceSource,
  guide: Guide,
  grading: Grading,
): Promise<Yield> {
  const walk = new Walk(spec, guide, source);
  const found: Timed[] = [];
  let misses: Measurement[] = [];
  while (found.length < grading.count && !grading.signal.aborted) {
    const timeouts = misses.filter((run) => !isSolved(run));
    if (misses.length >= MOST.misses || timeouts.length >= MOST.timeouts)
      return { found, obstacle: missed(grading, misses) };
    const drawn = await walk.draw();
    if ("reason" in drawn)
      return { found, obstacle: misses.length > 0 ? missed(grading, misses) : drawn };
    const run = await grading.measure(drawn.text);
    if (grading.signal.aborted) break;
    const verdict = verdictOn(run, grading);
    if (grading.band) walk.hear(drawn, verdict, run.solution !== undefined, grading.satisfiable);
    misses = verdict === "right" ? [] : [...misses, run];
    if (verdict === "right") found.push({ ...drawn, seconds: secondsOf(run) });
  }
  return { found };
}
