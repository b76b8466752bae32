/**
 * Breaks the symmetry of unnamed types: a solution may not come after its image under a renaming.
 * The constraints are in core form, so they suit every representation. Swaps are stated on the
 * model's own matrices in their place, where the representations allow that: see swaps.ts.
 */
import { core } from "../check/expressions.js";
import {
  reportedFinds,
  statementsOf,
  type Specification,
  type StatementOf,
} from "../check/specification.js";
import { renamed, type Bijection, type Mapping } from "../check/transform.js";
import { evaluate, type Environment } from "../evaluate/evaluate.js";
import type { Encoding } from "../refine/layout/variables.js";
import { unchecked, type Scope } from "../refine/scope.js";
import {
  comprehension,
  freshVariable,
  integer,
  interval,
  matrixDomain,
  reference,
  tupleOf,
  typeOf,
} from "../syntax/build.js";
import { hasFirst } from "../syntax/containers.js";
import { fail, type Span } from "../syntax/diagnostic.js";
import { freeNames } from "../syntax/traverse.js";
import type { Expr, Qualifier } from "../syntax/tree.js";
import { INT, isScalar } from "../syntax/types.js";
import { keyOfModel } from "./key.js";
import { swapConstraint } from "./swaps.js";
import { tableFor } from "./tables.js";
import { involves, symmetricTypes, type UnnamedType } from "./unnamed.js";

/** For each way to break the symmetry, the renamings that it tries. `full` leaves one solution of each class. */
export const RENAMINGS = {
  fast: "swap of neighbours",
  "fast-consecutive": "swap of neighbours",
  "fast-allpairs": "swap of two members",
  "complete-independently": "renaming of one type",
  full: "renaming",
} as const;

export type UnnamedBreaking = "none" | keyof typeof RENAMINGS;

/** The complete ways add a constraint for each renaming. */
const MAX_RENAMINGS = 1000;

/** Loops over some renamings of one type, with the renaming that each binding stands for. */
interface Family extends Bijection {
  readonly qualifiers: readonly Qualifier[];
}

const asInt = (point: Expr): Expr => ({ ...point, type: INT });

const overRange = (pattern: Expr, low: Expr, high: Expr): Qualifier => ({
  kind: "over",
  pattern,
  domain: interval(low, high),
});

function swaps({ size }: UnnamedType, neighbours: boolean): Family {
  const low = freshVariable("swap", INT);
  const other = freshVariable("with", INT);
  const next = core("+", low, integer(1));
  const high = neighbours ? next : other;
  const shift = (point: Expr, from: Expr): Expr => {
    const applies = core("toInt", core("=", asInt(point), from));
    return neighbours ? applies : core("*", applies, core("-", high, low));
  };
  const swap: Mapping = (point) =>
    core("-", core("+", asInt(point), shift(point, low)), shift(point, high));
  const qualifiers = [
    overRange(low, integer(1), core("-", size, integer(1))),
    ...(neighbours ? [] : [overRange(other, next, size)]),
  ];
  return { qualifiers, forwards: swap, backwards: swap };
}

function permutations({ size }: UnnamedType): Family {
  const points = interval(integer(1), size);
  const domain = matrixDomain(points, points);
  const pattern = freshVariable("renaming", domain.type);
  const forwards: Mapping = (point) => core("index", pattern, asInt(point));
  const backwards: Mapping = (point) => {
    const source = freshVariable("i", INT);
    const test = core("=", forwards(source), asInt(point));
    const qualifiers = [overRange(source, integer(1), size), { kind: "if", test } as const];
    return core("the", comprehension(qualifiers, source));
  };
  const qualifiers: Qualifier[] = [
    { kind: "over", pattern, domain },
    { kind: "if", test: core("allDiff", pattern) },
  ];
  return { qualifiers, forwards, backwards };
}

export interface UnnamedConstraint {
  readonly types: readonly UnnamedType[];
  readonly value: Expr;
  readonly span: Span;
  /** What stands for `value` on these encodings of its variables, if anything does. */
  readonly onEncodings?: OnEncodings;
}

