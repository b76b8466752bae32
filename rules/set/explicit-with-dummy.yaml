version: 3
representation: ExplicitWithDummy
doc: A matrix lists the members, and a value above every possible member fills the unused slots.
for: set (maxSize ?hi) of ?T
when: isInt(?T) /\ finite(?T) /\ !has(?self, size)
givens: false
parts:
  values: matrix indexed by [int(1..?hi)] of int(?T, above(?T))
members: "[ values[k] | k : int(1..?hi), values[k] in ?T ]"
ascending: true
order: values
renamable: true
encode:
  values: "[ catchUndef(sorted(?value)[k], above(?T)) | k : int(1..?hi) ]"
structure:
  distinct: alldifferent_except(values, above(?T))
symmetry:
  - about: the slots can be permuted
    break: "forAll k : int(2..?hi) . values[k - 1] < values[k] \\/ values[k] = above(?T)"
    replaces: distinct
rules:
  - name: rank-is-slot
    doc: The slots in use come first.
    match: numbered(?self)
    when: symmetryBroken(?self) /\ ascending(?self)
    into: "[ (k, values[k]) | k : int(1..?hi), values[k] in ?T ]"
