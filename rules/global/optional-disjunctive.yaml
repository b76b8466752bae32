version: 3
global:
  name: optionalDisjunctive
  doc: As `disjunctive`, of the tasks that are present. The duration of one that is absent does not matter.
  operands: { present: list(bool), starts: list(int), durations: list(int) }
  requires: '|starts| = |present| /\ |durations| = |present|'
  means: >-
    forAll j : int(1..|present|) . present[j] -> durations[j] >= 0 /\ forAll i : int(1..j - 1) .
      !present[i] \/ durations[i] = 0 \/ durations[j] = 0
        \/ starts[i] + durations[i] <= starts[j] \/ starts[j] + durations[j] <= starts[i]
  picture: { start: starts, length: durations, present: present }
  decompose:
    into: "optionalCumulative(present, starts, durations, [ 1 | _ <- present ], 1)"
