/** What a model says of its symmetries, in its opening comments and its manifest. */
import { statementsOf } from "../check/specification.js";
import type { Obligation } from "../refine/layout/structure.js";
import type { Moved } from "../refine/layout/symmetries.js";
import type { Encoding } from "../refine/layout/variables.js";
import { leavesOf } from "../rules/layout.js";
import { typedLeaves } from "../symmetry/leaves.js";
import { RENAMINGS } from "../symmetry/renaming.js";
import { involves, unnamedTypes } from "../symmetry/unnamed.js";
import { showValues } from "../symmetry/values/hints.js";
import { valueSymmetries } from "../symmetry/values/interchangeable.js";
import { typeOf } from "../syntax/build.js";
import { ANY, type Type } from "../syntax/types.js";
import type { Refinement } from "./refinement.js";

/** A symmetry that the model has and the specification's solutions do not. */
export interface SymmetryNote {
  /** By which it is broken or left: `S.values.order`, or that of an unnamed type or of interchangeable values. */
  readonly name: string;
  /** A variable, or else the same as the name. */
  readonly of: string;
  readonly representation?: string;
  readonly about: string;
  /** The matrices that it changes. */
  readonly moves?: readonly Moved[];
  /** The origin of the constraint that breaks it. Absent if it is left unbroken. */
  readonly brokenBy?: string;
  /** That constraint, as its rule file states it. */
  readonly constraint?: string;
  /** That constraint only fixes what unused slots hold. */
  readonly blanks?: true;
}

export const renamingOrigin = (types: readonly string[]): string =>
  `Symmetry breaking of ${types.join(" and ")}: the members can be renamed`;

const matricesOf = ({ laid }: Encoding): string[] =>
  leavesOf(laid.layout).map(({ name }) => name.name);

/** The notes, with what one of an encoding's obligations adds. A follower's matrices move with its leader's. */
export function noting(
  notes: readonly SymmetryNote[],
  encoding: Encoding,
  { symmetry, representation, about, state }: Obligation,
  origin: string,
): readonly SymmetryNote[] {
  if (!symmetry) return notes;
  const { name, treatment, moves, written, blanks } = symmetry;
  if (treatment === "broken" || treatment === "left") {
    const broken = state && { brokenBy: origin, constraint: written, blanks: blanks || undefined };
    return [
      ...notes,
      { name, of: encoding.variable.name, representation, about, moves, ...broken },
    ];
  }
  const leading = encoding.link ? matricesOf(encoding.link.leader) : [];
  return notes.map((note) => {
    const own = note.moves ?? [];
    const isShared = note.name === name && own.some(({ matrix }) => leading.includes(matrix));
    return isShared ? { ...note, moves: [...own, ...moves] } : note;
  });
}

/** What renaming the members of an unnamed type changes in an encoding of a variable of type `whole`. */
function renamedIn(encoding: Encoding, whole: Type, name: string): Moved[] {
  const names = new Set([name]);
  if (!involves(whole, names)) return [];
  const leaves = typedLeaves(encoding.laid, whole, names);
  if (!leaves) return matricesOf(encoding).map((matrix) => ({ matrix }));
  return leaves.flatMap(({ leaf, dimensions, entry }) => {
    const matrix = leaf.name.name;
    const along = dimensions.flatMap((type, at) =>
      involves(type, names) ? [{ matrix, index: at + 1 }] : [],
    );
    return involves(entry, names) ? [...along, { matrix }] : along;
  });
}

export function notesOfTypes(
  { spec, sites, settings }: Refinement,
  encodings: readonly Encoding[],
): SymmetryNote[] {
  const how = settings.unnamedSymmetryBreaking;
  const types = new Map(
    statementsOf(spec, "find").map(({ name, domain }) => [name, typeOf(domain)]),
  );
  return unnamedTypes(spec).map(({ name }) => {
    const moves = encodings.flatMap((each) =>
      renamedIn(each, types.get(each.variable.name)!, name),
    );
    const note = { name, of: name, about: "the members of the unnamed type can be renamed", moves };
    const together = sites
      .map(({ unnamed = [] }) => unnamed.map((type) => type.name))
      .find((names) => names.includes(name));
    if (!together || how === "none") return note;
    const constraint = `the solution does not come after its image under any ${RENAMINGS[how]}`;
    return { ...note, brokenBy: renamingOrigin(together), constraint };
  });
}

/** `stated` has the origins of the model's constraints. Some representations leave nothing to state. */
export function notesOfValues(
  { spec, valueBreaks }: Refinement,
  encodings: readonly Encoding[],
  stated: readonly string[],
): SymmetryNote[] {
  const { all, retyped } = valueSymmetries(spec);
  const finds = all.length > 0 ? statementsOf(retyped, "find") : [];
  const types = new Map(finds.map(({ name, domain }) => [name, typeOf(domain)]));
  return all.map((values) => {
    const { name } = values;
    const moves = encodings.flatMap((each) =>
      renamedIn(each, types.get(each.variable.name) ?? ANY, name),
    );
    const about = `the values ${showValues(values)} are interchangeable`;
    const brokenBy = renamingOrigin([name]);
    if (!stated.includes(brokenBy)) return { name, of: name, about, moves };
    const constraint = valueBreaks.find((each) => each.values === values)?.labelling
      ? "the values first occur in ascending order"
      : `the solution does not come after its image under any ${RENAMINGS.fast}`;
    return { name, of: name, about, moves, brokenBy, constraint };
  });
}
