version: 3
representation: PartNumber
doc: Each element has the number of its part, or 0 if it is in none.
for: partition (minNumParts ?lo, maxNumParts ?hi, complete ?all) from ?T
when: indexable(?T)
parts:
  part: matrix indexed by [?T] of int(toInt(?all)..?hi)
  count: int(?lo..?hi)
members: "[ asSet([ i | i : ?T, part[i] = k ]) | k : int(1..?hi), k <= count ]"
ascending: true
renamable: true
encode:
  part: >-
    [ catchUndef(number(i), 0)
    | letting number be asFunction([ (x, k) | (k, group) <- numbered(?value), x <- group ]), i : ?T ]
  count: "|parts(?value)|"
structure:
  numbers-in-use: "forAll i : ?T . part[i] <= count"
  no-empty-part: "forAll k : int(1..?hi) . k <= count -> exists i : ?T . part[i] = k"
symmetry:
  - about: the parts can be renumbered
    renames: part
    break: "forAll i : ?T . part[i] <= 1 + max(concat([[0], [ part[j] | j : ?T, j .< i ]]))"
rules:
  - { name: number-of-parts, match: "|parts(?self)|", into: count }
  - name: together-by-number
    match: "together({?x, ?y}, ?self)"
    into: "part[?x] = part[?y] /\\ part[?x] > 0"
  - name: apart-by-number
    match: "apart({?x, ?y}, ?self)"
    into: "part[?x] != part[?y] /\\ part[?x] > 0 /\\ part[?y] > 0"
  - name: party-by-number
    match: party(?x, ?self)
    into: "asSet([ i | i : ?T, part[i] = part[?x], part[i] > 0 ])"
  - name: participants-have-numbers
    match: participants(?self)
    into: "asSet([ i | i : ?T, part[i] > 0 ])"
channels:
  - name: same-numbers
    with: RunningNumber
    ties:
      - "count = count'"
      - "forAll i : ?T . part[i] = part'[i]"
    shares: order
  - name: parts-in-order
    doc: Part k is the k-th of the sets.
    with: AsSet
    when: ascending(?other)
    ties:
      - "count = |groups'|"
      - >-
        forAll k : int(1..?hi), i : ?T .
          part[i] = k <-> exists (p, group) in numbered(groups'), p = k . i in group
    shares: order
