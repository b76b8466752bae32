version: 3
reformulations:
  - name: AsSet
    doc: A multiset whose domain allows no repeats is a set.
    find: mset (minSize ?lo, maxSize ?hi, maxOccur ?most) of ?T
    when: has(?self, maxOccur) /\ provably(?most = 1)
    becomes: set (minSize ?lo, maxSize ?hi) of ?T
    back: toMSet(?new)
    renamable: true
  - name: Distinct
    doc: A multiset whose constraints allow no repeats is a set.
    find: mset (minSize ?lo, maxSize ?hi) of ?T
    given-that: "forAll x in ?self . freq(?self, x) <= 1"
    restates: true
    becomes: set (minSize ?lo, maxSize ?hi) of ?T
    back: toMSet(?new)
    renamable: true
