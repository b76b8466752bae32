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
