version: 3
representation: ExplicitWithRepeats
doc: The members fill a prefix of a matrix, in order and with repeats, and a counter gives its length.
for: mset (minSize ?lo, maxSize ?hi) of ?T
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
symmetry:
  - about: the used slots can be permuted
    break: "forAll k : int(2..?hi) . k <= count -> !before(values[k], values[k - 1])"
  - about: the unused slots can hold anything
    break: "forAll k : int(1..?hi) . k > count -> fixed(values[k])"
rules:
  - { name: size-is-count, match: "|?self|", into: count }
