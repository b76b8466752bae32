version: 3
# Tasks that share a resource, and rectangles that share a plane, as finished Essence′ spells them out.
globals:
  - name: needs-at-every-time
    doc: The need is greatest when some task starts, so the times need only include the starts.
    match: 'forAll t : ?D . (sum i in ?list . toInt(?s(i) <= t /\ t < ?s(i) + ?d(i)) * ?w(i)) <= ?c'
    when: >-
      provably(?c >= 0) /\ provably(forAll i in ?list . ?s(i) in ?D /\ ?d(i) >= 0 /\ ?w(i) >= 0)
    into: "cumulative([ ?s(i) | i <- ?list ], [ ?d(i) | i <- ?list ], [ ?w(i) | i <- ?list ], ?c)"
  - name: rectangles-apart
    match: >-
      forAll i, j in ?list . i != j -> ?x(i) + ?w(i) <= ?x(j) \/ ?x(j) + ?w(j) <= ?x(i)
        \/ ?y(i) + ?h(i) <= ?y(j) \/ ?y(j) + ?h(j) <= ?y(i)
    into: "diffn([ ?x(i) | i <- ?list ], [ ?y(i) | i <- ?list ], [ ?w(i) | i <- ?list ], [ ?h(i) | i <- ?list ])"
