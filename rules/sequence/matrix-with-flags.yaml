version: 3
representation: MatrixWithFlags
doc: The entries fill a prefix of a matrix, and a flag for each slot says whether it is used.
for: sequence (maxSize ?hi) of ?T
when: "!isInt(?T) /\\ !has(?self, size)"
givens: false
parts:
  used: matrix indexed by [int(1..?hi)] of bool
  values: matrix indexed by [int(1..?hi)] of ?T
members: "[ (k, values[k]) | k : int(1..?hi), used[k] ]"
ascending: true
order: "[ (!used[k], values[k]) | k : int(1..?hi) ]"
renamable: true
encode:
  used: "[ k <= |?value| | k : int(1..?hi) ]"
  values: "padded([ x | (_, x) <- ?value ], ?hi)"
structure:
  no-gaps: "forAll k : int(2..?hi) . used[k] -> used[k - 1]"
symmetry:
  - about: the slots past the end can hold anything
    break: "forAll k : int(1..?hi) . !used[k] -> fixed(values[k])"
rules:
  - { name: entry-at-position, match: "?self(?k)", into: "values[?k]", defined: "used[?k]" }
