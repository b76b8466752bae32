version: 2
representation: PairMatrix
since: 2
doc: A triangular matrix holds the result for each unordered pair.
for: function (total) set (size ?n) of ?T --> ?B
when: provably(?n = 2) /\ isInt(?T)
givens: false
parts:
  values: matrix indexed by [?T, ?T] of ?B
members: "[ ({i, j}, values[i, j]) | i, j : ?T, i < j ]"
ascending: true
encode:
  values: "[ [ padded([ ?value({i, j}) | i < j ], 1)[1] | j : ?T ] | i : ?T ]"
symmetry:
  - about: the other triangle can hold anything
    break: "forAll i, j : ?T, i >= j . fixed(values[i, j])"
rules:
  - name: image-of-pair
    match: "?self({?x, ?y})"
    into: "values[min([?x, ?y]), max([?x, ?y])]"
    defined: "?x != ?y"
