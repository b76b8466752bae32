version: 3
representation: PartMatrix
doc: A 0/1 matrix of parts by elements flags the part of each element.
for: partition (minNumParts ?lo, maxNumParts ?hi, complete ?all) from ?T
when: indexable(?T)
givens: false
parts:
  holds: matrix indexed by [int(1..?hi), ?T] of bool
  count: int(?lo..?hi)
members: "[ asSet([ i | i : ?T, holds[k, i] ]) | k : int(1..?hi), k <= count ]"
ascending: true
order: "[ !holds[k, i] | k : int(1..?hi), i : ?T ]"
renamable: true
encode:
  holds: "[ [ i in sorted(?value)[k] | i : ?T ] | k : int(1..?hi) ]"
  count: "|parts(?value)|"
structure:
  exactly-one-part: "?all -> forAll i : ?T . (sum k : int(1..?hi) . toInt(holds[k, i])) = 1"
  at-most-one-part: "!?all -> forAll i : ?T . (sum k : int(1..?hi) . toInt(holds[k, i])) <= 1"
  rows-in-use: "forAll k : int(1..?hi) . k <= count <-> exists i : ?T . holds[k, i]"
symmetry:
  - about: the rows can be permuted
    break: "forAll k : int(2..?hi) . [ holds[k, i] | i : ?T ] <=lex [ holds[k - 1, i] | i : ?T ]"
search:
  - on: "[ !holds[k, i] | i : ?T, k : int(1..?hi) ]" # each element in turn, in the first part that takes it
rules:
  - { name: number-of-parts, match: "|parts(?self)|", into: count }
channels:
  - name: rows-are-numbers
    with: PartNumber
    ties:
      - "count = count'"
      - "forAll k : int(1..?hi), i : ?T . holds[k, i] <-> part'[i] = k"
    shares: order
  - name: rows-are-running-numbers
    with: RunningNumber
    ties:
      - "count = count'"
      - "forAll k : int(1..?hi), i : ?T . holds[k, i] <-> part'[i] = k"
    shares: order
  - name: parts-in-order
    doc: Part k is the k-th of the sets.
    with: AsSet
    when: ascending(?other)
    ties:
      - "count = |groups'|"
      - >-
        forAll k : int(1..?hi), i : ?T .
          holds[k, i] <-> exists (p, group) in numbered(groups'), p = k . i in group
    shares: order
