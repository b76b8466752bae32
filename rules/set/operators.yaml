version: 1
# Sets, and relations and functions where they act as sets of tuples.
rules:
  - name: subset-by-members
    match: "?a subsetEq ?b"
    when: "!isMSet(?a)"
    into: "forAll e in ?a . e in ?b"
  - name: equal-pairs
    doc: Two ascending listings are equal place by place.
    match: "{?a, ?b} = {?c, ?d}"
    when: provably(?a .< ?b /\ ?c .< ?d)
    into: "?a = ?c /\\ ?b = ?d"

  - name: disjoint-by-members
    match: "|?a intersect ?b| = 0"
    into: "forAll e in ?a intersect ?b . false"

  - name: member-of-union
    match: "?x in (?a union ?b)"
    when: "!isFunction(?a)"
    into: "?x in ?a \\/ ?x in ?b"
  - name: member-of-intersection
    match: "?x in (?a intersect ?b)"
    into: "?x in ?a /\\ ?x in ?b"
  - name: member-of-difference
    match: "?x in (?a - ?b)"
    when: isCollection(?a) /\ !isMSet(?a)
    into: "?x in ?a /\\ !(?x in ?b)"

  - name: union-equal-by-flags
    match: "?a union ?b = ?c"
    when: (isSet(?a) \/ isRelation(?a)) /\ flagged(?a, ?b, ?c)
    into: "forAll x in candidates(?a union ?b union ?c) . x in (?a union ?b) <-> x in ?c"
  - name: intersection-equal-by-flags
    match: "?a intersect ?b = ?c"
    when: (isSet(?a) \/ isRelation(?a)) /\ flagged(?a, ?c)
    into: "forAll x in candidates(?a union ?c) . x in (?a intersect ?b) <-> x in ?c"
  - name: difference-equal-by-flags
    match: "?a - ?b = ?c"
    when: (isSet(?a) \/ isRelation(?a)) /\ flagged(?a, ?c)
    into: "forAll x in candidates(?a union ?c) . x in (?a - ?b) <-> x in ?c"

  - name: support-of-union-by-flags
    match: support(?a union ?b)
    when: flagged(?a, ?b)
    into: "[ x | x <- candidates(?a union ?b), x in (?a union ?b) ]"
  - name: members-of-union-by-value
    doc: Each possible member is tested once, however long the chain of operands is.
    match: members(?a union ?b)
    when: "!isMSet(?a) /\\ dense(?a, ?b)"
    into: "[ x | x <- distinct(candidates(?a union ?b)), x in (?a union ?b) ]"
  - name: support-of-union
    match: support(?a union ?b)
    when: "!isFunction(?a)"
    into: concat([support(?a), support(?b)])
  - name: members-of-union-from-the-right
    doc: Only the one operand is tested, and the longer chain is listed as it is.
    match: members(?a union (?b union ?c))
    when: (isSet(?a) \/ isRelation(?a)) /\ !dense(?a, ?b, ?c)
    into: "concat([members(?b union ?c), [ x | x <- ?a, !(x in (?b union ?c)) ]])"
  - name: members-of-union
    doc: A member of both is listed with the first.
    match: members(?a union ?b)
    when: isSet(?a) \/ isRelation(?a)
    into: "concat([members(?a), [ x | x <- ?b, !(x in ?a) ]])"
  - name: members-of-intersection
    match: members(?a intersect ?b)
    when: "!isMSet(?a)"
    into: "[ x | x <- ?a, x in ?b ]"
  - name: members-of-difference
    match: members(?a - ?b)
    when: "!isMSet(?a)"
    into: "[ x | x <- ?a, !(x in ?b) ]"

  - name: member-of-conversion
    match: "?x in toSet(?c)"
    into: "?x in ?c"
  - name: support-of-conversion
    match: support(toSet(?c))
    into: "[ x | x <- ?c ]"
  - name: members-of-conversion
    doc: Only matrices and multisets can repeat a member.
    match: members(toSet(?c))
    when: isCollection(?c) /\ !isMSet(?c)
    into: members(?c)
