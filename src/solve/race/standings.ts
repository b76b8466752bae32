/** What the models of a race have found and proved between them. */
import { hasObjective, type Specification } from "../../check/specification.js";
import { compare } from "../../evaluate/values.js";
import type { Int } from "../../syntax/tree.js";
import type { Outcome } from "../run.js";
import { isBetter, type RivalModel, type Solution, type SolveResult } from "../solve.js";

export interface Author {
  readonly engine?: string;
  /** Absent for the recommended model. */
  readonly rival?: RivalModel;
}

export class Standings {
  best?: { readonly solution: Solution; readonly by: Author | "start" };
  private tightest?: Int;
  private prover?: Author;

  constructor(private readonly spec: Specification) {}

  get isProved(): boolean {
    return this.prover !== undefined;
  }

  /** A bound that the best solution beats comes from a model that has missed it, and is none. */
  get bound(): Int | undefined {
    const { spec, best, tightest } = this;
    return best && isBetter(spec, best.solution.objective, tightest) ? undefined : tightest;
  }

  /** Nothing is left to look for. */
  get isSettled(): boolean {
    return this.isProved || (this.best !== undefined && !hasObjective(this.spec));
  }

  /** True if it is better than all before it. A model's last word on its own best has more detail, and stands in for it. */
  offer(solution: Solution, by: Author | "start"): boolean {
    const { spec, best } = this;
    const isBest =
      !best || (hasObjective(spec) && isBetter(spec, solution.objective, best.solution.objective));
    const isSameModel = best && best.by !== "start" && by !== "start" && best.by.rival === by.rival;
    const isAgain =
      isSameModel && compare(solution.objective ?? 0, best.solution.objective ?? 0) === 0;
    if (isBest || isAgain) this.best = { solution, by };
    if (isBest) this.prover = undefined;
    return isBest;
  }

  /** Each model's bound holds for all of them. */
  narrow(bound: Int | undefined): void {
    const { spec, tightest } = this;
    if (bound !== undefined && (tightest === undefined || isBetter(spec, tightest, bound)))
      this.tightest = bound;
  }

  /**
   * Takes the end of a complete search as the proof, unless it is at odds with the best solution: the
   * search must have reached that objective itself, as `own`, or have had it as its bound.
   */
  prove({ credit, bound }: Outcome, own: Solution | undefined, rival?: RivalModel): boolean {
    const best = this.best?.solution;
    const reaches = own && compare(own.objective ?? 0, best?.objective ?? 0) === 0;
    const agrees = !best || reaches || (bound !== undefined && bound === best.objective);
    if (agrees) this.prover ??= { engine: credit?.proved, rival };
    return agrees;
  }

  get verdict(): Pick<SolveResult, "status" | "exhausted" | "credit" | "bound" | "authors"> {
    const { best, prover } = this;
    const finder = best?.by;
    const answer = prover && hasObjective(this.spec) ? "optimal" : "satisfiable";
    return {
      status: best ? answer : prover ? "unsatisfiable" : "unknown",
      exhausted: prover !== undefined,
      credit: {
        found: finder === "start" ? undefined : finder?.engine,
        proved: prover?.engine,
      },
      bound: this.bound,
      authors: { found: finder === "start" ? finder : finder?.rival, proved: prover?.rival },
    };
  }
}
