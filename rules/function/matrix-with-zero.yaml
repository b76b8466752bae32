version: 3
representation: MatrixWithZero
since: 2
doc: A matrix holds the positive results, with 0 where there is none, so that their sums are linear.
for: function ?A --> ?B
when: 'indexable(?A) /\ isInt(?B) /\ !has(?self, total) /\ provably(forAll b : ?B . b > 0)'
givens: false
parts:
  values: matrix indexed by [?A] of int(0, ?B)
members: "[ (i, values[i]) | i : ?A, values[i] > 0 ]"
ascending: true
renamable: true
encode:
  values: "[ catchUndef(?value(i), 0) | i : ?A ]"
rules:
  - { name: image-is-entry, match: "?self(?x)", into: "values[?x]", defined: "values[?x] > 0" }
  - { name: defined-is-not-zero, match: "?x in defined(?self)", into: "values[?x] > 0" }
  - name: pair-is-entry
    match: "?pair in ?self"
    into: '?pair[2] > 0 /\ values[?pair[1]] = ?pair[2]'
