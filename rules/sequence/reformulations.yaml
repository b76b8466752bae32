version: 3
reformulations:
  - name: Injective
    doc: A sequence whose constraints keep its entries apart is injective.
    find: sequence (size ?n) of ?T
    when: "!has(?self, injective)"
    given-that: "allDiff([ x | (_, x) <- ?self ])"
    restates: true
    becomes: sequence (size ?n, injective) of ?T
    back: ?new
    renamable: true
  - name: Ordering
    since: 4
    doc: A sequence whose constraints give it every value once has a known length.
    find: sequence (minSize ?least, maxSize ?most, injective ?once) of ?T
    when: 'indexable(?T) /\ !has(?self, size) /\ !has(?self, surjective)'
    given-that:
      no value occurs twice: "allDiff([ x | (_, x) <- ?self ])"
      every value occurs: "forAll x : ?T . x in range(?self)"
    becomes: sequence (size |?T|, injective) of ?T
    such-that: '?least <= |?T| /\ |?T| <= ?most'
    back: ?new
    renamable: true
