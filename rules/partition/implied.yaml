version: 3
implied:
  - name: enough-parts
    doc: The parts together hold every weight.
    for: partition (complete) from ?T
    given-that: "forAll s in parts(?self) . (sum i in s . ?w(i)) <= ?c"
    restates: true
    when: static(?c)
    holds: "(sum i : ?T . ?w(i)) <= |parts(?self)| * ?c"
  - name: equal-shares
    doc: Parts of one weight share the total equally.
    for: partition (complete) from ?T
    given-that: "forAll s in parts(?self) . (sum i in s . ?w(i)) = ?c"
    restates: true
    holds: "(sum i : ?T . ?w(i)) = |parts(?self)| * ?c"
  - name: loads
    doc: Each part has a load, and the loads add up to the total weight.
    for: partition (complete, maxNumParts ?hi) from ?T
    given-that: "forAll s in parts(?self) . (sum i in s . ?w(i)) <= ?c"
    derived:
      load: "matrix indexed by [int(1..?hi)] of int((sum i : ?T . min([0, ?w(i)]))..max([0, ?c]))"
    holds:
      - >-
        forAll k : int(1..?hi) .
          load[k] = sum([ ?w(i) | (j, s) <- indexed(sorted(?self)), j = k, i <- s ])
      - "sum(load) = sum i : ?T . ?w(i)"
