version: 3
# Tasks that share a resource, and rectangles that share a plane, as finished Essence′ spells them out.
globals:
  - name: needs-at-every-time
    doc: The need is greatest when some task starts, so the times need only include the starts.
    match: 'forAll t : ?D . (sum i in ?list . toInt(?s(i) <= t /\ t < ?s(i) + ?d(i)) * ?w(i)) <= ?c'
    when: >-
      provably(?c >= 0) /\ provably(forAll i in ?list . ?s(i) in ?D /\ ?d(i) >= 0 /\ ?w(i) >= 0)
    into: "cumulative([ ?s(i) | i <- ?list ], [ ?d(i) | i <- ?list ], [ ?w(i) | i <- ?list ], ?c)"
  - name: needs-in-a-period
    doc: >-
      Outside the period there is no limit. So the capacity is raised by all that the tasks can need, and
      a further task takes that much throughout the period.
    match: 'forAll t : ?D . (sum i in ?list . toInt(?s(i) <= t /\ t < ?s(i) + ?d(i)) * ?w(i)) <= ?c'
    when: >-
      static(?c) /\ interval(?D) /\ provably(?c >= 0) /\ provably(forAll i in ?list . ?w(i) >= 0)
    into: >-
      and([ cumulative(cat([ ?s(i) | i <- ?list ], [catchUndef(min(?D), 0)]),
              cat([ max([0, ?d(i)]) | i <- ?list ], [|?D|]), cat([ ?w(i) | i <- ?list ], [most]), ?c + most)
          | letting most be max([0, highest(sum([ ?w(i) | i <- ?list ]))]) ])
  - name: needs-within-a-profile
    doc: The same, with a further task at each time, which takes what the capacity then lacks.
    match: 'forAll t : ?D . (sum i in ?list . toInt(?s(i) <= t /\ t < ?s(i) + ?d(i)) * ?w(i)) <= ?c(t)'
    when: 'static(?c) /\ provably(forAll i in ?list . ?w(i) >= 0)'
    into: >-
      and([ cumulative(cat([ ?s(i) | i <- ?list ], [ t | t : ?D ]),
              cat([ max([0, ?d(i)]) | i <- ?list ], [ 1 | t : ?D ]),
              cat([ ?w(i) | i <- ?list ], [ max([0, most - ?c(t)]) | t : ?D ]), most)
          | letting most be max([0, highest(sum([ ?w(i) | i <- ?list ]))]) ])
  - name: needs-at-every-start
    match: >-
      forAll j in ?list . (sum i in ?list . toInt(?s(i) <= ?s(j) /\ ?s(j) < ?s(i) + ?d(i)) * ?w(i)) <= ?c
    when: >-
      provably(?c >= 0) /\ provably(forAll i in ?list . ?d(i) >= 0 /\ ?w(i) >= 0)
    into: "cumulative([ ?s(i) | i <- ?list ], [ ?d(i) | i <- ?list ], [ ?w(i) | i <- ?list ], ?c)"
  - name: needs-beside-each-start
    doc: The task that starts is counted apart from the others. It is running too, if it takes any time.
    match: >-
      forAll j in ?list .
        ?w(j) + (sum i in ?list, i != j . toInt(?s(i) <= ?s(j) /\ ?s(j) < ?s(i) + ?d(i)) * ?w(i)) <= ?c
    when: >-
      provably(?c >= 0) /\ provably(forAll i in ?list . ?d(i) > 0 /\ ?w(i) >= 0)
    into: "cumulative([ ?s(i) | i <- ?list ], [ ?d(i) | i <- ?list ], [ ?w(i) | i <- ?list ], ?c)"
  - name: rectangles-apart
    match: >-
      forAll i, j in ?list . i != j -> ?x(i) + ?w(i) <= ?x(j) \/ ?x(j) + ?w(j) <= ?x(i)
        \/ ?y(i) + ?h(i) <= ?y(j) \/ ?y(j) + ?h(j) <= ?y(i)
    into: "diffn([ ?x(i) | i <- ?list ], [ ?y(i) | i <- ?list ], [ ?w(i) | i <- ?list ], [ ?h(i) | i <- ?list ])"
  - name: rectangles-apart-on-each-sheet
    doc: The sheets lie one above another, too far apart for a rectangle to reach the next.
    match: >-
      forAll i, j in ?list . i != j /\ ?b(i) - ?b(j) = 0 -> ?x(i) + ?w(i) <= ?x(j) \/ ?x(j) + ?w(j) <= ?x(i)
        \/ ?y(i) + ?h(i) <= ?y(j) \/ ?y(j) + ?h(j) <= ?y(i)
    when: "!static(?b)"
    into: >-
      and([ diffn([ ?x(i) | i <- ?list ], [ ?y(i) + pitch * ?b(i) | i <- ?list ], [ ?w(i) | i <- ?list ], [ ?h(i) | i <- ?list ])
          | letting pitch be max([0, highest([ ?y(i) + ?h(i) | i <- ?list ]) - lowest([ ?y(i) | i <- ?list ])]) ])
  - name: one-task-on-each-machine
    match: >-
      forAll i, j in ?list . i != j /\ ?m(i) - ?m(j) = 0 ->
        ?s(i) + ?d(i) <= ?s(j) \/ ?s(j) + ?d(j) <= ?s(i)
    into: "noOverlap([ ?m(i) | i <- ?list ], [ ?s(i) | i <- ?list ], [ ?d(i) | i <- ?list ])"
  - name: one-job-on-each-machine
    match: >-
      forAll a, b : ?D . forAll i, j in ?list . a != b /\ ?m(a, i) - ?m(b, j) = 0 ->
        ?s(a, i) + ?d(a, i) <= ?s(b, j) \/ ?s(b, j) + ?d(b, j) <= ?s(a, i)
    into: >-
      jobsApart([ a | a : ?D, _ <- ?list ], [ ?m(a, i) | a : ?D, i <- ?list ],
        [ ?s(a, i) | a : ?D, i <- ?list ], [ ?d(a, i) | a : ?D, i <- ?list ])
  - name: one-user-of-each-machine
    match: >-
      forAll m : ?D . forAll i, j in ?list . i != j /\ ?uses(i, m) /\ ?uses(j, m) ->
        ?s(i) + ?d(i, m) <= ?s(j) \/ ?s(j) + ?d(j, m) <= ?s(i)
    when: "!static(?uses)"
    into: >-
      noSharedUse([ [ ?uses(i, m) | m : ?D ] | i <- ?list ], [ ?s(i) | i <- ?list ],
        [ [ ?d(i, m) | m : ?D ] | i <- ?list ])
  - name: one-chosen-task-at-a-time
    match: >-
      forAll i, j in ?list . i != j /\ ?chosen(i) /\ ?chosen(j) ->
        ?s(i) + ?d(i) <= ?s(j) \/ ?s(j) + ?d(j) <= ?s(i)
    when: "!static(?chosen)"
    into: "noSharedUse([ [?chosen(i)] | i <- ?list ], [ ?s(i) | i <- ?list ], [ [?d(i)] | i <- ?list ])"
  - name: one-task-of-any-length
    match: 'forAll i, j in ?list . i != j -> ?s(i) + ?d(i) <= ?s(j) \/ ?s(j) + ?d(j) <= ?s(i)'
    when: "!static(?d)"
    into: "noOverlap([ 1 | _ <- ?list ], [ ?s(i) | i <- ?list ], [ ?d(i) | i <- ?list ])"
  - name: no-start-within-another
    doc: A task that takes no time is free in `disjunctive`, so it is kept out of the others by itself.
    match: 'forAll i, j in ?list . i != j -> ?s(j) < ?s(i) \/ ?s(i) + ?d(i) <= ?s(j)'
    when: static(?d)
    into: >-
      disjunctive([ ?s(i) | i <- ?list ], [ max([0, ?d(i)]) | i <- ?list ])
        /\ forAll j in ?list, ?d(j) <= 0 . forAll i in ?list, i != j . ?s(j) < ?s(i) \/ ?s(i) + ?d(i) <= ?s(j)
  - name: no-start-within-another-on-a-machine
    match: >-
      forAll i, j in ?list . i != j /\ ?m(i) - ?m(j) = 0 -> ?s(j) < ?s(i) \/ ?s(i) + ?d(i) <= ?s(j)
    when: "provably(forAll i in ?list . ?d(i) > 0)"
    into: "noOverlap([ ?m(i) | i <- ?list ], [ ?s(i) | i <- ?list ], [ ?d(i) | i <- ?list ])"
