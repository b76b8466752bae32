/** One rival model, from its choice to the end of its search. All that it takes and tells is plain data. */
import type { Specification } from "../../check/specification.js";
import { readManifest } from "../../emit/manifest.js";
import { modelAt, select, spaceOf } from "../../emit/models.js";
import { SolverError } from "../../engines/backend.js";
import { OutOfTime, secondsUntil } from "../../engines/time-limit.js";
import { loadRules } from "../../files/rule-folders.js";
import { idOf } from "../../space/ids.js";
import { isChannelled, type Point } from "../../space/point.js";
import type { SpaceOptions } from "../../space/select/selection.js";
import { InputError, type Source } from "../../syntax/diagnostic.js";
import { interleaved } from "../../syntax/effort.js";
import type { Instance } from "../../translate/instance.js";
import { specificationOf, type Portable } from "../portable.js";
import type { Outcome, Progress } from "../run.js";
import { solveModel, type Solution, type SolveOptions } from "../solve.js";

/** The space that the recommended model came from. */
export interface Rivals {
  readonly options: SpaceOptions;
  /** The user's rule folders, and rule files as text. */
  readonly folders?: readonly string[];
  readonly texts?: readonly Source[];
}

export interface Order extends Portable {
  readonly instance: Instance;
  readonly recommended: Source;
  readonly rivals: Rivals;
  /** Which of the candidates, from 0. */
  readonly place: number;
  /** The recommended model is slow to build or too big, as one that shares its constraints would be. */
  readonly isHeavy: boolean;
  /** In milliseconds since 1970, since each thread has a clock of its own. */
  readonly deadline: number;
  readonly settings: Pick<
    SolveOptions,
    "solver" | "seed" | "jobs" | "memoryLimit" | "lineWidth" | "keyed"
  >;
}

export type Report =
  | { readonly kind: "candidates"; readonly count: number }
  | {
      readonly kind: "model";
      readonly label: string;
      readonly text: string;
      readonly parameters: string;
    }
  | { readonly kind: "progress"; readonly progress: Progress }
  | { readonly kind: "solution"; readonly solution: Solution }
  /** With no outcome, there was no such candidate, or it could not be solved. */
  | { readonly kind: "end"; readonly outcome?: Outcome; readonly solution?: Solution }
  | { readonly kind: "crash"; readonly message: string };

export interface Link extends Pick<SolveOptions, "cores" | "known" | "signal"> {
  readonly tell: (report: Report) => void;
  /** Is called now and then until the model is built. It may block, or throw `OutOfTime`. */
  readonly whileBuilding: () => void;
}

/** The race's end of a rival. */
export interface RivalThread {
  /** Hears the reports that are waiting. It works even while the event loop is held up. */
  poll(): void;
  offer(best: Solution): void;
  allow(cores: number): void;
  end(): void;
}

const PORTFOLIO = 6;

/** A model whose estimate is more than this many times the recommended one's is no rival. */
const COSTLY = 32;

function candidatesOf(order: Order, spec: Specification) {
  const { options, folders = [], texts } = order.rivals;
  const instances = [order.instance.environment];
  const space = spaceOf(spec, loadRules(folders, texts), { ...options, instances });
  const { model: own } = readManifest(order.recommended);
  const first = space.recommended();
  const most = COSTLY * (space.costAt(first) + 1);
  // One that searches the same variables would stall in much the same way.
  const differs = (point: Point): boolean =>
    order.isHeavy || space.axes.some((_, at) => point[at]?.[0] !== first[at]?.[0]);
  const points = [...select(space, { kind: "portfolio", size: PORTFOLIO })].filter(
    (point) => idOf(space, point) !== own && space.costAt(point) <= most && differs(point),
  );
  if (order.isHeavy) points.sort((a, b) => Number(isChannelled(a)) - Number(isChannelled(b)));
  return { space, points };
}

async function search(order: Order, link: Link): Promise<Report> {
  const { tell, cores, known, signal } = link;
  const deadline = order.deadline - performance.timeOrigin;
  const spec = specificationOf(order);
  const { space, points } = candidatesOf(order, spec);
  tell({ kind: "candidates", count: points.length });
  const point = points[order.place];
  if (!point) return { kind: "end" };
  const model = modelAt(space, point, "rival");
  const { solutions, ...outcome } = await solveModel(spec, order.instance, model, {
    ...order.settings,
    timeLimit: secondsUntil(deadline),
    cores,
    known,
    signal,
    onParameters: (parameters) =>
      tell({ kind: "model", label: model.label, text: model.text, parameters }),
    onProgress: (progress) => tell({ kind: "progress", progress }),
    onBest: (solution) => tell({ kind: "solution", solution }),
  });
  return { kind: "end", outcome, solution: solutions[0] };
}

/** Its last report is an end or a crash. */
export async function runRival(order: Order, link: Link): Promise<void> {
  try {
    link.tell(await interleaved(link.whileBuilding, () => search(order, link)));
  } catch (error) {
    // That a model cannot take this instance is nothing for the user to act on.
    const isUnfit = [InputError, SolverError, OutOfTime].some((kind) => error instanceof kind);
    link.tell(isUnfit ? { kind: "end" } : { kind: "crash", message: String(error) });
  }
}
