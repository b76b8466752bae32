version: 1
# Global constraints that cannot stay as they are: under a negation, say, or on abstract values.
rules:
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
