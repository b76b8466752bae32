version: 2
# Global constraints that finished Essence′ spells out. `allDiff` is found by the engine, because any
# number of loops may pick its pairs.
globals:
  - name: cardinalities
    match: "forAll v : ?D . (sum i in ?list . toInt(?x(i) = v)) = ?n(v)"
    when: static(?n)
    into: "gcc([ ?x(i) | i <- ?list ], [ v | v : ?D ], [ ?n(v) | v : ?D ])"
  - name: packing
    doc: >-
      Each item is a task of length 1, at the time that is its bin's number. That needs weights and a
      limit that are not negative.
    match: "forAll b : ?D . (sum i in ?list . toInt(?x(i) = b) * ?w(i)) <= ?c"
    when: static(?w) /\ static(?c) /\ provably(forAll i in ?list . ?x(i) in ?D)
    into: >-
      and([ (natural -> cumulative([ ?x(i) | i <- ?list ], [ 1 | _ <- ?list ], [ ?w(i) | i <- ?list ], ?c))
              /\ (!natural -> forAll b : ?D . (sum i in ?list . toInt(?x(i) = b) * ?w(i)) <= ?c)
          | letting natural be ?c >= 0 /\ forAll i in ?list . ?w(i) >= 0 ])
  - name: one-task-at-a-time
    match: 'forAll i, j : ?D . i < j -> ?s(i) + ?d(i) <= ?s(j) \/ ?s(j) + ?d(j) <= ?s(i)'
    when: 'static(?d) /\ provably(forAll i : ?D . ?d(i) > 0)'
    into: "disjunctive([ ?s(i) | i : ?D ], [ ?d(i) | i : ?D ])"
  - name: one-task-at-a-time-both-ways
    match: 'forAll i, j : ?D . i != j -> ?s(i) + ?d(i) <= ?s(j) \/ ?s(j) + ?d(j) <= ?s(i)'
    when: 'static(?d) /\ provably(forAll i : ?D . ?d(i) > 0)'
    into: "disjunctive([ ?s(i) | i : ?D ], [ ?d(i) | i : ?D ])"
