version: 1
# What holds of every kind of collection, in terms of its members.
rules:
  - name: member-of-known-integers
    doc: Solvers test a domain directly.
    match: "?x in ?c"
    when: isInt(?x) /\ isSet(?c) /\ static(?c) /\ (represented(?c) \/ constant(?c))
    into: "?x in int(?c)"
  - name: member-by-search
    match: "?x in ?c"
    into: "exists e in ?c, e = ?x . true"
  - name: size-by-counting
    match: "|?c|"
    when: (isCollection(?c) /\ !isPartition(?c)) \/ isMatrix(?c)
    into: "sum([ 1 | _ <- ?c ])"
  - name: frequency-by-counting
    match: freq(?c, ?x)
    into: "sum([ toInt(e = ?x) | e <- ?c ])"
  - name: equal-by-members
    match: "?a = ?b"
    when: isCollection(?a) /\ !isMSet(?a)
    into: "(forAll e in ?a . e in ?b) /\\ (forAll e in ?b . e in ?a)"
  - { name: strict-subset, match: "?a subset ?b", into: "?a subsetEq ?b /\\ |?a| < |?b|" }
  - { name: strict-superset, match: "?a supset ?b", into: "?b subset ?a" }
  - { name: superset, match: "?a supsetEq ?b", into: "?b subsetEq ?a" }
  - { name: least-member, match: min(?c), when: isCollection(?c), into: min(support(?c)) }
  - { name: greatest-member, match: max(?c), when: isCollection(?c), into: max(support(?c)) }

  - name: members-of-choice
    doc: At most one collection is on the list, so the list's members are its members.
    match: members(the(?list))
    into: "[ e | c <- ?list, e <- c ]"
  - name: member-of-choice
    match: "?x in the(?list)"
    into: "exists c in ?list . ?x in c"
