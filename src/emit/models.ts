/** From a specification to the models asked for, each written only when it is reached. */
import { cellsOf } from "../algebra/estimate.js";
import type { Specification } from "../check/specification.js";
import type { Environment } from "../evaluate/evaluate.js";
import { countOf } from "../refine/layout/options.js";
import { isRepresented } from "../refine/layout/variables.js";
import type { RuleSet } from "../rules/rule-set.js";
import { assemble, describe } from "../space/assemble.js";
import { idOf } from "../space/ids.js";
import { isChannelled, type Point } from "../space/point.js";
import { parseLabel } from "../space/select/label.js";
import { labelOf, type Chosen } from "../space/select/labelling.js";
import { Selector, type Selection, type SpaceOptions } from "../space/select/selection.js";
import { isOfType, type SymmetrySettings } from "../space/select/symmetries.js";
import type { Space } from "../space/space.js";
import type { Assumed } from "../streamline/streamliners.js";
import type { Model } from "./model.js";
import { writeModel, type TextOptions } from "./text.js";

export { select, spaceOf, type Selection } from "../space/select/selection.js";

export interface ModelOptions extends SpaceOptions, TextOptions {
  readonly selection: Selection;
}

/** What the commands take when no flag says otherwise. */
export const USUAL_OPTIONS: SpaceOptions = {
  channelling: true,
  symmetryBreaking: true,
  unnamedSymmetryBreaking: "none",
  represent: [],
};

export interface Generated {
  /** The size of the whole space, whatever is selected from it. */
  readonly count: bigint;
  readonly models: Iterable<Model>;
  /** Where one of those models is, in which space. */
  readonly locate: (model: Model) => Chosen;
  /** One of those models, with these streamliners as well. */
  readonly streamlined: (model: Model, streamliners: readonly Assumed[]) => Model;
  /**
   * One of those models under other symmetry settings, with the same name and id and another label.
   * Giving `symmetryBreaking` also drops the model's exceptions to it.
   */
  readonly withSymmetry: (model: Model, settings: Partial<SymmetrySettings>) => Model;
  /** Those models, each with the encodings of givens that suit the instances. They are read only if there is a choice. */
  readonly suited: (models: readonly Model[], instances: () => readonly Environment[]) => Model[];
}

export const modelName = (number: number): string => `model${String(number).padStart(6, "0")}`;

export function modelAt(
  space: Space,
  point: Point,
  name: string,
  streamliners: readonly Assumed[] = [],
  options?: TextOptions,
): Model {
  const refined = assemble(space, point, streamliners);
  const scope = space.refinement.declarations.scope();
  const id = idOf(space, point);
  const label = labelOf({ space, point, streamliners });
  const represented = refined.encodings.filter((own) => own.some(isRepresented));
  const kernel = refined.symmetries.some((each) => each.representation && !each.brokenBy);
  return {
    name,
    text: writeModel(space.refinement, refined, { id, label }, options),
    choices: represented.map((own) => ({
      variable: own[0].variable.name,
      representations: own.map(describe),
    })),
    channelled: isChannelled(point),
    ...(refined.implied.length > 0 && { implied: refined.implied }),
    ...(streamliners.length > 0 && { streamliners: streamliners.map(({ number }) => number) }),
    ...(kernel && { kernel }),
    id,
    label,
    estimate: {
      variables: Math.round(
        [...refined.encodings.flat(), ...refined.derived].reduce(
          (sum, { cells }) => sum + cells,
          refined.helpers.reduce((sum, { domain }) => sum + cellsOf(domain, scope), 0),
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
  const selector = new Selector(spec, rules, options);
  const written = ({ space, point, streamliners }: Chosen, name: string): Model =>
    modelAt(space, point, name, streamliners, options);
  function* models(): Generator<Model> {
    let number = 0;
    for (const chosen of selector.chosen(options.selection))
      yield written(chosen, modelName(++number));
  }
  return {
    count: selector.space.count,
    models: { [Symbol.iterator]: models },
    locate: ({ label }) => selector.labelled(parseLabel(label)),
    streamlined: ({ label, name }, more) =>
      written(selector.labelled(parseLabel(label), more), name),
    suited(chosen, read) {
      const givens = [...selector.space.refinement.declarations.variables.values()].filter(
        ({ role, menus }) => role === "given" && countOf(menus) > 1n,
      );
      const instances = givens.length > 0 && !options.instances?.length ? read() : [];
      if (instances.length === 0) return [...chosen];
      const informed = new Selector(spec, rules, { ...options, instances });
      const encodingsIn = ({ space, point }: Chosen): string =>
        [...space.givensAt(point).values()].join();
      return chosen.map((model) => {
        const label = parseLabel(model.label);
        const own = informed.labelled(label);
        if (encodingsIn(own) === encodingsIn(selector.labelled(label))) return model;
        return { ...model, text: written(own, model.name).text };
      });
    },
    withSymmetry({ label, name }, settings) {
      const own = parseLabel(label);
      const reset = settings.symmetryBreaking !== undefined && {
        leaveSymmetries: own.leaveSymmetries?.filter(isOfType),
        breakSymmetries: own.breakSymmetries?.filter(isOfType),
      };
      return written(selector.labelled({ ...own, ...reset, ...settings }), name);
    },
  };
}