type OnEncodings = (
  encodings: readonly Encoding[],
  isAffordable: (constraint: Expr) => boolean,
  scope: Scope,
) => Expr | undefined;

/** The swaps of one type's members, on the encodings of `finds`. `names` are all the types that share their key. */
export function swapsOnEncodings(
  { name, low, high }: { name: string; low: number; high: Expr },
  finds: readonly StatementOf<"find">[],
  names: ReadonlySet<string>,
  how: keyof typeof RENAMINGS,
): OnEncodings {
  return (encodings, isAffordable, outer) => {
    const scope = unchecked(outer);
    const types = new Map(finds.map((find) => [find.name, typeOf(find.domain)]));
    const key = keyOfModel(encodings, types, names, scope);
    const last = scope.rewriter.refine(high, scope);
    const swaps = { name, first: low, last, neighbours: how !== "fast-allpairs" };
    return swapConstraint(key, swaps, how === "fast" ? isAffordable : () => true, scope);
  };
}

export function unnamedConstraints(
  spec: Specification,
  how: keyof typeof RENAMINGS,
  /** The types whose symmetry is to stay. */
  left: readonly string[] = [],
): UnnamedConstraint[] {
  const all = symmetricTypes(spec).types.filter(({ name }) => !left.includes(name));
  const names = new Set(all.map(({ name }) => name));
  const finds = reportedFinds(spec).filter(({ domain }) => involves(typeOf(domain), names));
  const variables = finds.map(({ name, domain }) =>
    tableFor(reference(name, typeOf(domain), true), domain),
  );
  const neighbours = how === "fast" || how === "fast-consecutive";
  const bySwaps = neighbours || how === "fast-allpairs";
  const onEncodings = ({ name, size }: UnnamedType): OnEncodings =>
    swapsOnEncodings({ name, low: 1, high: size }, finds, names, how);
  const groups: (readonly UnnamedType[])[] = how === "full" ? [all] : all.map((type) => [type]);
  return groups
    .filter((group) => hasFirst(group))
    .map((types) => {
      const families = new Map(
        types.map((type) => [type.name, bySwaps ? swaps(type, neighbours) : permutations(type)]),
      );
      const image = variables.map((each) =>
        renamed(each, (type) => (type.kind === "unnamed" ? families.get(type.name) : undefined)),
      );
      const leads = comprehension(
        [...families.values()].flatMap(({ qualifiers }) => qualifiers),
        core(".<=", tupleOf(variables), tupleOf(image)),
      );
      return {
        types,
        span: types[0].span,
        value: core("and", leads),
        onEncodings: bySwaps ? onEncodings(types[0]) : undefined,
      };
    });
}

/** Refuses a complete way where it would list too many renamings. Types whose size is not yet known count as 1. */
export function checkRenamings(
  spec: Specification,
  how: UnnamedBreaking,
  broken: readonly string[],
  parameters: Environment = new Map(),
): void {
  if (how !== "full" && how !== "complete-independently") return;
  const known = new Map(parameters);
  const isKnown = (expr: Expr): boolean => [...freeNames(expr)].every((name) => known.has(name));
  for (const { name, value } of statementsOf(spec, "letting")) {
    if (!known.has(name) && isScalar(typeOf(value)) && isKnown(value))
      known.set(name, evaluate(value, known));
  }
  let renamings = 1;
  for (const { name, size, span } of statementsOf(spec, "unnamed").filter((each) =>
    broken.includes(each.name),
  )) {
    if (how !== "full") renamings = 1;
    const members = isKnown(size) ? Number(evaluate(size, known) ?? 1) : 1;
    for (let factor = 2; factor <= members && renamings <= MAX_RENAMINGS; factor++)
      renamings *= factor;
    if (renamings <= MAX_RENAMINGS) continue;
    const message = `the symmetry group is too large to break in full: with the ${members} members of '${name}' there are more than ${MAX_RENAMINGS} renamings`;
    fail(message, span, "use --unnamed-symmetry-breaking fast");
  }
}
