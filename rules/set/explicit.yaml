version: 3
representation: Explicit
doc: A matrix lists the members of a set of known size.
for: set (size ?n) of ?T
parts:
  values: matrix indexed by [int(1..?n)] of ?T
members: "[ values[k] | k : int(1..?n) ]"
ascending: true
order: values
renamable: true
encode:
  values: sorted(?value)
structure:
  distinct: allDiff(values)
symmetry:
  - about: the slots can be permuted
    break: "forAll k : int(2..?n) . before(values[k - 1], values[k])"
    replaces: distinct
rules:
  - { name: size-is-known, match: "|?self|", into: "?n" }
  - name: pair-together
    doc: A partition's own rules know a pair by its two members.
    match: together(?self, ?p)
    when: provably(?n = 2)
    into: together({values[1], values[2]}, ?p)
  - name: pair-apart
    match: apart(?self, ?p)
    when: provably(?n = 2)
    into: apart({values[1], values[2]}, ?p)
  - name: least-is-first
    match: min(?self)
    when: symmetryBroken(?self) /\ isInt(?T)
    into: values[1]
  - name: least-possible-is-first
    match: "?x in ?self"
    when: "symmetryBroken(?self) /\\ isInt(?T) /\\ provably(forAll i : ?T . ?x <= i)"
    into: "values[1] = ?x"
  - name: greatest-is-last
    match: max(?self)
    when: symmetryBroken(?self) /\ isInt(?T)
    into: values[?n]
