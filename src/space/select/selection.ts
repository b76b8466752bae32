/** Which models are wanted: some of one space, or several by id or label, each with its own settings. */
import type { Specification } from "../../check/specification.js";
import { seeded } from "../../evaluate/random.js";
import type { RuleSet } from "../../rules/rule-set.js";
import type { Assumed } from "../../streamline/streamliners.js";
import { checkRenamings } from "../../symmetry/renaming.js";
import { symmetricTypes } from "../../symmetry/unnamed.js";
import { cached } from "../../syntax/containers.js";
import { fail } from "../../syntax/diagnostic.js";
import { isId, pointOf } from "../ids.js";
import { keyOf, type Point } from "../point.js";
import { portfolio } from "../portfolio.js";
import { Refinement, type Settings } from "../refinement.js";
import { variableNamed } from "../restrictions.js";
import { Space } from "../space.js";
import { refuseContradictions } from "./contradictions.js";
import { parseLabel, type Label } from "./label.js";
import { choiceNamed, labelOf, pointLabelled, streamlinerNamed, type Chosen } from "./labelling.js";
import {
  checkSymmetryNames,
  isToBeBroken,
  namesIn,
  settingsFor,
  symmetriesAt,
  unknownSymmetry,
  type SymmetrySettings,
} from "./symmetries.js";

/** Some points of one space. */
export type Picking =
  | { readonly kind: "recommended" }
  | { readonly kind: "portfolio"; readonly size: number }
  | { readonly kind: "all"; readonly limit?: number }
  /** Drawn uniformly, without repeats. */
  | { readonly kind: "sample"; readonly size: number; readonly seed: number };

export type Selection =
  | Picking
  | {
      readonly kind: "named";
      /** Ids and labels. An id takes the symmetry settings of the options, and a label has its own. */
      readonly names: readonly string[];
      /** The settings that the user asked for in so many words, which no label may contradict. */
      readonly stated?: Partial<SymmetrySettings>;
    };

export interface SpaceOptions extends SymmetrySettings, Pick<Settings, "instances" | "weights"> {
  readonly channelling: boolean;
  /** False leaves out the models that have implied constraints. */
  readonly implied?: boolean;
  /** As `--represent` takes them: `x=Explicit(Occurrence)`. */
  readonly represent: readonly string[];
  /** Added to every model. */
  readonly streamliners?: readonly Assumed[];
}

export function spaceOf(spec: Specification, rules: RuleSet, options: SpaceOptions): Space {
  if (spec.dialect === "prime") {
    fail(
      `${spec.source.name} is in Essence′, so there is nothing to refine`,
      undefined,
      "'tincture solve' takes it as it is",
    );
  }
  const settings = { ...options, ...settingsFor(spec, options) };
  const how = settings.unnamedSymmetryBreaking;
  if (how !== "none") {
    const types = symmetricTypes(spec).types.map(({ name }) => name);
    checkRenamings(
      spec,
      how,
      types.filter((name) => isToBeBroken(settings, name)),
    );
  }
  const spaceWith = (own: Settings, like?: Space): Space =>
    new Space(
      new Refinement(spec, rules, own),
      options.channelling,
      options.represent,
      options.implied,
      like,
    );
  // Leaving or breaking one symmetry is an experiment on a model, and must not lead to another.
  const hasExceptions = (settings.symmetryExceptions ?? []).length > 0;
  return spaceWith(
    settings,
    hasExceptions ? spaceWith({ ...settings, symmetryExceptions: [] }) : undefined,
  );
}

export function* select(space: Space, picking: Picking): Generator<Point> {
  switch (picking.kind) {
    case "recommended":
      return yield space.recommended();
    case "portfolio":
      return yield* portfolio(space, picking.size);
    case "all": {
      let left = picking.limit ?? Infinity;
      for (const point of space.all()) {
        yield point;
        if (--left <= 0) return;
      }
      return;
    }
    case "sample": {
      const random = seeded(picking.seed);
      const seen = new Set<string>();
      while (seen.size < picking.size && seen.size < space.count) {
        const point = space.sample(random);
        if (seen.size < seen.add(keyOf(point)).size) yield point;
      }
    }
  }
}

/** The space that the options ask for, and those that labels with other settings need. */
export class Selector {
  readonly space: Space;
  private readonly spaces = new Map<string, Space>();

  constructor(
    private readonly spec: Specification,
    private readonly rules: RuleSet,
    private readonly options: SpaceOptions,
  ) {
    this.space = spaceOf(spec, rules, options);
    checkSymmetryNames(this.space, namesIn(options));
    if (this.space.refinement.allowed.size === 0)
      this.spaces.set(this.keyOf(options, []), this.space);
  }

  *chosen(selection: Selection): Generator<Chosen> {
    const { space } = this;
    const { streamliners = [] } = this.options;
    if (selection.kind !== "named") {
      for (const point of select(space, selection)) yield { space, point, streamliners };
      return;
    }
    // A bad name is refused before any model is used.
    const all = selection.names.map((name): Chosen => {
      if (isId(name)) return { space, point: pointOf(space, name.trim()), streamliners };
      const label = parseLabel(name);
      const chosen = this.labelled(label, streamliners);
      refuseContradictions(label, chosen, space, selection.stated ?? {});
      return chosen;
    });
    yield* new Map(all.map((each) => [labelOf(each), each])).values();
  }

  /** The model with this label, and these streamliners as well. */
  labelled(label: Label, more: readonly Assumed[] = []): Chosen {
    const space = this.spaceFor(label);
    const point = pointLabelled(space, label);
    for (const name of namesIn(label)) {
      const known = symmetriesAt(space, point);
      if (!known.includes(name)) unknownSymmetry("the model with this label", name, known);
    }
    const own = label.streamliners.map((name) => streamlinerNamed(space, name));
    const all = [...own.sort((a, b) => a.number - b.number), ...more];
    const streamliners = [...new Map(all.map((each) => [each.constraint, each])).values()];
    return { space, point, streamliners };
  }

  /** What sets one space of the specification apart from another, but for how it is narrowed. */
  private keyOf(settings: SymmetrySettings, givens: readonly string[]): string {
    return JSON.stringify([settingsFor(this.spec, settings), givens]);
  }

  private spaceFor(label: Label): Space {
    const { symmetryBreaking, unnamedSymmetryBreaking, leaveSymmetries, breakSymmetries } = label;
    const settings = {
      symmetryBreaking,
      unnamedSymmetryBreaking,
      leaveSymmetries,
      breakSymmetries,
    };
    const represent = label.variables.flatMap(({ variable: name, searched }) => {
      const variable = variableNamed(this.space.refinement, name);
      if (variable.role === "find") return [];
      choiceNamed(variable, searched);
      return [`${name}=${searched}`];
    });
    return cached(this.spaces, this.keyOf(settings, represent), () =>
      spaceOf(this.spec, this.rules, { ...this.options, ...settings, represent }),
    );
  }
}
