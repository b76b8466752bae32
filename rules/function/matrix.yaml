version: 3
representation: Matrix
doc: A matrix holds the result for each argument, with one dimension for each part of a tuple argument.
for: function (total) ?A --> ?B
when: indexable(?A)
parts:
  values: matrix indexed by [?A] of ?B
members: "[ (i, values[i]) | i : ?A ]"
ascending: true
order: values
renamable: true
encode:
  values: "[ y | (_, y) <- ?value ]"
rules:
  - { name: image-is-entry, match: "?self(?x)", into: "values[?x]" }
  - { name: defined-everywhere, match: "?x in defined(?self)", into: "?x in ?A" }
  - name: range-by-value
    doc: With few results, testing each is shorter than comparing every two entries.
    match: members(range(?self))
    when: indexable(?B) /\ fewer(?B, ?A) /\ !static(?self)
    into: "[ y | y : ?B, exists i : ?A . values[i] = y ]"
  - name: weights-of-all-results
    doc: A result that no argument has bears no weight, so the limit may as well hold of it too.
    match: "forAll b in range(?self) . (sum a in preImage(?self, b) . ?w(a)) <= ?c"
    when: indexable(?B) /\ provably(?c >= 0)
    into: "forAll b : ?B . (sum a in preImage(?self, b) . ?w(a)) <= ?c"
  - name: pair-is-entry
    match: "?pair in ?self"
    into: "?pair[1] in ?A /\\ values[?pair[1]] = ?pair[2]"
  - name: equal-by-entries
    match: "?self = ?f"
    into: "|?f| = |?A| /\\ forAll i : ?A . (i, values[i]) in ?f"
