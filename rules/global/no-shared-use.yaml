version: 3
global:
  name: noSharedUse
  doc: >-
    Of any two tasks that use the same machine, one ends before the other starts. Each task has a row
    that says which machines it uses, and one that says for how long.
  operands: { uses: list(list(bool)), starts: list(int), durations: list(list(int)) }
  requires: >-
    |uses| = |starts| /\ |durations| = |starts|
      /\ forAll i : int(1..|starts|) . |uses[i]| = |uses[1]| /\ |durations[i]| = |uses[1]|
  means: >-
    forAll i, j : int(1..|starts|) . i < j -> forAll m : int(1..|uses[i]|) . uses[i][m] /\ uses[j][m] ->
      starts[i] + durations[i][m] <= starts[j] \/ starts[j] + durations[j][m] <= starts[i]
  picture: { start: starts, length: durations, machine: uses }
  cost: "|starts|"
  search:
    - doc: Where there is time for them all, each task in turn takes the machine that then has the least work.
      when: >-
        |starts| > 0 /\ |uses[1]| > 0 /\ |starts| * |uses[1]| <= 20000
          /\ lowest(concat(durations)) >= 0 /\ |starts| * highest(concat(durations)) <= 100000000
          /\ highest(starts) - lowest(starts) >= sum([ lowest(row) | row <- durations ])
      helpers:
        work[i, m]:
          domain: >-
            matrix indexed by [int(0..|starts|), int(1..|uses[1]|)]
              of int(0..|starts| * highest(concat(durations)))
          first: "0"
          value: work[i - 1, m] + toInt(uses[i][m]) * durations[i][m]
      on: >-
        concat([ cat([min([ work[i - 1, m] + durations[i][m] + toInt(!uses[i][m]) * most | m <- open ])],
                     [ toInt(used) | used <- uses[i] ])
               | letting most be |starts| * highest(concat(durations)), i : int(1..|starts|),
                 letting open be [ m | m : int(1..|uses[i]|), highest(toInt(uses[i][m])) > 0 ], |open| > 0 ])
    - doc: Failing that, each in turn takes the first machine that has room, as early as it can.
      on: "concat([ cat([ toInt(!used) | used <- uses[i] ], [starts[i]]) | i : int(1..|starts|) ])"
    - on: starts
      least-first: true
  native:
    gecode:
      when: >-
        |starts| > 0 /\ forAll i : int(1..|starts|) . forAll m : int(1..|uses[i]|) .
          highest(toInt(uses[i][m])) = 0 \/ lowest(durations[i][m]) > 0
      into: >-
        and([ cumulative([ starts[i] | i <- users ], [ durations[i][m] | i <- users ], [ toInt(uses[i][m]) | i <- users ], 1)
            | m : int(1..|uses[1]|), letting users be [ i | i : int(1..|starts|), highest(toInt(uses[i][m])) > 0 ] ])
    chuffed: gecode
    minizinc: gecode
