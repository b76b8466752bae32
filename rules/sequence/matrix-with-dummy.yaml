version: 3
representation: MatrixWithDummy
doc: The entries fill a prefix of a matrix, and a value above every possible entry fills the rest.
for: sequence (maxSize ?hi) of ?T
when: isInt(?T) /\ finite(?T) /\ !has(?self, size)
givens: false
parts:
  values: matrix indexed by [int(1..?hi)] of int(?T, above(?T))
members: "[ (k, values[k]) | k : int(1..?hi), values[k] in ?T ]"
ascending: true
order: values
renamable: true
encode:
  values: "[ catchUndef(?value(k), above(?T)) | k : int(1..?hi) ]"
structure:
  no-gaps: "forAll k : int(2..?hi) . values[k] in ?T -> values[k - 1] in ?T"
rules:
  - name: entry-at-position
    match: "?self(?k)"
    into: "values[?k]"
    defined: "values[?k] in ?T"
