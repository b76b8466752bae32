/** Specifications whose good models depend on what their constraints mean, each with a tiny instance. */
import type { Case } from "../property/generate.js";

const sample = (specification: string, parameters: Record<string, string | number>): Case => ({
  specification,
  parameters: Object.entries(parameters)
    .map(([name, value]) => `letting ${name} be ${value}\n`)
    .join(""),
});

export const SAMPLES: Record<string, Case> = {
  deliveries: sample(
    `given n, room : int(1..)
     letting Stop be domain int(1..n)
     given load : matrix indexed by [Stop] of int(0..)
     given leg : matrix indexed by [Stop, Stop] of int(0..)
     find plan : set (maxSize n) of sequence (injective, minSize 1, maxSize n) of Stop
     minimising sum r in plan . sum k : int(2..|r|) . leg[r(k - 1), r(k)]
     such that
       allDiff([x | r <- plan, (_, x) <- r]),
       (sum r in plan . |r|) = n,
       forAll r in plan . (sum (_, x) in r . load[x]) <= room`,
    { n: 2, room: 3, load: "[1, 2]", leg: "[[0, 1], [2, 0]]" },
  ),
  bins: sample(
    `given n, room : int(1..)
     letting Item be domain int(1..n)
     given weight : function (total) Item --> int(1..)
     find bins : set of set (minSize 1) of Item
     minimising |bins|
     such that
       forAll i : Item . (sum b in bins . toInt(i in b)) = 1,
       forAll b in bins . (sum i in b . weight(i)) <= room`,
    { n: 3, room: 3, weight: "function(1 --> 1, 2 --> 2, 3 --> 2)" },
  ),
  rota: sample(
    `given days, people : int(1..)
     letting Day be domain int(1..days)
     letting Person be domain int(1..people)
     find duty : relation of (Day * Person)
     such that
       forAll d : Day . (sum p : Person . toInt(duty(d, p))) = 1,
       forAll d : int(2..days) . forAll p : Person . duty(d - 1, p) -> !duty(d, p)`,
    { days: 3, people: 2 },
  ),
  queens: sample(
    `given n : int(1..)
     letting Line be domain int(1..n)
     find queen : function (total) Line --> Line
     such that
       allDiff([queen(i) | i : Line]),
       forAll i, j : Line, i < j . queen(i) + i != queen(j) + j`,
    { n: 3 },
  ),
  machine: sample(
    `given n, horizon : int(1..)
     letting Task be domain int(1..n)
     given takes : matrix indexed by [Task] of int(1..)
     find start : matrix indexed by [Task] of int(0..horizon)
     minimising max([start[t] + takes[t] | t : Task])
     such that
       forAll a, b : Task, a < b . start[a] + takes[a] <= start[b] \\/ start[b] + takes[b] <= start[a]`,
    { n: 3, horizon: 3, takes: "[1, 2, 1]" },
  ),
  shares: sample(
    `given n, m : int(1..)
     letting Job be domain int(1..n)
     letting Agent be domain int(1..m)
     given quota : matrix indexed by [Agent] of int(0..)
     find agent : function (total) Job --> Agent
     such that forAll a : Agent . |preImage(agent, a)| <= quota[a]`,
    { n: 3, m: 2, quota: "[2, 2]" },
  ),
  round: sample(
    `given n : int(2..)
     letting City be domain int(1..n)
     given far : matrix indexed by [City, City] of int(0..)
     find tour : sequence (size n, injective) of City
     minimising far[tour(n), tour(1)] + sum k : int(2..n) . far[tour(k - 1), tour(k)]`,
    { n: 3, far: "[[0, 1, 4], [2, 0, 1], [1, 3, 0]]" },
  ),
  grid: sample(
    `given n : int(1..)
     letting Line be domain int(1..n)
     letting last be n - 1
     find cell : matrix indexed by [Line, Line] of int(0..2)
     such that
       forAll i : Line . forAll j : Line . cell[i, j] <= cell[j, i] + 1 /\\ cell[i, j] != i + j,
       forAll i : Line . (sum j : Line . cell[i, j] + j) >= 4 /\\ cell[i, i] < 2,
       exists i : Line . exists j : Line . !(cell[i, j] > last) /\\ i < j`,
    { n: 2 },
  ),
  teams: sample(
    `given n : int(1..)
     letting Player be domain int(1..n)
     find home, away : set (minSize 1) of Player
     find lineUp : matrix indexed by [int(1..2)] of Player
     such that
       |home intersect away| <= 1 /\\ allDiff(lineUp),
       home subsetEq away <-> !(lineUp[1] < 2 \\/ |home| > 1),
       forAll {a, b} subsetEq away . a in home /\\ b > 1 -> lineUp[2] != a`,
    { n: 2 },
  ),
};
