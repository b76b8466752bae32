/** From a specification to its models. */
import type { Specification as Checked } from "../check/specification.js";
import { withoutManifest } from "../emit/manifest.js";
import type { Model } from "../emit/model.js";
import { generateModels, type Generated, type Selection } from "../emit/models.js";
import { isId } from "../space/ids.js";
import {
  streamlinersNumbered,
  streamlinersOf,
  type Streamliner,
} from "../streamline/streamliners.js";
import { wholeOf } from "../syntax/parse/parser.js";
import { withinLimits } from "../translate/conditions.js";
import { readInstance, type Instance } from "../translate/instance.js";
import {
  opened,
  parametersOf,
  rulesOf,
  type RuleOptions,
  type Specification,
  type Values,
} from "./inputs.js";

export interface ModelOptions extends RuleOptions {
  /** By default every model, the recommended one first. `models` lists ids and labels. */
  readonly select?:
    | "all"
    | "recommended"
    | { readonly portfolio: number }
    | { readonly id: string }
    | { readonly label: string }
    | { readonly models: readonly string[] };
  /** True by default. */
  readonly channelling?: boolean;
  /** True by default. */
  readonly symmetryBreaking?: boolean;
  readonly unnamedSymmetryBreaking?:
    "none" | "fast" | "fast-consecutive" | "fast-allpairs" | "complete-independently" | "full";
  /** The names of symmetries to leave, and to break, whatever those two say: `S.order`, or an unnamed type's. */
  readonly leaveSymmetries?: readonly string[];
  readonly breakSymmetries?: readonly string[];
  /** Whether a model may add implied constraints. True by default. */
  readonly implied?: boolean;
  /** Parameters, whose sizes the models are then estimated with. */
  readonly forInstances?: readonly Values[];
  /** As in `["x=Explicit(Occurrence)"]`. */
  readonly represent?: readonly string[];
  /** The numbers of streamliners to add to every model, which may then lack solutions. */
  readonly streamliners?: readonly number[];
  /** Leaves the representations out of the names in a model's text. */
  readonly shortNames?: boolean;
  /** False has `models` leave it out of the text, which is then of no use for translating. True by default. */
  readonly manifest?: boolean;
}

function selectionOf({ select = "all", ...options }: ModelOptions): Selection {
  if (select === "all" || select === "recommended") return { kind: select };
  if (typeof select === "string") throw new TypeError(`cannot select '${String(select)}'`);
  const named = (names: readonly string[]): Selection => {
    if (!Array.isArray(names) || names.some((name) => typeof name !== "string"))
      throw new TypeError(`cannot select ${JSON.stringify(select)}`);
    return { kind: "named", names, stated: options };
  };
  if ("id" in select) return named([select.id]);
  if ("label" in select) return named([select.label]);
  return "models" in select ? named(select.models) : { kind: "portfolio", size: select.portfolio };
}

export function generate(spec: Checked, options: ModelOptions, atHand?: Instance): Generated {
  const selection = selectionOf(options);
  const loaded = rulesOf(options);
  return withinLimits(wholeOf(spec.source), () =>
    generateModels(spec, loaded, {
      selection,
      instances: (atHand
        ? [atHand]
        : (options.forInstances ?? []).map((each) => readInstance(spec, parametersOf(each)))
      ).map(({ environment }) => environment),
      implied: options.implied,
      shortNames: options.shortNames,
      channelling: options.channelling ?? true,
      symmetryBreaking: options.symmetryBreaking ?? true,
      unnamedSymmetryBreaking: options.unnamedSymmetryBreaking ?? "none",
      leaveSymmetries: options.leaveSymmetries,
      breakSymmetries: options.breakSymmetries,
      represent: options.represent ?? [],
      streamliners: streamlinersNumbered(spec, loaded, options.streamliners ?? []),
    }),
  );
}

/** The models of a specification. Each is refined only when it is asked for. */
export function* models(spec: Specification, options: ModelOptions = {}): Generator<Model, void> {
  const { source } = opened(spec);
  const all = generate(opened(spec), options).models[Symbol.iterator]();
  // A program that asks by an id gets that id back, even if it is in the form of an earlier release.
  const { select } = options;
  const asked = typeof select === "object" && "id" in select && isId(select.id) && select.id;
  for (let next; !(next = withinLimits(wholeOf(source), () => all.next())).done;) {
    const { id, text } = next.value;
    const shown = options.manifest === false ? withoutManifest(text) : text;
    yield { ...next.value, id: asked || id, text: shown };
  }
}

/** The size of the whole space of models, without building any. */
export function countModels(
  spec: Specification,
  options: Omit<ModelOptions, "select"> = {},
): bigint {
  return generate(opened(spec), options).count;
}

/** Guessed constraints, each of which may remove solutions. `models` and `solve` take their numbers. */
export function streamliners(spec: Specification, options: RuleOptions = {}): Streamliner[] {
  return streamlinersOf(opened(spec), rulesOf(options));
}
