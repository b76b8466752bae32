version: 2
rules:
  - name: members-of-sequence
    match: members(toSequence(?m))
    into: "indexed([ x | x <- ?m ])"
  - name: entry-of-listed-sequence
    match: "toSequence(?m)(?k)"
    into: "[ x | x <- ?m ][?k]"
  - name: pair-is-entry
    match: "(?k, ?x) in ?s"
    when: isSequence(?s) /\ !isBool(?x)
    into: "?s(?k) = ?x"
  - name: equal-by-position
    match: "?a = ?b"
    when: isSequence(?a)
    into: "|?a| = |?b| /\\ forAll (k, x) in ?a . (k, x) in ?b"
  - name: substring-by-offset
    match: "?a substring ?b"
    into: "exists offset : int(0..|?b| - |?a|) . forAll (k, x) in ?a . (k + offset, x) in ?b"
  - name: subsequence-by-positions
    match: "?a subsequence ?b"
    into: >-
      exists places : set (size |?a|) of int(1..|?b|) .
        forAll (k, place) in indexed(sorted(places)) . ?a(k) = ?b(place)
  - name: members-of-steps
    match: members(steps(?s))
    into: "[ (x, y) | (k, x) <- ?s, (j, y) <- ?s, j = k + 1 ]"
