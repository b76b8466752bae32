version: 1
attributes:
  - { for: "permutation (size ?n) of ?T", means: "|?self| = ?n" }
  - { for: "permutation (minSize ?n) of ?T", means: "|?self| >= ?n" }
  - { for: "permutation (maxSize ?n) of ?T", means: "|?self| <= ?n" }
