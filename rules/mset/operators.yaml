version: 1
rules:
  - name: sub-multiset-by-counts
    match: "?a subsetEq ?b"
    when: isMSet(?a)
    into: "forAll e in ?a . freq(?a, e) <= freq(?b, e)"
  - name: union-within-by-operands
    match: "?a union ?b subsetEq ?c"
    when: isMSet(?a) /\ !flagged(?a, ?b)
    into: '?a subsetEq ?c /\ ?b subsetEq ?c'
  - name: equal-by-each-count
    match: "?a = ?b"
    when: isMSet(?a) /\ flagged(?a, ?b)
    into: "forAll x in candidates(?a union ?b) . freq(?a, x) = freq(?b, x)"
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
  - name: differences-add-up
    doc: The count in a chain of differences needs only its outer floor.
    match: max([0, max([0, ?x]) - ?y])
    when: provably(?y >= 0)
    into: max([0, ?x - ?y])
  - name: member-of-multiset-difference
    match: "?x in (?a - ?b)"
    when: isMSet(?a)
    into: freq(?a, ?x) > freq(?b, ?x)
  - name: size-of-multiset-union
    match: "|?a union ?b|"
    when: isMSet(?a) /\ dense(?a, ?b)
    into: "sum x in distinct(candidates(?a union ?b)) . freq(?a union ?b, x)"
  - name: size-of-multiset-intersection
    match: "|?a intersect ?b|"
    when: isMSet(?a) /\ dense(?a)
    into: "sum x in distinct(candidates(?a)) . freq(?a intersect ?b, x)"
  - name: size-of-multiset-difference
    match: "|?a - ?b|"
    when: isMSet(?a) /\ dense(?a)
    into: "sum x in distinct(candidates(?a)) . freq(?a - ?b, x)"

  - name: support-of-multiset-intersection
    match: support(?a intersect ?b)
    when: isMSet(?a)
    into: "[ x | x <- ?a, x in ?b ]"
  - name: support-of-multiset-difference
    match: support(?a - ?b)
    when: isMSet(?a)
    into: "[ x | x <- candidates(?a), x in (?a - ?b) ]"
  - name: members-of-multiset-union-by-value
    match: members(?a union ?b)
    when: isMSet(?a) /\ dense(?a, ?b)
    into: "[ x | x <- distinct(candidates(?a union ?b)), _ : int(1..freq(?a union ?b, x)) ]"
  - name: members-of-multiset-union
    doc: The union takes the larger count, so it adds to ?a what ?b has in excess.
    match: members(?a union ?b)
    when: isMSet(?a)
    into: concat([members(?a), members(?b - ?a)])
  - name: members-of-multiset-intersection
    match: members(?a intersect ?b)
    when: isMSet(?a)
    into: "[ x | x <- distinct(candidates(?a)), _ : int(1..freq(?a intersect ?b, x)) ]"
  - name: members-of-multiset-difference
    match: members(?a - ?b)
    when: isMSet(?a)
    into: "[ x | x <- distinct(candidates(?a)), _ : int(1..freq(?a, x) - freq(?b, x)) ]"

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
