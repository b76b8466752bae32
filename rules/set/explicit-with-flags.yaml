version: 3
representation: ExplicitWithFlags
doc: A matrix has a slot for each possible member, and a flag says whether the slot is used.
for: set (maxSize ?hi) of ?T
when: "!has(?self, size)"
givens: false
parts:
  used: matrix indexed by [int(1..?hi)] of bool
  values: matrix indexed by [int(1..?hi)] of ?T
members: "[ values[k] | k : int(1..?hi), used[k] ]"
ascending: true
order: "[ (!used[k], values[k]) | k : int(1..?hi) ]"
renamable: true
encode:
  used: "[ k <= |?value| | k : int(1..?hi) ]"
  values: padded(sorted(?value), ?hi)
structure:
  distinct: "allDiff([ values[k] | k : int(1..?hi), used[k] ])"
symmetry:
  - about: the slots can be permuted
    break: "forAll k : int(2..?hi) . used[k] -> used[k - 1] /\\ before(values[k - 1], values[k])"
    replaces: distinct
  - about: the unused slots can hold anything
    break: "forAll k : int(1..?hi) . !used[k] -> fixed(values[k])"
rules:
  - name: rank-is-slot
    doc: The slots in use come first.
    match: numbered(?self)
    when: symmetryBroken(?self) /\ ascending(?self)
    into: "[ (k, values[k]) | k : int(1..?hi), used[k] ]"
channels:
  - name: slots-with-dummy
    with: ExplicitWithDummy
    ties: "forAll k : int(1..?hi) . used[k] <-> values'[k] in ?T"
    slots: values
    shares: order
  - name: slots-with-empty
    with: ExplicitWithEmpty
    ties: "forAll k : int(1..?hi) . used[k] <-> |values'[k]| > 0"
    slots: values
    shares: order
