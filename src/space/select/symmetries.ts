/** Breaking and leaving symmetries one by one, by their names. */
import { statementsOf, type Specification } from "../../check/specification.js";
import { numberOf, nthChoices, type Choice, type Menu } from "../../refine/layout/options.js";
import type { Encoding, Variable } from "../../refine/layout/variables.js";
import { unlessTooLarge } from "../../refine/growth.js";
import type { UnnamedBreaking } from "../../symmetry/renaming.js";
import { unnamedTypes } from "../../symmetry/unnamed.js";
import { interchangeableNames } from "../../symmetry/values/interchangeable.js";
import { didYouMean, fail } from "../../syntax/diagnostic.js";
import type { Point } from "../point.js";
import type { Settings } from "../refinement.js";
import type { Space } from "../space.js";

/** What the user asks for. */
export interface SymmetrySettings {
  readonly symmetryBreaking: boolean;
  readonly unnamedSymmetryBreaking: UnnamedBreaking;
  /** The names of symmetries to leave, and to break, whatever the two settings above say. */
  readonly leaveSymmetries?: readonly string[];
  readonly breakSymmetries?: readonly string[];
}

/** Whether it is an unnamed type's, or interchangeable values'. The name of a representation's symmetry has a dot after the variable's. */
export const isOfType = (name: string): boolean => !name.includes(".");

export const namesIn = ({
  leaveSymmetries = [],
  breakSymmetries = [],
}: Partial<SymmetrySettings>): string[] => [...leaveSymmetries, ...breakSymmetries];

/** In the engine's terms. A type that is named to be broken, with no level given, is broken the fast way. */
export function settingsFor(spec: Specification, asked: SymmetrySettings): Settings {
  const { symmetryBreaking, leaveSymmetries: left = [], breakSymmetries: broken = [] } = asked;
  const both = left.find((name) => broken.includes(name));
  if (both !== undefined) fail(`the symmetry '${both}' cannot be both left and broken`);
  const types = unnamedTypes(spec).map(({ name }) => name);
  const hasLevel = asked.unnamedSymmetryBreaking !== "none";
  const breaksTypes = hasLevel || types.some((name) => broken.includes(name));
  const isLeft = (name: string): boolean =>
    hasLevel ? left.includes(name) : !broken.includes(name);
  const exceptions = (symmetryBreaking ? left : broken).filter((name) => !isOfType(name));
  return {
    symmetryBreaking,
    symmetryExceptions: [...new Set(exceptions)].sort(),
    unnamedSymmetryBreaking: breaksTypes && !hasLevel ? "fast" : asked.unnamedSymmetryBreaking,
    unnamedLeft: breaksTypes ? types.filter(isLeft) : [],
    values: Object.fromEntries(
      interchangeableNames(spec).map((name) => [name, broken.includes(name)]),
    ),
  };
}

/** The interchangeable values to break unasked, where one solution or an optimum is all that is sought. */
export function brokenByDefault(spec: Specification, left: readonly string[] = []): string[] {
  // A random search is for varied solutions, and renamings are among them.
  if (statementsOf(spec, "heuristic")[0]?.heuristic === "random") return [];
  return interchangeableNames(spec).filter((name) => !left.includes(name));
}

const namesInEncoding = ({ laid }: Encoding): string[] =>
  [...laid.symmetries.values()].flat().map(({ name }) => name);

const typesIn = ({ refinement }: Space): string[] => [
  ...unnamedTypes(refinement.spec).map(({ name }) => name),
  ...interchangeableNames(refinement.spec),
];

/** The names of one model's symmetries. */
export const symmetriesAt = (space: Space, point: Point): string[] => [
  ...new Set([...space.encodingsAt(point).flat().flatMap(namesInEncoding), ...typesIn(space)]),
];

/** What a user would ask for to get this model, with no name that the model lacks. */
export function settingsAt(space: Space, point: Point): Required<SymmetrySettings> {
  const { settings } = space.refinement;
  const { symmetryBreaking, symmetryExceptions = [], unnamedLeft = [], values = {} } = settings;
  const present = symmetryExceptions.length > 0 ? symmetriesAt(space, point) : [];
  const exceptions = symmetryExceptions.filter((name) => present.includes(name));
  return {
    symmetryBreaking,
    unnamedSymmetryBreaking: settings.unnamedSymmetryBreaking,
    leaveSymmetries: [...(symmetryBreaking ? exceptions : []), ...unnamedLeft],
    breakSymmetries: [
      ...(symmetryBreaking ? [] : exceptions),
      ...Object.keys(values).filter((name) => values[name]),
    ],
  };
}

export function isToBeBroken(settings: Settings, name: string): boolean {
  const { symmetryBreaking, symmetryExceptions = [], unnamedLeft = [], values = {} } = settings;
  if (Object.hasOwn(values, name)) return values[name] === true;
  return isOfType(name)
    ? settings.unnamedSymmetryBreaking !== "none" && !unnamedLeft.includes(name)
    : symmetryBreaking !== symmetryExceptions.includes(name);
}

/** Enough choices that each candidate, at every depth, is in one. There are far fewer than all. */
function* covering(menus: readonly Menu[]): Generator<Choice[]> {
  const first = nthChoices(menus, 0n);
  if (menus.length === 0) yield first;
  for (const [at, menu] of menus.entries()) {
    for (const candidate of menu)
      for (const inner of covering(candidate.menus)) yield first.with(at, { candidate, inner });
  }
}

function* symmetriesOf(variable: Variable): Generator<string> {
  for (const choices of covering(variable.menus)) {
    const encoding = unlessTooLarge(() => variable.encoding(numberOf(variable.menus, choices)));
    if (encoding) yield* namesInEncoding(encoding);
  }
}

/** How many names an error lists. */
const LISTED = 40;

export function unknownSymmetry(subject: string, name: string, known: readonly string[]): never {
  const more = known.length > LISTED ? `, and ${known.length - LISTED} more` : "";
  const list = known[0]
    ? `its symmetries are ${known.slice(0, LISTED).join(", ")}${more}`
    : "it has none";
  const hint = [didYouMean(name, known), list].filter(Boolean).join(" ");
  return fail(`${subject} has no symmetry '${name}'`, undefined, hint);
}

/** Each name has to be that of a symmetry of some model, whichever are selected. */
export function checkSymmetryNames(space: Space, names: readonly string[]): void {
  const { finds, spec } = space.refinement;
  const isKnown = (name: string): boolean => {
    const variable = finds.find((each) => name.startsWith(`${each.name}.`));
    for (const own of variable ? symmetriesOf(variable) : typesIn(space))
      if (own === name) return true;
    return false;
  };
  const unknown = names.find((name) => !isKnown(name));
  if (unknown === undefined) return;
  const known = new Set([...typesIn(space), ...finds.flatMap((each) => [...symmetriesOf(each)])]);
  // The outermost come first.
  const depthOf = (name: string): number => name.split(".").length;
  unknownSymmetry(
    spec.source.name,
    unknown,
    [...known].sort((a, b) => depthOf(a) - depthOf(b)),
  );
}
