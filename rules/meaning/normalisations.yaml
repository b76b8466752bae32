version: 3
# What the operators on collections mean, in terms of loops, membership and a function's results.
# They are applied to a copy of the constraints, which is only compared with premises.
normalisations:
  - name: entries-by-position
    match: members(?s)
    when: isSequence(?s)
    into: "[ (k, ?s(k)) | k : int(1..|?s|) ]"
  - name: pairs-by-argument
    match: members(?f)
    when: isFunction(?f)
    into: "[ (a, ?f(a)) | a <- defined(?f) ]"
  - name: parts-of-partition
    match: members(?p)
    when: isPartition(?p)
    into: "[ s | s <- parts(?p) ]"
  - name: positions
    match: members(defined(?s))
    when: isSequence(?s)
    into: "[ k | k : int(1..|?s|) ]"
  - name: arguments-with-result
    match: members(preImage(?f, ?y))
    into: "[ a | (a, b) <- ?f, b = ?y ]"
  - name: results
    match: support(range(?f))
    into: "[ b | (_, b) <- ?f ]"
  - name: common-members
    match: members(?a intersect ?b)
    when: isSet(?a)
    into: "[ x | x <- ?a, x in ?b ]"
  - name: members-left
    match: members(?a - ?b)
    when: isSet(?a)
    into: "[ x | x <- ?a, !(x in ?b) ]"
  - name: set-as-it-is
    match: members(toSet(?c))
    when: isSet(?c) \/ isRelation(?c) \/ isFunction(?c)
    into: "[ x | x <- ?c ]"
  - name: set-of-members
    match: support(toSet(?c))
    into: "[ x | x <- ?c ]"
  - name: multiset-of-members
    match: members(toMSet(?c))
    into: "[ x | x <- ?c ]"
  - name: relation-of-pairs
    match: members(toRelation(?c))
    into: "[ x | x <- ?c ]"

  - name: is-a-result
    match: "?y in range(?f)"
    into: "exists (_, b) in ?f . b = ?y"
  - name: has-the-result
    match: "?x in preImage(?f, ?y)"
    into: "exists (a, b) in ?f . a = ?x /\\ b = ?y"
  - name: is-converted
    match: "?x in toSet(?c)"
    into: "?x in ?c"
  - name: is-related
    match: "?x in toRelation(?c)"
    into: "?x in ?c"
  - name: in-both
    match: "?x in (?a intersect ?b)"
    when: isSet(?a)
    into: "?x in ?a /\\ ?x in ?b"
  - name: in-either
    match: "?x in (?a union ?b)"
    when: isSet(?a)
    into: "?x in ?a \\/ ?x in ?b"
  - name: in-the-first-only
    match: "?x in (?a - ?b)"
    when: isSet(?a)
    into: "?x in ?a /\\ !(?x in ?b)"
  - name: is-a-pair
    match: "?x in ?f"
    when: isFunction(?f) \/ isSequence(?f)
    into: "exists pair in ?f . pair = ?x"
  - name: occurs
    match: "?x in ?m"
    when: isMSet(?m)
    into: "freq(?m, ?x) >= 1"

  - name: all-listed
    match: "toSet(?c) subsetEq ?b"
    into: "forAll x in ?c . x in ?b"
  - name: all-included
    match: "?a subsetEq ?b"
    when: isSet(?a)
    into: "forAll x in ?a . x in ?b"
  - name: all-including
    match: "?b supsetEq ?a"
    when: isSet(?a)
    into: "?a subsetEq ?b"
  - name: is-empty
    match: "?a = {}"
    into: "|?a| = 0"
  - name: same-results
    match: "range(?f) = ?b"
    into: "range(?f) subsetEq ?b /\\ ?b subsetEq range(?f)"
  - name: same-members
    match: "toSet(?c) = ?b"
    into: "toSet(?c) subsetEq ?b /\\ ?b subsetEq toSet(?c)"
  - name: same-arguments
    match: "defined(?f) = ?b"
    into: "defined(?f) subsetEq ?b /\\ ?b subsetEq defined(?f)"

  - name: occurrences
    match: freq(?c, ?x)
    when: "!isMSet(?c)"
    into: "sum y in ?c . toInt(y = ?x)"
  - name: occurrences-in-a-multiset
    match: freq(toMSet(?c), ?x)
    into: "sum y in ?c . toInt(y = ?x)"
  - name: distinct-but-for-one
    match: alldifferent_except(?l, ?x)
    into: "allDiff([ y | y <- ?l, y != ?x ])"
  - name: greatest-at-most
    match: "max(?l) <= ?c"
    when: isInt(?c) /\ !isMatrix(?l)
    into: "|?l| > 0 /\\ forAll x in ?l . x <= ?c"
  - name: least-at-least
    match: "min(?l) >= ?c"
    when: isInt(?c) /\ !isMatrix(?l)
    into: "|?l| > 0 /\\ forAll x in ?l . x >= ?c"
  - name: pairs-in-order
    match: "[?a, ?b] <lex [?c, ?d]"
    when: isInt(?a) /\ isInt(?b)
    into: '?a < ?c \/ (?a = ?c /\ ?b < ?d)'

  - name: distance-at-least-one
    match: "|?a| >= 1"
    when: isInt(?a)
    into: "?a != 0"
  - name: one-at-most-distance
    match: "1 <= |?a|"
    when: isInt(?a)
    into: "?a != 0"
  - name: distance-above-zero
    match: "|?a| > 0"
    when: isInt(?a)
    into: "?a != 0"
  - name: zero-below-distance
    match: "0 < |?a|"
    when: isInt(?a)
    into: "?a != 0"
  - name: distance-not-zero
    match: "|?a| != 0"
    when: isInt(?a)
    into: "?a != 0"
