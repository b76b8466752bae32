version: 3
representation: ExplicitWithEmpty
doc: A matrix lists the members of a set of non-empty sets, and the empty set fills the unused slots.
for: set (maxSize ?hi) of set (minSize ?least, maxSize ?most) of ?T
when: provably(?least >= 1) /\ !has(?self, size)
givens: false
parts:
  values: matrix indexed by [int(1..?hi)] of set (maxSize ?most) of ?T
members: "[ values[k] | k : int(1..?hi), |values[k]| > 0 ]"
ascending: true
order: values
renamable: true
encode:
  values: "[ catchUndef(sorted(?value)[k], {}) | k : int(1..?hi) ]"
structure:
  sizes: "forAll k : int(1..?hi) . ?least > 1 -> |values[k]| = 0 \\/ |values[k]| >= ?least"
  distinct: "allDiff([ values[k] | k : int(1..?hi), |values[k]| > 0 ])"
symmetry:
  - about: the slots can be permuted
    break: >-
      forAll k : int(2..?hi) .
        |values[k]| > 0 -> |values[k - 1]| > 0 /\ before(values[k - 1], values[k])
    replaces: distinct
rules:
  - name: rank-is-slot
    doc: The slots in use come first.
    match: numbered(?self)
    when: symmetryBroken(?self) /\ ascending(?self)
    into: "[ (k, values[k]) | k : int(1..?hi), |values[k]| > 0 ]"
