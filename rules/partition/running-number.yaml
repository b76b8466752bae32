version: 3
representation: RunningNumber
since: 2
doc: >-
  Each element has the number of its part, and the parts are numbered as they first appear. A running
  count of them keeps the model linear in the number of elements.
for: partition (minNumParts ?lo, maxNumParts ?hi, complete) from ?T
when: interval(?T)
parts:
  part: matrix indexed by [?T] of int(1..?hi)
  count: int(?lo..?hi)
derived:
  seen: matrix indexed by [?T] of int(1..?hi)
members: "[ asSet([ i | i : ?T, part[i] = k ]) | k : int(1..?hi), k <= count ]"
ascending: true
renamable: true
encode:
  part: "[ sum (k, group) in indexed(sorted(?value)) . k * toInt(i in group) | i : ?T ]"
  count: "|sorted(?value)|"
structure:
  running-count: "forAll i : ?T . seen[i] = max([part[i], catchUndef(seen[i - 1], 0)])"
  in-order: "forAll i : ?T . part[i] <= 1 + catchUndef(seen[i - 1], 0)"
  final-count: count = catchUndef(seen[max(?T)], 0)
canonical: in-order
rules:
  - { name: number-of-parts, match: "|parts(?self)|", into: count }
  - { name: together-by-number, match: "together({?x, ?y}, ?self)", into: "part[?x] = part[?y]" }
  - { name: apart-by-number, match: "apart({?x, ?y}, ?self)", into: "part[?x] != part[?y]" }
  - name: party-by-number
    match: party(?x, ?self)
    into: "asSet([ i | i : ?T, part[i] = part[?x] ])"
  - { name: all-participate, match: participants(?self), into: "?T" }
  - name: weights-by-packing
    doc: >-
      Each element is a task of length 1, at the time that is its part's number. That needs weights
      and a limit that are not negative.
    match: "forAll s in parts(?self) . (sum i in s . ?w(i)) <= ?c"
    when: static(?w) /\ static(?c)
    into: >-
      and([ (natural -> cumulative(part, [ 1 | i : ?T ], [ ?w(i) | i : ?T ], ?c))
              /\ (!natural -> forAll k : int(1..?hi), k <= count . sum([ ?w(i) | i : ?T, part[i] = k ]) <= ?c)
          | letting natural be ?c >= 0 /\ forAll i : ?T . ?w(i) >= 0 ])
channels:
  - name: parts-in-order
    doc: Part k is the k-th of the sets.
    with: AsSet
    when: ascending(?other)
    ties:
      - "count = |groups'|"
      - >-
        forAll k : int(1..?hi), i : ?T .
          part[i] = k <-> exists (p, group) in numbered(groups'), p = k . i in group
