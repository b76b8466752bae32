/** From a specification to the models asked for, each written only when it is reached. */
import type { Specification } from "../check/specification.js";
import type { RuleSet } from "../rules/rule-set.js";
import { assemble, describe } from "../space/assemble.js";
import { idOf, pointOf } from "../space/ids.js";
import { isChannelled, type Point } from "../space/point.js";
import { seeded } from "../evaluate/random.js";
import { portfolio } from "../space/portfolio.js";
import { Refinement, type Settings } from "../space/refinement.js";
import { Space } from "../space/space.js";
import type { Assumed } from "../streamline/streamliners.js";
import { checkRenamings } from "../symmetry/renaming.js";
import { symmetricTypes } from "../symmetry/unnamed.js";
import { fail } from "../syntax/diagnostic.js";
import type { Model } from "./model.js";
import { writeModel } from "./text.js";

export type Selection =
  | { readonly kind: "recommended" }
  | { readonly kind: "portfolio"; readonly size: number }
  | { readonly kind: "all"; readonly limit?: number }
  /** Drawn uniformly, without repeats. */
  | { readonly kind: "sample"; readonly size: number; readonly seed: number }
  | { readonly kind: "id"; readonly id: string };

export interface ModelOptions extends Settings {
  readonly selection: Selection;
  readonly channelling: boolean;
  /** False leaves out the models that have implied constraints. */
  readonly implied?: boolean;
  /** As `--represent` takes them: `x=Explicit(Occurrence)`. */
  readonly represent: readonly string[];
  /** Added to every model. */
  readonly streamliners?: readonly Assumed[];
}

/** What the commands take when no flag says otherwise. */
export const USUAL_OPTIONS: Omit<ModelOptions, "selection"> = {
  channelling: true,
  symmetryBreaking: true,
  unnamedSymmetryBreaking: "none",
  represent: [],
};

export interface Generated {
  /** The size of the whole space, whatever is selected from it. */
  readonly count: bigint;
  readonly models: Iterable<Model>;
  /** One of those models, with these streamliners as well. */
  readonly streamlined: (model: Model, streamliners: readonly Assumed[]) => Model;
}

export function spaceOf(
  spec: Specification,
  rules: RuleSet,
  options: Omit<ModelOptions, "selection">,
): Space {
  if (spec.dialect === "prime") {
    fail(
      `${spec.source.name} is in Essence′, so there is nothing to refine`,
      undefined,
      "'tincture solve' takes it as it is",
    );
  }
  const how = options.unnamedSymmetryBreaking;
  if (how !== "none")
    checkRenamings(
      spec,
      how,
      symmetricTypes(spec).types.map(({ name }) => name),
    );
  return new Space(
    new Refinement(spec, rules, options),
    options.channelling,
    options.represent,
    options.implied,
  );
}

export function* select(space: Space, selection: Selection): Generator<Point> {
  switch (selection.kind) {
    case "recommended":
      return yield space.recommended();
    case "id":
      return yield pointOf(space, selection.id);
    case "portfolio":
      return yield* portfolio(space, selection.size);
    case "all": {
      let left = selection.limit ?? Infinity;
      for (const point of space.all()) {
        yield point;
        if (--left <= 0) return;
      }
      return;
    }
    case "sample": {
      const [random, seen] = [seeded(selection.seed), new Set<string>()];
      while (seen.size < selection.size && seen.size < space.count) {
        const point = space.sample(random);
        if (seen.size < seen.add(idOf(space, point)).size) yield point;
      }
    }
  }
}

export const modelName = (number: number): string => `model${String(number).padStart(6, "0")}`;

export function modelAt(
  space: Space,
  point: Point,
  name: string,
  streamliners: readonly Assumed[] = [],
): Model {
  const [refined, id] = [assemble(space, point, streamliners), idOf(space, point)];
  const represented = refined.encodings.filter(([first]) => first.variable.menus.length > 0);
  return {
    name,
    text: writeModel(space.refinement, refined, id),
    choices: represented.map((own) => ({
      variable: own[0].variable.name,
      representations: own.map(describe),
    })),
    channelled: isChannelled(point),
    ...(refined.implied.length > 0 && { implied: refined.implied }),
    ...(streamliners.length > 0 && { streamliners: streamliners.map(({ number }) => number) }),
    id,
    estimate: {
      variables: Math.round(
        [...refined.encodings.flat(), ...refined.derived].reduce(
          (sum, { cells }) => sum + cells,
          0,
        ),
      ),
      cost: Math.round(space.costAt(point)),
    },
  };
}

export function generateModels(
  spec: Specification,
  rules: RuleSet,
  options: ModelOptions,
): Generated {
  const { streamliners = [] } = options;
  const space = spaceOf(spec, rules, options);
  function* models(): Generator<Model> {
    let number = 0;
    for (const point of select(space, options.selection))
      yield modelAt(space, point, modelName(++number), streamliners);
  }
  return {
    count: space.count,
    models: { [Symbol.iterator]: models },
    streamlined: ({ id, name }, more) =>
      modelAt(space, pointOf(space, id), name, [...streamliners, ...more]),
  };
}
