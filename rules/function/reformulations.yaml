version: 3
reformulations:
  - name: Total
    doc: A function that its constraints define everywhere is total.
    find: function ?A --> ?B
    when: "!has(?self, total)"
    given-that: "forAll a : ?A . a in defined(?self)"
    restates: true
    becomes: function (total) ?A --> ?B
    back: ?new
    renamable: true
  - name: Injective
    doc: A total function whose constraints keep its results apart is injective.
    find: function (total) ?A --> ?B
    when: "!has(?self, injective)"
    given-that: "allDiff([ ?self(a) | a : ?A ])"
    restates: true
    becomes: function (total, injective) ?A --> ?B
    back: ?new
    renamable: true
  - name: Onto
    since: 4
    doc: A function that reaches every result, with no argument to spare, is total and injective.
    find: function (surjective) ?A --> ?B
    when: '!(has(?self, total) /\ has(?self, injective)) /\ provably(|?A| <= |?B|)'
    becomes: function (total, injective, surjective) ?A --> ?B
    back: ?new
    renamable: true
