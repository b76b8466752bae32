version: 3
representation: Representative
doc: Each element names the least element of its part, so the parts need no numbers.
for: partition (complete) from ?T
when: indexable(?T)
givens: false
parts:
  leader: matrix indexed by [?T] of ?T
members: "[ asSet([ j | j : ?T, leader[j] = i ]) | i : ?T, leader[i] = i ]"
ascending: true
renamable: true
encode:
  leader: "[ sorted(party(i, ?value))[1] | i : ?T ]"
structure:
  least: "forAll i : ?T . leader[i] .<= i"
  leads-itself: "forAll i : ?T . leader[leader[i]] = leader[i]"
canonical: least
rules:
  - name: together-by-leader
    match: "together({?x, ?y}, ?self)"
    into: "?x in ?T /\\ ?y in ?T /\\ leader[?x] = leader[?y]"
  - name: party-by-leader
    match: party(?x, ?self)
    into: "asSet([ j | j : ?T, ?x in ?T, leader[j] = leader[?x] ])"
  - { name: all-participate, match: participants(?self), into: "?T" }
  - name: marked-are-apart
    match: "forAll s in parts(?self) . (sum i in s . toInt(?p(i))) <= 1"
    into: "allDiff([ leader[i] | i : ?T, ?p(i) ])"
  - name: one-marked-in-each
    doc: The marked elements are in different parts, and there are no more parts than that.
    match: "forAll s in parts(?self) . (sum i in s . toInt(?p(i))) = 1"
    into: >-
      allDiff([ leader[i] | i : ?T, ?p(i) ]) /\ |parts(?self)| = sum i : ?T . toInt(?p(i))
  - name: members-are-apart
    match: "forAll s in parts(?self) . |s intersect ?marked| <= 1"
    into: "forAll s in parts(?self) . (sum i in s . toInt(i in ?marked)) <= 1"
  - name: one-member-in-each
    match: "forAll s in parts(?self) . |s intersect ?marked| = 1"
    into: "forAll s in parts(?self) . (sum i in s . toInt(i in ?marked)) = 1"
channels:
  - name: parts-fill-the-slots
    doc: Parts are in the order of their least elements, so each element also knows its slot.
    when: ascending(?other) /\ (represented(?other, AsSet) \/ represented(?other, PartMatrix))
    ties:
      - "forAll i, j : ?T, i .<= j . together({i, j}, ?self) <-> together({i, j}, ?other)"
      - "|parts(?self)| = |parts(?other)|"
      - "forAll (j, p) in numbered(?self) . forAll i in p . exists (k, q) in numbered(?other), k = j . i in q"
