# A set as a list of its members, the greatest first. Pick it above the models.
representation: Descending
for: set (minSize ?lo, maxSize ?hi) of ?T
parts:
  count: int(?lo..?hi)
  values: matrix indexed by [int(1..?hi)] of ?T
members: "[ values[k] | k : int(1..?hi), k <= count ]"
encode:
  count: "|?value|"
  values: "padded([ sorted(?value)[|?value| + 1 - k] | k : int(1..|?value|) ], ?hi)"
structure:
  descending: "forAll k : int(2..?hi) . k <= count -> before(values[k], values[k - 1])"
symmetry:
  - about: the unused slots can hold anything
    break: "forAll k : int(1..?hi) . k > count -> fixed(values[k])"
