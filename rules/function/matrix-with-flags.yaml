version: 3
representation: MatrixWithFlags
doc: One matrix flags the arguments that have a result, and another holds the results.
for: function ?A --> ?B
when: indexable(?A) /\ !has(?self, total)
parts:
  flags: matrix indexed by [?A] of bool
  values: matrix indexed by [?A] of ?B
members: "[ (i, values[i]) | i : ?A, flags[i] ]"
ascending: true
order: "[ (!flags[i], values[i]) | i : ?A ]"
renamable: true
encode:
  flags: "[ |imageSet(?value, i)| = 1 | i : ?A ]"
  values: "[ padded(sorted(imageSet(?value, i)), 1)[1] | i : ?A ]"
symmetry:
  - about: the entries of undefined arguments can hold anything
    break: "forAll i : ?A . !flags[i] -> fixed(values[i])"
rules:
  - { name: image-is-entry, match: "?self(?x)", into: "values[?x]", defined: "flags[?x]" }
  - { name: defined-is-flag, match: "?x in defined(?self)", into: "flags[?x]" }
  - name: pair-is-entry
    match: "?pair in ?self"
    into: "flags[?pair[1]] /\\ values[?pair[1]] = ?pair[2]"
