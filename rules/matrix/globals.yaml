version: 2
# Global constraints that cannot stay as they are: under a negation, say, or on abstract values.
rules:
  - name: different-by-counting
    doc: Where the search only picks among known items, at most one guard holds for each of them.
    match: allDiff(?list)
    when: enumerated(?list)
    into: "forAll v in candidates(?list) . sum([ 1 | x <- ?list, x = v ]) <= 1"
  - name: different-except
    match: alldifferent_except(?m, ?free)
    into: "allDiff([ x | x <- ?m, x != ?free ])"
  - name: cardinalities-by-counting
    match: gcc(?m, ?values, ?counts)
    into: >-
      |?values| = |?counts|
        /\ forAll (k, v) in indexed([ x | x <- ?values ]) . freq(?m, v) = [ n | n <- ?counts ][k]
  - name: at-least-by-counting
    match: atleast(?m, ?counts, ?values)
    into: >-
      |?values| = |?counts|
        /\ forAll (k, v) in indexed([ x | x <- ?values ]) . freq(?m, v) >= [ n | n <- ?counts ][k]
  - name: at-most-by-counting
    match: atmost(?m, ?counts, ?values)
    into: >-
      |?values| = |?counts|
        /\ forAll (k, v) in indexed([ x | x <- ?values ]) . freq(?m, v) <= [ n | n <- ?counts ][k]
  - name: table-by-search
    match: table(?row, ?rows)
    into: "exists row in ?rows . [ x | x <- row ] = [ x | x <- ?row ]"

  - name: circuit-by-cuts
    doc: Distinct successors make one circuit if they lead out of every proper subset of the nodes.
    match: circuit(?m)
    into: >-
      allDiff(?m) /\ (forAll (i, j) in indexed(?m) . j != i /\ j in indexSet(?m))
        /\ forAll s subset indexSet(?m) . |s| > 0 -> exists i in s . !(?m[i] in s)

  - name: cumulative-at-each-start
    doc: The need is greatest when some task starts.
    match: cumulative(?starts, ?durations, ?needs, ?capacity)
    into: >-
      |?durations| = |?starts| /\ |?needs| = |?starts| /\ ?capacity >= 0
        /\ (forAll d in ?durations . d >= 0) /\ (forAll n in ?needs . n >= 0)
        /\ forAll t in ?starts .
          sum([ [ n | n <- ?needs ][k]
              | (k, s) <- indexed([ s | s <- ?starts ]), s <= t, t < s + [ d | d <- ?durations ][k] ])
            <= ?capacity

  - name: disjunctive-by-pairs
    match: disjunctive(?starts, ?durations)
    into: >-
      |?durations| = |?starts| /\ (forAll d in ?durations . d >= 0)
        /\ and([ a = 0 \/ b = 0 \/ s + a <= t \/ t + b <= s
               | (i, s) <- indexed([ s | s <- ?starts ]), (j, t) <- indexed([ s | s <- ?starts ]), i < j,
                 letting a be [ d | d <- ?durations ][i], letting b be [ d | d <- ?durations ][j] ])
