version: 1
attributes:
  - { for: "sequence (size ?n) of ?T", means: "|?self| = ?n" }
  - { for: "sequence (minSize ?n) of ?T", means: "|?self| >= ?n" }
  - { for: "sequence (maxSize ?n) of ?T", means: "|?self| <= ?n" }
  - for: sequence (injective) of ?T
    means: "allDiff([ x | (_, x) <- ?self ])"
  - for: sequence (surjective, injective) of ?T
    means: "|?self| = |?T|"
  - for: sequence (surjective) of ?T
    means: "forAll i : ?T . i in range(?self)"
