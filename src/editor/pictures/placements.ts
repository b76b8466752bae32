/**
 * Tasks and rectangles in a solution. They are the operands of a model's globals, whether the user wrote
 * those or a rule recognised them, and each global's file says under `picture` which operand is what.
 */
import { peel } from "../../algebra/quantifiers.js";
import { checkPrime, statementsOf, type Specification } from "../../check/specification.js";
import { withWholeGlobals } from "../../emit/decompositions.js";
import { evaluate, type Environment } from "../../evaluate/evaluate.js";
import { evaluateAtScale } from "../../evaluate/loops/plan.js";
import { hasItems, type Value } from "../../evaluate/values.js";
import { allConjuncts, comprehension, globalOf, tupleOf } from "../../syntax/build.js";
import { zip } from "../../syntax/containers.js";
import type { Source } from "../../syntax/diagnostic.js";
import type { PictureRole } from "../../syntax/globals.js";
import { freeNames } from "../../syntax/traverse.js";
import type { Expr, Qualifier } from "../../syntax/tree.js";
import type { Instance } from "../../translate/instance.js";
import { openModel } from "../../translate/model.js";
import { Entries, type Path } from "./entries.js";

export interface Task {
  readonly name: string;
  /** Tasks with the same one belong together. */
  readonly family: string;
  readonly row: string;
  readonly start: number;
  readonly end: number;
}

export interface Rectangle {
  readonly name: string;
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

type Shapes =
  | { readonly kind: "tasks"; readonly shapes: readonly Task[] }
  | { readonly kind: "rectangles"; readonly shapes: readonly Rectangle[] };

/** Its title is the decision variables that it shows. */
export type Placement = Shapes & { readonly title: string };

/** More would be slow to draw, and too small to see. */
const MOST_SHAPES = 2000;

/** A global that has to hold at each turn of some loops. */
interface Use {
  readonly loops: readonly Qualifier[];
  readonly operands: Partial<Record<PictureRole, Expr>>;
}

function usesIn(constraint: Expr, loops: readonly Qualifier[]): Use[] {
  return allConjuncts(constraint).flatMap((conjunct) => {
    const { qualifiers, body } = peel(conjunct);
    if (qualifiers.length > 0) return usesIn(body, [...loops, ...qualifiers]);
    const data = globalOf(body)?.data;
    if (!data?.picture || body.kind !== "op") return [];
    const args = new Map(zip(data.operands, body.args).map(([{ name }, arg]) => [name, arg]));
    const roles = Object.entries(data.picture).map(([role, name]) => [role, args.get(name)]);
    return { loops, operands: Object.fromEntries(roles) as Use["operands"] };
  });
}

const itemsOf = (value: Value | undefined): readonly Value[] =>
  hasItems(value) ? value.items : [];

/** One use, in one solution. */
class Reading {
  constructor(
    private readonly use: Use,
    private readonly entries: Entries,
    private readonly environment: Environment,
  ) {}

  /** One lot for all of a use's tasks, or for each turn's rectangles. */
  shapes(): Shapes[] {
    const { use, entries } = this;
    if (use.operands.x)
      return entries.turns(use.loops, () => ({ kind: "rectangles", shapes: this.rectangles() }));
    const tasks = entries.turns(use.loops, (turn) => this.tasks(turn)).flat();
    return [{ kind: "tasks", shapes: distinct(tasks) }];
  }

  private list(role: PictureRole): readonly Value[] {
    const operand = this.use.operands[role];
    return itemsOf(operand && evaluate(operand, this.environment));
  }

  /** By their places, where the list's form does not give them away. */
  private paths(role: PictureRole, count: number): (Path | undefined)[] {
    const operand = this.use.operands[role];
    const paths = operand ? this.entries.pathsIn(operand) : [];
    return paths.length === count ? paths : Array.from({ length: count }, (_, at) => [`${at + 1}`]);
  }

  private rectangles(): Rectangle[] {
    const xs = this.list("x");
    const ys = this.list("y");
    const widths = this.list("width");
    const heights = this.list("height");
    return this.paths("x", xs.length).map((path, at) => ({
      name: path?.join(", ") ?? "",
      x: Number(xs[at]),
      y: Number(ys[at]),
      width: Number(widths[at]),
      height: Number(heights[at]),
    }));
  }

  private tasks(turn: Path): Task[] {
    const { machine, need } = this.use.operands;
    const starts = this.list("start");
    const lengths = this.list("length");
    const machines = this.list("machine");
    const present = this.list("present");
    // Rules also state the loads of bins in this way, with a bin's number as the start.
    if (need && lengths.every((length) => length === 1)) return [];
    const columns = machine && hasItems(machines[0]) ? this.entries.pathsIn(machine) : [];
    return this.paths("start", starts.length).flatMap((path, at) => {
      // Rules add fixed tasks, to stand for a capacity that varies.
      if (present[at] === false || (need && !path)) return [];
      const name = path?.join(", ") ?? "";
      const start = Number(starts[at]);
      const task = (row: Path, length: Value | undefined): Task => ({
        name,
        family: path?.[0] ?? "",
        row: need ? name : [...turn, ...row].join(", "),
        start,
        end: start + Number(length),
      });
      const own = machines[at];
      if (!machine || own === undefined) return task([], lengths[at]);
      if (!hasItems(own)) return task([this.entries.showEntry(own, machine)], lengths[at]);
      return own.items.flatMap((isUsed, column) => {
        const row = columns[column]?.slice(-1) ?? [`${column + 1}`];
        return isUsed ? task(row, itemsOf(lengths[at])[column] ?? lengths[at]) : [];
      });
    });
  }
}

const distinct = <T>(items: readonly T[]): T[] => [
  ...new Map(items.map((item) => [JSON.stringify(item), item])).values(),
];

const isDrawable = ({ shapes }: Shapes): boolean =>
  shapes.length > 0 &&
  shapes.length <= MOST_SHAPES &&
  !shapes.some((shape) => Object.values(shape).includes(NaN));

const namesIn = (
  loops: readonly Qualifier[],
  operands: readonly (Expr | undefined)[],
): string[] => [
  ...freeNames(comprehension(loops, tupleOf(operands.filter((each) => each !== undefined)))),
];

/** Draws any model's solutions, by way of this one. */
export function placementsBy(
  source: Source,
  spec: Specification,
  instance: Instance,
): (values: ReadonlyMap<string, Value>) => Placement[] {
  const model = withWholeGlobals(checkPrime(source));
  const uses = statementsOf(model, "constraint").flatMap(({ value }) => usesIn(value, []));
  if (uses.length === 0) return () => [];
  const opened = openModel(source);
  const constants: Environment = opened.encode(instance);
  for (const { name, value } of statementsOf(model, "letting"))
    constants.set(name, evaluateAtScale(value, constants));
  return (values) => {
    const environment: Environment = new Map([
      ...constants,
      ...opened.encodeSolution(instance, values),
    ]);
    const entries = new Entries(spec, instance.enums, model, environment);
    const placements = uses.flatMap((use) => {
      const { loops, operands } = use;
      // A helper variable has no value here, and a Boolean without one would pass for false.
      if (!namesIn(loops, Object.values(operands)).every((name) => environment.has(name)))
        return [];
      const placing = namesIn([], [operands.start, operands.x, operands.y]);
      const title = distinct(placing.flatMap((name) => opened.owners.get(name) ?? [])).join(", ");
      const shapes = new Reading(use, entries, environment).shapes();
      return title ? shapes.filter(isDrawable).map((each) => ({ ...each, title })) : [];
    });
    return distinct(placements);
  };
}
