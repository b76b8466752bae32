version: 3
# The language's own order, which set patterns and positions in a comprehension follow.
rules:
  - name: order-by-least-difference
    doc: The lesser collection has the least member on which the two differ.
    match: "?a .< ?b"
    when: isCollection(?a) /\ !isMSet(?a)
    into: "exists x in ?a . !(x in ?b) /\\ (forAll y in ?b . y .< x -> y in ?a)"
  - name: order-by-least-difference-in-count
    match: "?a .< ?b"
    when: isMSet(?a)
    into: >-
      exists x in ?a .
        freq(?a, x) > freq(?b, x) /\ (forAll y in ?b . y .< x -> freq(?a, y) >= freq(?b, y))
  - name: tilde-order-by-least-difference
    doc: In the order ~<, the greater collection has the least member on which the two differ.
    match: "?a ~< ?b"
    when: isCollection(?a) /\ !isMSet(?a)
    into: "exists x in ?b . !(x in ?a) /\\ (forAll y in ?a . y ~< x -> y in ?b)"
  - name: tilde-order-by-least-difference-in-count
    match: "?a ~< ?b"
    when: isMSet(?a)
    into: >-
      exists x in ?b .
        freq(?b, x) > freq(?a, x) /\ (forAll y in ?a . y ~< x -> freq(?b, y) >= freq(?a, y))
  - name: sorted-by-rank
    doc: The k-th member has k - 1 members below it.
    match: sorted(?c)
    when: "!isMSet(?c)"
    into: >-
      [ the([ x | x <- ?c, (sum y in ?c . toInt(y .< x)) = k - 1 ]) | k : int(1..|members(?c)|) ]
  - name: sorted-with-repeats-by-rank
    match: sorted(?c)
    when: isMSet(?c)
    into: >-
      [ the([ x | x <- toSet(?c), letting lower be sum y in ?c . toInt(y .< x),
              lower < k, k <= lower + freq(?c, x) ])
      | k : int(1..|?c|) ]
  - { name: numbered-by-rank, match: numbered(?c), when: isCollection(?c), into: indexed(sorted(?c)) }
