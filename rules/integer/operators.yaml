version: 1
rules:
  - name: factorial-by-product
    doc: Essence′ takes the factorial of parameters only.
    match: factorial(?n)
    into: "product([ i | i : int(1..?n) ])"
    defined: "?n >= 0"
  - { name: parity-by-counting, match: xor(?m), into: "sum([ toInt(b) | b <- ?m ]) % 2 = 1" }
  - name: distance-differs
    doc: Two disequalities remove values from a domain, where an absolute value would only move its bounds.
    match: "|?a - ?b| != ?c"
    when: isInt(?a) /\ static(?c) /\ !static(?a - ?b) /\ provably(?c >= 0)
    into: "?a != ?b + ?c /\\ ?a != ?b - ?c"
  - name: distances-differ
    match: "|?a - ?b| != |?c - ?d|"
    when: isInt(?a) /\ isInt(?c) /\ static(?c - ?d) /\ !static(?a - ?b)
    into: '?a + ?c != ?b + ?d /\ ?a - ?c != ?b - ?d'
  - { name: flag-is-set, match: "toInt(?b) = 1", into: "?b" }
