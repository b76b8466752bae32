version: 3
representation: Inverse
doc: The other viewpoint of a bijection. A matrix holds the argument for each result.
for: function (total, injective, surjective) ?A --> ?B
when: indexable(?A) /\ indexable(?B)
givens: false
parts:
  arguments: matrix indexed by [?B] of ?A
members: "[ (arguments[j], j) | j : ?B ]"
renamable: true
encode:
  arguments: "[ the(members(preImage(?value, j))) | j : ?B ]"
structure:
  distinct: allDiff(arguments)
  total: "|?A| = |?B|"
rules:
  - name: pair-is-entry
    match: "?pair in ?self"
    into: "?pair[2] in ?B /\\ arguments[?pair[2]] = ?pair[1]"
  - name: equation-is-entry
    match: "?self(?x) = ?y"
    when: "!isBool(?y)"
    into: "(?x, ?y) in ?self"
  - { name: defined-everywhere, match: "?x in defined(?self)", into: "?x in ?A" }
  - name: image-by-search
    match: "?self(?x)"
    when: isInt(?B)
    into: "sum j : ?B . j * toInt(arguments[j] = ?x)"
    defined: "?x in ?A"
  - name: channel-with-inverse
    doc: Each viewpoint prunes the other, value by value.
    match: "?self = ?f"
    when: represented(?f) /\ !represented(?f, Inverse)
    into: "|?f| = |?B| /\\ forAll i : ?A, j : ?B . arguments[j] = i <-> (i, j) in ?f"
channels:
  - name: inverse-entries
    doc: Each viewpoint prunes the other, value by value.
    ties: "forAll i : ?A, j : ?B . arguments[j] = i <-> (i, j) in ?other"
