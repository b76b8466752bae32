version: 1
# Matrices whose length or index values depend on the solution, or whose entries are abstract.
# The engine passes other matrices on to Essence′ as they are.
rules:
  - name: different-by-counting
    doc: Where the search only picks among known items, at most one guard holds for each of them.
    match: allDiff(?list)
    when: enumerated(?list)
    into: "forAll v in candidates(?list) . sum([ 1 | x <- ?list, x = v ]) <= 1"
  - name: entry-by-search
    match: "?m[?i]"
    when: isMatrix(?m)
    into: "the([ x | (i, x) <- indexed(?m), i = ?i ])"
  - name: equal-by-entries
    match: "?a = ?b"
    when: isMatrix(?a)
    into: "|?a| = |?b| /\\ forAll (i, x) in indexed(?a) . exists (j, y) in indexed(?b), j = i . x = y"
  - name: order-by-entries
    match: "?a .< ?b"
    when: isMatrix(?a)
    into: "asFunction(indexed(?a)) .< asFunction(indexed(?b))"
  - name: tilde-order-by-entries
    doc: The lesser matrix has the least pair on which they differ, which makes its function the greater.
    match: "?a ~< ?b"
    when: isMatrix(?a)
    into: "asFunction(indexed(?b)) ~< asFunction(indexed(?a))"
  - name: lex-by-first-difference
    doc: A place scores 1 where the two agree, and 0 where ?a is less or has ended.
    match: "?a <lex ?b"
    into: >-
      exists k : int(1..|?b|) . forAll i : int(1..k) .
        toInt(i < k)
          = sum([ toInt(x >= y) + toInt(x > y)
                | letting y be the([ y | (j, y) <- indexed([ e | e <- ?b ]), j = i ]),
                  (j, x) <- indexed([ e | e <- ?a ]), j = i ])
  - { name: lex-at-most, match: "?a <=lex ?b", into: "!(?b <lex ?a)" }

  - name: members-of-index-set
    match: members(indexSet(?m))
    into: "[ i | (i, _) <- indexed(?m) ]"
  - name: index-set-in-order
    match: sorted(indexSet(?m))
    into: "[ i | (i, _) <- indexed(?m) ]"
  - name: entries-under-another-index
    match: sameIndex(?m, ?list)
    into: >-
      asMatrix([ (i, x) | (k, (i, _)) <- indexed(indexed(?m)),
                          (j, x) <- indexed([ e | e <- ?list ]), j = k ])
    defined: "|?m| = |?list|"
  - name: entries-of-slice
    match: slice(?m, ?from, ?to)
    into: "asMatrix([ (i, x) | (i, x) <- indexed(?m), ?from .<= i, i .<= ?to ])"
    defined: "?to .< ?from \\/ (exists (i, _), (j, _) in indexed(?m) . i .<= ?from /\\ ?to .<= j)"
  - { name: entries-as-listed, match: indexed(asMatrix(?pairs)), into: "[ pair | pair <- ?pairs ]" }
  - name: entries-of-choice
    match: indexed(the(?list))
    into: "[ entry | m <- ?list, entry <- indexed(m) ]"
