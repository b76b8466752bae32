version: 1
rules:
  - name: sub-multiset-by-counts
    match: "?a subsetEq ?b"
    when: isMSet(?a)
    into: "forAll e in ?a . freq(?a, e) <= freq(?b, e)"
  - name: equal-by-counts
    match: "?a = ?b"
    when: isMSet(?a)
    into: "|?a| = |?b| /\\ (forAll e in ?a . freq(?a, e) = freq(?b, e))"
  - { name: members-of-multiset-conversion, match: members(toMSet(?c)), into: "[ x | x <- ?c ]" }

  - name: count-in-union
    match: freq(?a union ?b, ?x)
    into: max([freq(?a, ?x), freq(?b, ?x)])
  - name: count-in-intersection
    match: freq(?a intersect ?b, ?x)
    into: min([freq(?a, ?x), freq(?b, ?x)])
  - name: count-in-difference
    match: freq(?a - ?b, ?x)
    into: max([0, freq(?a, ?x) - freq(?b, ?x)])
  - name: members-of-multiset-union
    doc: The union takes the larger count, so it adds to ?a what ?b has in excess.
    match: members(?a union ?b)
    when: isMSet(?a)
    into: concat([members(?a), members(?b - ?a)])
  - name: members-of-multiset-intersection
    match: members(?a intersect ?b)
    when: isMSet(?a)
    into: "[ x | x <- toSet(?a), _ : int(1..freq(?a intersect ?b, x)) ]"
  - name: members-of-multiset-difference
    match: members(?a - ?b)
    when: isMSet(?a)
    into: "[ x | x <- toSet(?a), _ : int(1..freq(?a, x) - freq(?b, x)) ]"

  - name: histogram-of-members
    match: hist(?c)
    into: "[ (x, freq(?c, x)) | x <- toSet(?c) ]"
  - name: histogram-of-values
    match: hist(?c, ?values)
    into: "sameIndex(?values, [ freq(?c, x) | x <- ?values ])"
  - { name: member-of-multiset-conversion, match: "?x in toMSet(?c)", into: "?x in ?c" }
  - name: count-in-set
    match: freq(toMSet(?s), ?x)
    when: isSet(?s)
    into: toInt(?x in ?s)
  - { name: size-of-set-as-multiset, match: "|toMSet(?s)|", when: isSet(?s), into: "|?s|" }
  - { name: set-again, match: toSet(toMSet(?s)), when: isSet(?s), into: "?s" }
