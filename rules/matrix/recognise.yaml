version: 3
# Global constraints that finished Essence′ spells out, in these words or in others that mean the same.
globals:
  - name: all-different
    match: "forAll i, j in ?list . i != j -> ?x(i) != ?x(j)"
    into: "allDiff([ ?x(i) | i <- ?list ])"
  - name: every-value
    doc: With as many items as values, each value occurs only if none occurs twice.
    match: "forAll v : ?D . exists i in ?list . ?x(i) = v"
    when: 'provably((sum i in ?list . 1) = |?D|) /\ provably(forAll i in ?list . ?x(i) in ?D)'
    into: "allDiff([ ?x(i) | i <- ?list ])"
  - name: cardinalities
    match: "forAll v : ?D . (sum i in ?list . toInt(?x(i) = v)) = ?n(v)"
    when: static(?n)
    into: "gcc([ ?x(i) | i <- ?list ], [ v | v : ?D ], [ ?n(v) | v : ?D ])"
  - name: packing
    doc: >-
      Each item is a task of length 1, at the time that is its bin's number. That needs weights and a
      limit that are not negative, and a bin.
    match: "forAll b : ?D . (sum i in ?list . toInt(?x(i) = b) * ?w(i)) <= ?c"
    when: 'static(?w) /\ static(?c) /\ provably(|?D| >= 1 -> forAll i in ?list . ?x(i) in ?D)'
    into: >-
      and([ (natural -> cumulative([ ?x(i) | i <- ?list ], [ 1 | _ <- ?list ], [ ?w(i) | i <- ?list ], ?c))
              /\ (!natural -> forAll b : ?D . (sum i in ?list . toInt(?x(i) = b) * ?w(i)) <= ?c)
          | letting natural be |?D| >= 1 /\ ?c >= 0 /\ forAll i in ?list . ?w(i) >= 0 ])
  - name: no-value-twice
    doc: Where there may be no values, the items are declared with one all the same.
    match: "forAll v : ?D . (sum i in ?list . toInt(?x(i) = v)) <= 1"
    when: "!provably(|?D| >= 1) /\\ provably(|?D| >= 1 -> forAll i in ?list . ?x(i) in ?D)"
    into: "|?D| >= 1 -> allDiff([ ?x(i) | i <- ?list ])"
  - name: packing-by-items
    doc: The bins that hold no item bear no weight.
    match: "forAll j in ?list . (sum i in ?list . toInt(?x(i) - ?x(j) = 0) * ?w(i)) <= ?c"
    when: 'provably(?c >= 0) /\ provably(forAll i in ?list . ?w(i) >= 0)'
    into: "cumulative([ ?x(i) | i <- ?list ], [ 1 | _ <- ?list ], [ ?w(i) | i <- ?list ], ?c)"
  - name: one-task-at-a-time
    doc: A task that takes no time is free in `disjunctive`, so it is kept out of the others by itself.
    match: 'forAll i, j in ?list . i != j -> ?s(i) + ?d(i) <= ?s(j) \/ ?s(j) + ?d(j) <= ?s(i)'
    when: static(?d)
    into: >-
      disjunctive([ ?s(i) | i <- ?list ], [ max([0, ?d(i)]) | i <- ?list ])
        /\ forAll i in ?list, ?d(i) <= 0 . forAll j in ?list, i != j .
          ?s(i) + ?d(i) <= ?s(j) \/ ?s(j) + ?d(j) <= ?s(i)
