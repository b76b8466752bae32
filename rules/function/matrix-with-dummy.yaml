version: 3
representation: MatrixWithDummy
doc: A matrix holds the results, with a value above every possible result where there is none.
for: function ?A --> ?B
when: indexable(?A) /\ isInt(?B) /\ finite(?B) /\ !has(?self, total)
givens: false
parts:
  values: matrix indexed by [?A] of int(?B, above(?B))
members: "[ (i, values[i]) | i : ?A, values[i] in ?B ]"
ascending: true
order: values
renamable: true
encode:
  values: "[ catchUndef(?value(i), above(?B)) | i : ?A ]"
rules:
  - { name: image-is-entry, match: "?self(?x)", into: "values[?x]", defined: "values[?x] in ?B" }
  - { name: defined-is-not-dummy, match: "?x in defined(?self)", into: "values[?x] in ?B" }
  - name: pair-is-entry
    match: "?pair in ?self"
    into: "?pair[2] in ?B /\\ values[?pair[1]] = ?pair[2]"
