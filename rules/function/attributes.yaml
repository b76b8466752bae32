version: 1
attributes:
  - { for: "function (size ?n) ?A --> ?B", means: "|?self| = ?n" }
  - { for: "function (minSize ?n) ?A --> ?B", means: "|?self| >= ?n" }
  - { for: "function (maxSize ?n) ?A --> ?B", means: "|?self| <= ?n" }
  - for: function (total) ?A --> ?B
    doc: Each argument appears once, so it is enough to count them.
    means: "|?self| = |?A|"
  - for: function (injective) ?A --> ?B
    means: "allDiff([ y | (_, y) <- ?self ])"
  - for: function (surjective, injective) ?A --> ?B
    doc: Distinct results cover ?B if there are enough of them.
    means: "|?self| = |?B|"
  - for: function (surjective) ?A --> ?B
    means: "forAll j : ?B . j in range(?self)"
