version: 3
global:
  name: optionalCumulative
  doc: >-
    As `cumulative`, of the tasks that are present. The duration and need of one that is absent do not matter.
  operands:
    present: list(bool)
    starts: list(int)
    durations: list(int)
    needs: list(int)
    capacity: int
  requires: '|starts| = |present| /\ |durations| = |present| /\ |needs| = |present|'
  means: >-
    capacity >= 0 /\ forAll j : int(1..|present|) . present[j] ->
      durations[j] >= 0 /\ needs[j] >= 0 /\ capacity >= sum i : int(1..|present|) .
        toInt(present[i] /\ starts[i] <= starts[j] /\ starts[j] < starts[i] + durations[i]) * needs[i]
  picture: { start: starts, length: durations, need: needs, present: present }
  decompose:
    - when: "forAll d in durations . d >= 0"
      into: >-
        cumulative(starts, durations, [ toInt(present[i]) * needs[i] | i : int(1..|present|) ], capacity)
    - into: >-
        (forAll i : int(1..|present|) . present[i] -> durations[i] >= 0)
          /\ cumulative(starts, [ max([0, d]) | d <- durations ],
               [ toInt(present[i]) * needs[i] | i : int(1..|present|) ], capacity)
