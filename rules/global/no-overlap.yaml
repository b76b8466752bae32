version: 3
global:
  name: noOverlap
  doc: Of any two tasks on the same machine, one ends before the other starts.
  operands: { machines: list(int), starts: list(int), durations: list(int) }
  requires: '|machines| = |starts| /\ |durations| = |starts|'
  means: >-
    forAll i, j : int(1..|starts|) . i < j /\ machines[i] = machines[j] ->
      starts[i] + durations[i] <= starts[j] \/ starts[j] + durations[j] <= starts[i]
  picture: { start: starts, length: durations, machine: machines }
  cost: "|starts|"
  implies:
    doc: The last task ends no sooner than any machine can do its work.
    when: >-
      |starts| > 0 /\ lowest(durations) > 0 /\ highest(machines) - lowest(machines) <= 1000
        /\ max([highest(starts), -lowest(starts)]) + |starts| * highest(durations) <= 500000000
    into: >-
      and([ lowest(starts) + sum([ toInt(machines[i] = m) * durations[i] | i : int(1..|starts|) ]) <= last
          | letting last be max([ starts[i] + durations[i] | i : int(1..|starts|) ]), m <- possible(machines) ])
  search:
    - doc: Each task in turn goes to the machine that then has the least work.
      when: >-
        !settled(machines) /\ lowest(durations) >= 0 /\ |starts| * highest(durations) <= 500000000
          /\ |starts| * (highest(machines) - lowest(machines)) <= 20000
      helpers:
        work[i, m]:
          domain: >-
            matrix indexed by [int(0..|starts|), int(lowest(machines)..highest(machines))]
              of int(0..|starts| * highest(durations))
          first: "0"
          value: work[i - 1, m] + toInt(machines[i] = m) * durations[i]
      on: "concat([ [work[i - 1, machines[i]] + durations[i], machines[i]] | i : int(1..|starts|) ])"
    - doc: Failing that, each in turn ends as early as it can.
      unless: settled(machines)
      on: "[ (starts[i] + durations[i], machines[i]) | i : int(1..|starts|) ]"
    - on: starts
      least-first: true
  native:
    gecode:
      when: 'lowest(durations) > 0 /\ highest(machines) - lowest(machines) <= 1000'
      into: >-
        and([ cumulative([ starts[i] | i <- tasks ], [ durations[i] | i <- tasks ], [ toInt(machines[i] = m) | i <- tasks ], 1)
            | m <- possible(machines), letting tasks be [ i | i : int(1..|starts|), highest(toInt(machines[i] = m)) > 0 ] ])
    chuffed: gecode
    minizinc: gecode
