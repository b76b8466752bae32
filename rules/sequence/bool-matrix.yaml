version: 3
representation: BoolMatrix
doc: A 0/1 matrix of positions by values flags the entry at each position.
for: sequence (size ?n) of ?T
when: indexable(?T)
givens: false
parts:
  holds: matrix indexed by [int(1..?n), ?T] of bool
members: "[ (k, i) | k : int(1..?n), i : ?T, holds[k, i] ]"
ascending: true
order: "[ !holds[k, i] | k : int(1..?n), i : ?T ]"
renamable: true
encode:
  holds: "[ [ (k, i) in ?value | i : ?T ] | k : int(1..?n) ]"
structure:
  exactly-one: "forAll k : int(1..?n) . (sum i : ?T . toInt(holds[k, i])) = 1"
rules:
  - { name: length-is-known, match: "|?self|", into: "?n" }
  - { name: pair-is-flag, match: "?pair in ?self", into: "holds[?pair[1], ?pair[2]]" }
  - name: equation-is-flag
    match: "?self(?k) = ?x"
    when: "!isBool(?x)"
    into: "holds[?k, ?x]"
  - name: entry-by-row
    match: "?self(?k)"
    when: isInt(?T)
    into: "[ (sum i : ?T . i * toInt(holds[k, i])) | k : int(1..?n) ][?k]"
  - name: channel-by-flags
    match: "?self = ?s"
    when: represented(?s) /\ !represented(?s, BoolMatrix)
    into: "|?s| = ?n /\\ forAll k : int(1..?n), i : ?T . holds[k, i] <-> (k, i) in ?s"
channels:
  - name: flags-are-entries
    ties: "forAll k : int(1..?n), i : ?T . holds[k, i] <-> (k, i) in ?other"
