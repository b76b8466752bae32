version: 3
global:
  name: disjunctive
  doc: No two tasks overlap. No duration is negative, and a task of duration 0 overlaps none.
  operands: { starts: list(int), durations: list(int) }
  requires: '|durations| = |starts| /\ forAll d in durations . d >= 0'
  means: >-
    and([ durations[i] = 0 \/ durations[j] = 0
            \/ starts[i] + durations[i] <= starts[j] \/ starts[j] + durations[j] <= starts[i]
        | i, j : int(1..|starts|), i < j ])
  picture: { start: starts, length: durations }
  simplify:
    into: "cumulative(starts, durations, [ 1 | _ <- starts ], 1)"
  search:
    when: settled(durations)
    on: starts
    least-first: true
  native:
    savile-row: { when: "|durations| = |starts|" }
