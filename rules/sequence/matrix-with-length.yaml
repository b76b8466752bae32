version: 3
representation: MatrixWithLength
doc: The entries fill a prefix of a matrix, and a counter gives the length.
for: sequence (minSize ?lo, maxSize ?hi) of ?T
when: "!has(?self, size)"
parts:
  length: int(?lo..?hi)
  values: matrix indexed by [int(1..?hi)] of ?T
members: "[ (k, values[k]) | k : int(1..?hi), k <= length ]"
ascending: true
order: "[ (k > length, values[k]) | k : int(1..?hi) ]"
renamable: true
encode:
  length: "|?value|"
  values: "padded([ x | (_, x) <- ?value ], ?hi)"
symmetry:
  - about: the slots past the end can hold anything
    break: "forAll k : int(1..?hi) . k > length -> fixed(values[k])"
rules:
  - { name: size-is-length, match: "|?self|", into: length }
  - { name: entry-at-position, match: "?self(?k)", into: "values[?k]", defined: "?k <= length" }
channels:
  - name: slots-with-flags
    with: MatrixWithFlags
    ties: "forAll k : int(1..?hi) . k <= length <-> used'[k]"
    slots: values
  - name: slots-with-dummy
    with: MatrixWithDummy
    ties: "forAll k : int(1..?hi) . k <= length <-> values'[k] in ?T"
    slots: values
