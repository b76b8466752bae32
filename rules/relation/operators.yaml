version: 1
rules:
  - { name: members-of-relation, match: members(toRelation(?c)), into: members(?c) }
  - { name: tuple-of-relation, match: "?t in toRelation(?c)", into: "?t in ?c" }
  - name: known-pairs-are-a-table
    doc: Where one of the two is known, a search of its row is shorter.
    match: "(?x, ?y) in ?c"
    when: static(?c) /\ !static(?x) /\ !static(?y) /\ isInt(?x) /\ isInt(?y) /\ (isSet(?c) \/ isRelation(?c))
    into: "table([?x, ?y], [ [a, b] | (a, b) <- support(?c) ])"
  - name: known-triples-are-a-table
    match: "(?x, ?y, ?z) in ?c"
    when: >-
      static(?c) /\ !static((?x, ?y, ?z)) /\ isInt(?x) /\ isInt(?y) /\ isInt(?z)
        /\ (isSet(?c) \/ isRelation(?c))
    into: "table([?x, ?y, ?z], [ [a, b, c] | (a, b, c) <- support(?c) ])"
  - { name: size-of-relation, match: "|toRelation(?c)|", into: "|?c|" }
