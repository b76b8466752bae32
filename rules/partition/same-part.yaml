version: 3
representation: SamePart
doc: A 0/1 matrix of elements by elements says which two share a part.
for: partition (complete ?all) from ?T
when: indexable(?T)
givens: false
parts:
  same: matrix indexed by [?T, ?T] of bool
members: >-
  [ asSet([ j | j : ?T, same[i, j] ])
  | i : ?T, same[i, i], forAll j : ?T, j .< i . !same[j, i] ]
ascending: true
renamable: true
encode:
  same: "[ [ together({i, j}, ?value) | j : ?T ] | i : ?T ]"
structure:
  reflexive: "?all -> forAll i : ?T . same[i, i]"
  symmetric: "forAll i, j : ?T, i .< j . same[i, j] <-> same[j, i]"
  transitive: "forAll i, j, k : ?T, i .<= k, j != i, j != k . same[i, j] /\\ same[j, k] -> same[i, k]"
rules:
  - { name: together-is-flag, match: "together({?x, ?y}, ?self)", into: "same[?x, ?y]" }
  - { name: party-is-row, match: "party(?x, ?self)", into: "asSet([ j | j : ?T, same[?x, j] ])" }
  - name: participants-on-diagonal
    match: participants(?self)
    into: "asSet([ i | i : ?T, same[i, i] ])"
channels:
  - name: parts-fill-the-slots
    doc: Parts are in the order of their least elements, so each element also knows its slot.
    when: ascending(?other) /\ (represented(?other, AsSet) \/ represented(?other, PartMatrix))
    ties:
      - "forAll i, j : ?T, i .<= j . together({i, j}, ?self) <-> together({i, j}, ?other)"
      - "|parts(?self)| = |parts(?other)|"
      - "forAll (j, p) in numbered(?self) . forAll i in p . exists (k, q) in numbered(?other), k = j . i in q"
