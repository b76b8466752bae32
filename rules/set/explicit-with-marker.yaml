version: 3
representation: ExplicitWithMarker
doc: The members fill a prefix of a matrix, and a counter says how long the prefix is.
for: set (minSize ?lo, maxSize ?hi) of ?T
when: "!has(?self, size)"
parts:
  count: int(?lo..?hi)
  values: matrix indexed by [int(1..?hi)] of ?T
members: "[ values[k] | k : int(1..?hi), k <= count ]"
ascending: true
order: "[ (k > count, values[k]) | k : int(1..?hi) ]"
renamable: true
encode:
  count: "|?value|"
  values: padded(sorted(?value), ?hi)
structure:
  distinct: "allDiff([ values[k] | k : int(1..?hi), k <= count ])"
symmetry:
  - about: the used slots can be permuted
    break: "forAll k : int(2..?hi) . k <= count -> before(values[k - 1], values[k])"
    replaces: distinct
  - about: the unused slots can hold anything
    break: "forAll k : int(1..?hi) . k > count -> fixed(values[k])"
rules:
  - { name: size-is-count, match: "|?self|", into: count }
channels:
  - name: slots-with-flags
    with: ExplicitWithFlags
    ties: "forAll k : int(1..?hi) . k <= count <-> used'[k]"
    slots: values
    shares: order
  - name: slots-with-dummy
    with: ExplicitWithDummy
    ties: "forAll k : int(1..?hi) . k <= count <-> values'[k] in ?T"
    slots: values
    shares: order
  - name: slots-with-empty
    with: ExplicitWithEmpty
    ties: "forAll k : int(1..?hi) . k <= count <-> |values'[k]| > 0"
    slots: values
    shares: order
