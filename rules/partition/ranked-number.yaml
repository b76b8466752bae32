version: 3
representation: RankedNumber
since: 4
doc: >-
  Each element has the number of its part. The elements are taken the most constrained first, and the parts
  are numbered as they first appear.
for: partition (minNumParts ?lo, maxNumParts ?hi, complete) from ?T
when: interval(?T)
ranked: true
parts:
  part: matrix indexed by [?T] of int(1..?hi)
  count: int(?lo..?hi)
members: "[ asSet([ i | i : ?T, part[i] = k ]) | k : int(1..?hi), k <= count ]"
encode:
  part: >-
    [ sum k : int(1..|leaders|) . k * toInt(i in party(leaders[k], ?value))
    | letting order be urgentFirst(?T),
      letting leaders be [ order[k] | k : int(1..|order|), forAll j : int(1..k - 1) . !(order[j] in party(order[k], ?value)) ],
      i : ?T ]
  count: "|parts(?value)|"
structure:
  in-order: "seqPrecede([ part[i] | i <- urgentFirst(?T) ])"
  count: "count = max(concat([[0], [ part[i] | i : ?T ]]))"
canonical: in-order
search:
  - on: "[ part[i] | i <- urgentFirst(?T) ]"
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
