version: 3
representation: Matrix
doc: A matrix holds the entries of a sequence of known length.
for: sequence (size ?n) of ?T
parts:
  values: matrix indexed by [int(1..?n)] of ?T
members: "[ (k, values[k]) | k : int(1..?n) ]"
ascending: true
order: values
renamable: true
encode:
  values: "[ x | (_, x) <- ?value ]"
rules:
  - { name: length-is-known, match: "|?self|", into: "?n" }
  - { name: entry-at-position, match: "?self(?k)", into: "values[?k]" }
