version: 3
representation: Explicit
doc: A matrix lists the members of a multiset of known size, in order and with repeats.
for: mset (size ?n) of ?T
parts:
  values: matrix indexed by [int(1..?n)] of ?T
members: "[ values[k] | k : int(1..?n) ]"
ascending: true
order: values
renamable: true
encode:
  values: sorted(?value)
symmetry:
  - about: the slots can be permuted
    break: "forAll k : int(2..?n) . !before(values[k], values[k - 1])"
