version: 1
rules:
  - name: image-or-itself
    match: "?p(?x)"
    when: isPermutation(?p)
    into: "the(concat([[ y | (i, y) <- ?p, i = ?x ], [ ?x | !(?x in defined(?p)) ]]))"
  - { name: members-of-inverse, match: members(permInverse(?p)), into: "[ (y, x) | (x, y) <- ?p ]" }
  - name: image-under-composition
    doc: The right operand acts first.
    match: "compose(?p, ?q)(?x)"
    into: "?p(?q(?x))"
  - name: members-of-composition
    match: members(compose(?p, ?q))
    doc: An element is moved by both, by the right operand alone, or by the left alone.
    into: >-
      concat([
        [ (x, z) | (x, y) <- ?q, (j, z) <- ?p, j = y, x != z ],
        [ (x, y) | (x, y) <- ?q, !(y in defined(?p)) ],
        [ (y, z) | (y, z) <- ?p, !(y in defined(?q)) ] ])
  - name: permutation-of-pairs
    match: toPermutation(?pairs)
    into: "asPermutation([ (x, y) | (x, y) <- ?pairs, x != y ])"
    defined: >-
      allDiff([ x | (x, _) <- ?pairs ])
        /\ (forAll (x, _) in ?pairs . exists (_, y) in ?pairs . y = x)
  - name: members-of-images
    match: members(imagesOn(?p, ?s))
    into: "[ (x, ?p(x)) | x <- ?s ]"
