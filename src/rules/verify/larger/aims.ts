/**
 * Where the samples go, beyond the instances that are searched in full: to some larger sizes, and to
 * each side of every constant that a rule mentions.
 */
import { LimitExceeded } from "../../../evaluate/arithmetic.js";
import { evaluate } from "../../../evaluate/evaluate.js";
import type { Interval } from "../../../evaluate/ground.js";
import { InputError } from "../../../syntax/diagnostic.js";
import { contains, visit } from "../../../syntax/traverse.js";
import type { Expr } from "../../../syntax/tree.js";
import { USUAL_REACH, type Reach } from "../outcome.js";

export interface Aim {
  /** The values of an element domain. */
  readonly integers: readonly Interval[];
  /** Sizes of collections, and values of attributes. */
  readonly amounts: readonly number[];
  /** A constant calls for it, or the user does. */
  readonly isAsked?: boolean;
  /** A rule that is too large to check here is in doubt. This says where, as in "past its constant 50". */
  readonly owed?: string;
}

/** The search in full goes past any constant below this. */
const LEAST_CONSTANT = 3;

/** A larger constant is tried as a value, but not as a size. */
const LARGEST_SIZE = 1000;

const ARITHMETIC = ["+", "-", "*", "/", "**", "factorial"];

const isCalculation = (expr: Expr): boolean =>
  expr.kind === "int" || (expr.kind === "op" && ARITHMETIC.includes(expr.op));

function valueOf(expr: Expr): number {
  try {
    return Math.abs(Number(evaluate(expr, new Map())));
  } catch (error) {
    if (error instanceof InputError || error instanceof LimitExceeded) return NaN;
    throw error;
  }
}

/** In ascending order and without signs. `2 ** 5` counts as 32 and as 5. */
export function constantsIn(exprs: readonly (Expr | undefined)[]): number[] {
  const found = new Set<number>();
  for (const expr of exprs) {
    if (!expr) continue;
    visit(expr, (each) => {
      if (!contains(each, (inner) => !isCalculation(inner))) found.add(valueOf(each));
    });
  }
  return [...found]
    .filter((constant) => constant >= LEAST_CONSTANT && Number.isSafeInteger(4 * constant))
    .sort((a, b) => a - b);
}

const FEW = [1, 2, 3];

const upTo = (size: number): Interval[] => [[1, size]];

/** The last two have the largest size. */
function usualAims(largest: number): Aim[] {
  const half = Math.ceil(largest / 2);
  const between = [Math.floor((4 + largest) / 2), largest].filter((size) => size > 4);
  const spaced = Array.from({ length: half }, (_, at): Interval => [at * at - 2, at * at - 2]);
  return [
    { integers: upTo(4), amounts: [2, 3, 4, half] },
    { integers: upTo(2), amounts: [half, largest] },
    { integers: [[-half, 0]], amounts: [...FEW, half] },
    { integers: [[-half, -2]], amounts: FEW },
    { integers: [[2, half]], amounts: FEW },
    { integers: spaced, amounts: [...FEW, half] },
    ...between.flatMap((size) => [
      { integers: upTo(size), amounts: FEW },
      { integers: upTo(size), amounts: [half, size - 1, size] },
    ]),
  ];
}

function aimsPast(constant: number): Aim[] {
  const near = [constant - 1, constant, constant + 1];
  const beyond = [constant + 1, constant + 2];
  const owed = `past its constant ${constant}`;
  const far: Interval[] = [-2 * constant, -constant, 0, constant, 2 * constant].map((middle) => [
    middle - Number(middle < 0),
    middle + Number(middle >= 0),
  ]);
  const asValue: Aim[] = [
    { integers: [[constant - 1, constant + 2]], amounts: FEW },
    { integers: [[-constant - 2, -constant + 1]], amounts: FEW },
    { integers: far, amounts: FEW },
  ];
  const asSize: Aim[] = [
    ...near.flatMap((size) => [FEW, near].map((amounts) => ({ integers: upTo(size), amounts }))),
    { integers: upTo(2), amounts: [constant, ...beyond] },
    { integers: upTo(constant + 2), amounts: FEW, owed },
    { integers: upTo(constant + 2), amounts: beyond, owed },
    { integers: upTo(2 * constant + 2), amounts: [...FEW, ...near] },
  ];
  return [...asValue, ...(constant <= LARGEST_SIZE ? asSize : [])].map((aim) => ({
    ...aim,
    isAsked: true,
  }));
}

export function aimsFor({ size }: Reach, constants: readonly number[]): Aim[] {
  const raised = size > USUAL_REACH.size ? usualAims(size) : [];
  const owed = `on ${size} elements`;
  return [
    ...usualAims(Math.min(size, USUAL_REACH.size)),
    ...constants.flatMap(aimsPast),
    ...raised.map((aim, at) => ({
      ...aim,
      isAsked: true,
      ...(at >= raised.length - 2 && { owed }),
    })),
  ];
}
