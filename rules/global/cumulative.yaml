version: 3
global:
  name: cumulative
  doc: >-
    The tasks that run at any one time need at most the capacity. The lists have one length, and no
    duration, need or capacity is negative.
  operands: { starts: list(int), durations: list(int), needs: list(int), capacity: int }
  requires: >-
    |durations| = |starts| /\ |needs| = |starts| /\ capacity >= 0
      /\ (forAll d in durations . d >= 0) /\ (forAll n in needs . n >= 0)
  # The need is greatest when some task starts.
  means: >-
    forAll t in starts .
      (sum i : int(1..|starts|) . toInt(starts[i] <= t /\ t < starts[i] + durations[i]) * needs[i]) <= capacity
  picture: { start: starts, length: durations, need: needs }
  simplify:
    - when: "sum([ highest(n) | n <- needs ]) <= lowest(capacity)"
      into: "true"
    - when: "|starts| <= 1"
      into: 'forAll i : int(1..|starts|) . durations[i] = 0 \/ needs[i] <= capacity'
    - doc: A task that takes no time, or needs nothing, is left out.
      when: "exists x in cat(durations, needs) . highest(x) <= 0"
      into: >-
        and([ cumulative([ starts[i] | i <- kept ], [ durations[i] | i <- kept ], [ needs[i] | i <- kept ], capacity)
            | letting kept be [ i | i : int(1..|starts|), highest(durations[i]) > 0, highest(needs[i]) > 0 ] ])
  decompose:
    - doc: No two tasks that need anything can run together.
      when: >-
        2 * lowest(needs) > highest(capacity) \/ highest(capacity) <= 1
          \/ (highest(needs) - lowest(needs) <= 1000
            /\ and([ v <= 0 \/ 2 * v > most | letting most be highest(capacity), v <- possible(needs) ]))
      into: >-
        forAll j : int(1..|starts|) . (durations[j] = 0 \/ needs[j] <= capacity) /\ forAll i : int(1..j - 1) .
          durations[i] = 0 \/ needs[i] = 0 \/ durations[j] = 0 \/ needs[j] = 0
            \/ starts[i] + durations[i] <= starts[j] \/ starts[j] + durations[j] <= starts[i]
    - doc: There are fewer times than tasks, and each task takes one.
      when: 'highest(starts) - lowest(starts) <= 2 * |starts| /\ lowest(durations) = 1 /\ highest(durations) = 1'
      into: >-
        forAll t : int(lowest(starts)..highest(starts)) .
          (sum i : int(1..|starts|) . toInt(starts[i] = t) * needs[i]) <= capacity
    - when: "highest(starts) - lowest(starts) <= 2 * |starts|"
      into: >-
        forAll t : int(lowest(starts)..highest(starts)) .
          (sum i : int(1..|starts|) . toInt(starts[i] <= t /\ t < starts[i] + durations[i]) * needs[i]) <= capacity
  implies:
    doc: The last task ends no sooner than the resource can do all the work.
    when: >-
      |starts| > 1 /\ settled(durations) /\ settled(needs) /\ settled(capacity) /\ highest(capacity) > 0
        /\ highest(durations) > 1 /\ max([highest(starts), -lowest(starts)]) + highest(durations) <= 500000000
    into: >-
      max([ starts[i] + durations[i] | i : int(1..|starts|) ]) >= lowest(starts)
        + (sum([ durations[i] * needs[i] | i : int(1..|starts|) ]) + capacity - 1) / capacity
  # Tasks of one step pack bins, and are no schedule.
  search:
    - { unless: 'settled(durations) \/ highest(durations) <= 1', on: durations }
    - { unless: 'settled(needs) \/ highest(durations) <= 1', on: needs }
    - { unless: highest(durations) <= 1, on: starts, least-first: true }
  native:
    savile-row:
      when: '|durations| = |starts| /\ |needs| = |starts|'
    gecode:
      - doc: A task that takes no time is one that needs nothing.
        when: lowest(durations) < 1 \/ lowest(needs) < 0
        into: >-
          cumulative(starts, [ max([1, d]) | d <- durations ],
            [ max([0, needs[i]]) * toInt(durations[i] > 0) | i : int(1..|needs|) ], capacity)
      - doc: >-
          Tasks of one step pack bins, which Gecode propagates far faster. Past four bins for each item,
          most loads would be idle.
        when: >-
          highest(durations) = 1 /\ settled(needs) /\ settled(capacity) /\ sum(needs) < 500000000
            /\ unshared(starts) /\ lowest(starts) >= 0 /\ highest(starts) - lowest(starts) < 4 * |starts|
        helpers:
          loads:
            domain: "matrix indexed by [int(lowest(starts)..highest(starts))] of int(0..min([capacity, sum(needs)]))"
        call: gecode_bin_packing_load(loads, starts, needs, lowest(starts))
      - doc: A task with one need beside 0 is optional. These tasks cannot run together.
        when: >-
          !settled(needs) /\ settled(durations) /\ settled(capacity) /\ unshared(starts)
            /\ highest(needs) <= min([capacity, 1000]) /\ highest(starts) + highest(durations) < 2 ** 30
            /\ forAll v in possible(needs) . v = 0 \/ 2 * v > capacity
        call: "gecode_schedule_unary_optional(starts, durations, [ n > 0 | n <- needs ])"
      - when: >-
          !settled(needs) /\ settled(durations) /\ settled(capacity) /\ unshared(starts)
            /\ highest(needs) <= min([capacity, 1000]) /\ highest(starts) + highest(durations) < 2 ** 30
            /\ forAll n in needs . forAll v in possible([n]) . v = 0 \/ v = highest(n)
        call: >-
          gecode_schedule_cumulative_optional(starts, durations, [ highest(n) | n <- needs ],
            [ n > 0 | n <- needs ], capacity)
      - doc: Gecode would go through every time. A further task takes what the capacity lacks of its greatest.
        when: '!settled(needs) /\ !settled(capacity) /\ highest(capacity) <= 500000000'
        into: >-
          cumulative(cat(starts, [lowest(starts)]),
            cat(durations, [highest(starts) - lowest(starts) + highest(durations)]),
            cat(needs, [highest(capacity) - capacity]), highest(capacity))
      - doc: Gecode misjudges which tasks can run together, unless one with the least need comes last.
        when: >-
          highest(needs) <= highest(capacity) /\ highest(capacity) <= 500000000
            /\ (settled(durations) \/ highest(starts) + highest(durations) < 2 ** 30)
        call: >-
          and([ gecode_cumulatives([ starts[i] | i <- order ], [ durations[i] | i <- order ], [ needs[i] | i <- order ], capacity)
              | letting least be lowest(needs),
                letting last be min([ i | i : int(1..|needs|), lowest(needs[i]) = least ]),
                letting order be [ (last + k - 1) % |needs| + 1 | k : int(1..|needs|) ] ])
    chuffed:
      - when: lowest(durations) < 1 \/ lowest(needs) < 0
        into: >-
          cumulative(starts, [ max([1, d]) | d <- durations ],
            [ max([0, needs[i]]) * toInt(durations[i] > 0) | i : int(1..|needs|) ], capacity)
      - doc: >-
          Chuffed moves a task past another in steps of its own duration, with a literal for each. It
          adds up times in 32 bits.
        when: >-
          settled(durations) /\ settled(needs) /\ settled(capacity) /\ highest(needs) <= capacity
            /\ highest(durations) <= 1000 * lowest(durations)
            /\ max([highest(starts), -lowest(starts)]) + sum(durations) <= 2 ** 31 - 2
        call: >-
          (2 * lowest(needs) > capacity -> chuffed_disjunctive_strict(starts, durations))
            /\ (2 * lowest(needs) <= capacity -> chuffed_cumulative(starts, durations, needs, capacity))
      - when: >-
          highest(needs) <= highest(capacity) /\ highest(durations) <= 1000 * lowest(durations)
            /\ max([highest(starts), -lowest(starts)]) + highest(sum(durations)) <= 2 ** 31 - 2
        call: chuffed_cumulative_vars(starts, durations, needs, capacity)
    highs:
      doc: A row for each time, over whether each task starts at each time. Past 200 times it is too large.
      when: >-
        settled(durations) /\ settled(needs) /\ highest(starts) - lowest(starts) < 200
      into: >-
        and([ sum([ needs[i] * toInt(starts[i] = u)
                  | i : int(1..|starts|), u : int(max([first, t - durations[i] + 1])..t) ]) <= capacity
            | letting first be lowest(starts), t : int(first..highest(starts)) ])
    minizinc:
      - when: lowest(durations) < 1 \/ lowest(needs) < 0
        into: >-
          cumulative(starts, [ max([1, d]) | d <- durations ],
            [ max([0, needs[i]]) * toInt(durations[i] > 0) | i : int(1..|needs|) ], capacity)
      - doc: Its solver may be Gecode, so the tasks come in the same order.
        when: 'highest(needs) <= highest(capacity) /\ highest(capacity) <= 500000000'
        call: >-
          and([ cumulative([ starts[i] | i <- order ], [ durations[i] | i <- order ], [ needs[i] | i <- order ], capacity)
              | letting least be lowest(needs),
                letting last be min([ i | i : int(1..|needs|), lowest(needs[i]) = least ]),
                letting order be [ (last + k - 1) % |needs| + 1 | k : int(1..|needs|) ] ])
