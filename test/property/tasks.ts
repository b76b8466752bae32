/** Idioms of tasks that share resources, and of rectangles that share a plane. */
import type { Idiom } from "./idioms.js";

const ROWS = "x : matrix indexed by [int(1..n), int(1..2)] of int(0..2)";

const inTurn = (length: (task: string) => string, start = (task: string) => `x[${task}, 1]`) =>
  `${start("i")} + ${length("i")} <= ${start("j")} \\/ ${start("j")} + ${length("j")} <= ${start("i")}`;

export const TASKS: readonly Idiom[] = [
  {
    finds: ROWS,
    always: [
      [
        "forAll t : int(0..2) . sum([ i | i : int(1..n), x[i, 1] <= t, t < x[i, 1] + x[i, 2] ]) <= 2",
        "forAll t : int(0..3) . 1 >= sum i : int(1..n) . toInt(t >= x[i, 1] /\\ t <= x[i, 1] + 1)",
        "forAll t : int(1..2) . sum([ c | i : int(1..n), x[i, 1] <= t, t < x[i, 1] + i ]) <= 2",
        "forAll i, j : int(1..n), i < j . x[i, 1] + i <= x[j, 1] \\/ x[j, 1] + j <= x[i, 1] \\/ x[i, 2] + c <= x[j, 2] \\/ x[j, 2] + c <= x[i, 2]",
        "forAll i, j : int(1..n) . i != j -> !(x[i, 1] < x[j, 1] + 2 /\\ x[j, 1] < x[i, 1] + 2 /\\ x[i, 2] < x[j, 2] + j /\\ x[j, 2] < x[i, 2] + i)",
      ],
    ],
    weight: 4,
  },
  {
    finds: ROWS,
    always: [
      [
        "forAll t : int(1..n) . sum([ i | i : int(1..n), x[i, 1] <= t, t < x[i, 1] + c ]) <= 2",
        "forAll t : int(0..1) . sum([ 1 | i : int(1..n), x[i, 1] <= t, t < x[i, 2] ]) <= 1",
        "forAll t : int(0, 2..3) . sum([ i | i : int(1..n), x[i, 1] <= t, t < x[i, 1] + 2 ]) <= c - t",
        "forAll j : int(1..n) . sum([ i | i : int(1..n), x[i, 1] <= x[j, 1], x[j, 1] < x[i, 1] + x[i, 2] ]) <= 3",
      ],
    ],
    totals: ["sum(flatten(x))"],
    weight: 8,
  },
  {
    finds: ROWS,
    always: [
      [
        `forAll i, j : int(1..n) . i < j /\\ x[i, 2] = x[j, 2] -> ${inTurn((task) => task)}`,
        `forAll i, j : int(1..n), i != j . x[i, 2] != x[j, 2] \\/ ${inTurn((task) => `x[${task}, 2] + c`)}`,
        `forAll i, j : int(1..n) . i < j /\\ i % 2 = j % 2 -> ${inTurn(() => "c")}`,
        `forAll i, j : int(1..n) . i < j /\\ x[i, 2] > 0 /\\ x[j, 2] > 0 -> ${inTurn((task) => task)}`,
        `forAll m : B . forAll i, j : int(1..n) . i < j /\\ x[i, 2] >= m /\\ x[j, 2] >= m -> ${inTurn(() => "m")}`,
        "forAll i, j : int(1..n) . i < j -> x[i, 2] <= x[j, 1] \\/ x[j, 2] <= x[i, 1]",
        "forAll i, j : int(1..n) . forAll k, l : int(1..2) . i < j /\\ (i + k) % 2 = (j + l) % 2 -> x[i, k] + c <= x[j, l] \\/ x[j, l] + c <= x[i, k]",
        "forAll i, j : int(1..n) . forAll k, l : int(1..2) . (i, k) < (j, l) /\\ i * k = j * l -> x[i, k] + k <= x[j, l] \\/ x[j, l] + l <= x[i, k]",
        `forAll i, j : int(1..n) . i < j /\\ x[i, 2] = x[j, 2] -> ${inTurn(() => "c")} \\/ ${inTurn(
          () => "n",
          (task) => `x[${task}, 1] + x[${task}, 2]`,
        )}`,
      ],
    ],
    totals: ["sum(flatten(x))", "max([ x[i, 1] + i | i : int(1..n) ])"],
    weight: 16,
  },
  {
    finds: ROWS,
    always: [
      [
        "forAll i, j : int(1..n) . i != j /\\ x[i, 1] <= x[j, 1] -> x[i, 1] + i - 1 <= x[j, 1]",
        "forAll i, j : int(1..n) . i != j /\\ x[i, 2] = x[j, 2] /\\ x[i, 1] <= x[j, 1] -> x[i, 1] + i <= x[j, 1]",
        "forAll j : int(1..n) . j + sum([ i | i : int(1..n), i != j, x[i, 1] <= x[j, 1], x[j, 1] < x[i, 1] + 2 ]) <= 4",
      ],
    ],
    weight: 6,
  },
  {
    finds: ROWS,
    always: [
      [
        "forAll i, j : int(1..n), i < j . max([x[i, 1], x[j, 1]]) >= min([x[i, 1] + i - 1, x[j, 1] + j - 1])",
        "forAll i, j : int(1..n), i < j . |x[i, 1] - x[j, 1]| >= c",
        "c >= max([ sum([ i | i : int(1..n), x[i, 1] <= t, t < x[i, 1] + 2 ]) | t : int(0..n) ])",
        "forAll m, t : int(0..2) . sum([ 1 | i : int(1..n), x[i, 2] = m, x[i, 1] <= t, t < x[i, 1] + i ]) <= 1",
      ],
    ],
  },
  {
    finds: "x, y : matrix indexed by [int(1..n)] of int(0..3)",
    always: [
      ["forAll i : int(1..n) . y[i] = x[i] + i", "forAll i : int(1..n) . y[i] - x[i] = c"],
      [
        "forAll i, j : int(1..n) . i < j -> y[i] <= x[j] \\/ y[j] <= x[i]",
        "forAll i : int(1..n) . y[i] <= x[i + 1] \\/ y[i + 1] <= x[i] \\/ i = n",
        "forAll t : int(0..3) . sum([ i | i : int(1..n), x[i] <= t, t < y[i] ]) <= 2",
      ],
    ],
  },
  {
    finds: "x : function (total) T --> (int(0..2), T)",
    always: [
      [
        `forAll i, j : T . i != j /\\ x(i)[2] = x(j)[2] -> ${inTurn(
          (task) => `d(${task}, x(${task})[2])`,
          (task) => `x(${task})[1]`,
        )}`,
      ],
    ],
    sometimes: [
      "forAll i : T . (i, x(i)[2]) in defined(d)",
      "forAll i : T . w(i) > 0 -> (i, x(i)[2]) in defined(d)",
    ],
    totals: ["max([ x(i)[1] + d(i, x(i)[2]) | i : T ])"],
  },
];
