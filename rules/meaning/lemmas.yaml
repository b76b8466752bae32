version: 3
# Counting arguments, which no comparison of two constraints shows.
lemmas:
  - name: enough-stops
    doc: At most once each, and as many as there are values, is exactly once each.
    for: set of sequence (minSize ?least, maxSize ?most, injective ?once) of ?T
    when: indexable(?T)
    given-that:
      - "(sum r in ?self . |r|) >= |?T|"
      - "allDiff([ x | r <- ?self, (_, x) <- r ])"
    holds: "forAll i : ?T . exists r in ?self . i in range(r)"
  - name: no-spare-stop
    doc: At least once each, and no more than there are values, is exactly once each.
    for: set of sequence (minSize ?least, maxSize ?most, injective ?once) of ?T
    when: indexable(?T)
    given-that:
      - "(sum r in ?self . |r|) <= |?T|"
      - "forAll i : ?T . exists r in ?self . i in range(r)"
    holds: "allDiff([ x | r <- ?self, (_, x) <- r ])"
  - name: most-stops
    for: set of sequence (minSize ?least, maxSize ?most, injective ?once) of ?T
    when: indexable(?T)
    given-that: "allDiff([ x | r <- ?self, (_, x) <- r ])"
    holds: "(sum r in ?self . |r|) <= |?T|"
  - name: fewest-stops
    for: set of sequence (minSize ?least, maxSize ?most, injective ?once) of ?T
    when: indexable(?T)
    given-that: "forAll i : ?T . exists r in ?self . i in range(r)"
    holds: "(sum r in ?self . |r|) >= |?T|"

  - name: enough-stops-of-a-fleet
    for: function (total) ?V --> sequence (minSize ?least, maxSize ?most, injective ?once) of ?T
    when: indexable(?T)
    given-that:
      - "(sum v : ?V . |?self(v)|) >= |?T|"
      - "allDiff([ x | v : ?V, (_, x) <- ?self(v) ])"
    holds: "forAll i : ?T . exists v : ?V . i in range(?self(v))"
  - name: no-spare-stop-of-a-fleet
    for: function (total) ?V --> sequence (minSize ?least, maxSize ?most, injective ?once) of ?T
    when: indexable(?T)
    given-that:
      - "(sum v : ?V . |?self(v)|) <= |?T|"
      - "forAll i : ?T . exists v : ?V . i in range(?self(v))"
    holds: "allDiff([ x | v : ?V, (_, x) <- ?self(v) ])"
  - name: most-stops-of-a-fleet
    for: function (total) ?V --> sequence (minSize ?least, maxSize ?most, injective ?once) of ?T
    when: indexable(?T)
    given-that: "allDiff([ x | v : ?V, (_, x) <- ?self(v) ])"
    holds: "(sum v : ?V . |?self(v)|) <= |?T|"
  - name: fewest-stops-of-a-fleet
    for: function (total) ?V --> sequence (minSize ?least, maxSize ?most, injective ?once) of ?T
    when: indexable(?T)
    given-that: "forAll i : ?T . exists v : ?V . i in range(?self(v))"
    holds: "(sum v : ?V . |?self(v)|) >= |?T|"

  - name: enough-elements
    for: set of set (minSize ?least, maxSize ?most) of ?T
    when: indexable(?T)
    given-that:
      - "(sum s in ?self . |s|) >= |?T|"
      - "allDiff([ x | s <- ?self, x <- s ])"
    holds: "forAll i : ?T . exists s in ?self . i in s"
  - name: no-spare-element
    for: set of set (minSize ?least, maxSize ?most) of ?T
    when: indexable(?T)
    given-that:
      - "(sum s in ?self . |s|) <= |?T|"
      - "forAll i : ?T . exists s in ?self . i in s"
    holds: "allDiff([ x | s <- ?self, x <- s ])"
  - name: most-elements
    for: set of set (minSize ?least, maxSize ?most) of ?T
    when: indexable(?T)
    given-that: "allDiff([ x | s <- ?self, x <- s ])"
    holds: "(sum s in ?self . |s|) <= |?T|"
  - name: fewest-elements
    for: set of set (minSize ?least, maxSize ?most) of ?T
    when: indexable(?T)
    given-that: "forAll i : ?T . exists s in ?self . i in s"
    holds: "(sum s in ?self . |s|) >= |?T|"

  - name: as-many-results
    doc: A function with as many results as arguments has none twice.
    for: function ?A --> ?B
    given-that: "|range(?self)| >= |?self|"
    holds: "allDiff([ b | (_, b) <- ?self ])"
  - name: a-result-each
    for: function ?A --> ?B
    given-that: "allDiff([ b | (_, b) <- ?self ])"
    holds: "|range(?self)| = |?self|"
  - name: as-many-values
    for: sequence of ?T
    given-that: "|range(?self)| >= |?self|"
    holds: "allDiff([ x | (_, x) <- ?self ])"
  - name: a-value-each
    for: sequence of ?T
    given-that: "allDiff([ x | (_, x) <- ?self ])"
    holds: "|range(?self)| = |?self|"

  - name: every-value-once
    doc: A sequence that holds every value, and is no longer than it must be, holds none twice.
    for: sequence of ?T
    when: indexable(?T)
    given-that:
      - "|?self| <= |?T|"
      - "forAll x : ?T . x in range(?self)"
    holds:
      - "allDiff([ x | (_, x) <- ?self ])"
      - "|?self| = |?T|"
  - name: no-value-left
    for: sequence of ?T
    when: indexable(?T)
    given-that:
      - "|?self| >= |?T|"
      - "allDiff([ x | (_, x) <- ?self ])"
    holds: "forAll x : ?T . x in range(?self)"

  - name: as-many-members
    for: mset of ?T
    given-that: "|toSet(?self)| >= |?self|"
    holds: "forAll x in ?self . freq(?self, x) <= 1"
  - name: different-members
    for: mset of ?T
    given-that: "allDiff([ x | x <- ?self ])"
    holds: "forAll x in ?self . freq(?self, x) <= 1"
  - name: a-member-each
    for: mset of ?T
    given-that: "forAll x in ?self . freq(?self, x) <= 1"
    holds:
      - "|toSet(?self)| = |?self|"
      - "allDiff([ x | x <- ?self ])"
