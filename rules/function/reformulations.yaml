version: 3
reformulations:
  - name: Total
    doc: A function that its constraints define everywhere is total.
    find: function ?A --> ?B
    when: "!has(?self, total)"
    given-that:
      - - "forAll a : ?A . a in defined(?self)"
        - "|defined(?self)| = |?A|"
    becomes: function (total) ?A --> ?B
    back: ?new
    renamable: true
  - name: Injective
    doc: A total function whose constraints keep its results apart is injective.
    find: function (total) ?A --> ?B
    when: "!has(?self, injective)"
    given-that:
      - - "allDiff([ ?self(a) | a : ?A ])"
        - "allDiff([ b | (_, b) <- ?self ])"
        - "forAll a, c : ?A . a != c -> ?self(a) != ?self(c)"
    becomes: function (total, injective) ?A --> ?B
    back: ?new
    renamable: true
