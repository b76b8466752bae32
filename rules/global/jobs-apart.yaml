version: 3
global:
  name: jobsApart
  doc: As `noOverlap`, for the pairs of tasks that belong to different jobs.
  operands: { jobs: list(int), machines: list(int), starts: list(int), durations: list(int) }
  requires: '|jobs| = |starts| /\ |machines| = |starts| /\ |durations| = |starts|'
  means: >-
    forAll i, j : int(1..|starts|) . jobs[i] < jobs[j] /\ machines[i] = machines[j] ->
      starts[i] + durations[i] <= starts[j] \/ starts[j] + durations[j] <= starts[i]
  picture: { start: starts, length: durations, machine: machines }
  cost: "|starts|"
  search:
    - doc: A task goes where it is quickest.
      unless: settled(durations) \/ settled(machines)
      on: "[ (durations[i], machines[i]) | i : int(1..|starts|) ]"
    - on: starts
      least-first: true
  native:
    gecode:
      when: >-
        settled(jobs) /\ settled(machines) /\ allDiff([ (jobs[i], machines[i]) | i : int(1..|jobs|) ])
      into: noOverlap(machines, starts, durations)
    chuffed: gecode
    minizinc: gecode
