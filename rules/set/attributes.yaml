version: 1
attributes:
  - { for: "set (size ?n) of ?T", means: "|?self| = ?n" }
  - { for: "set (minSize ?n) of ?T", means: "|?self| >= ?n" }
  - { for: "set (maxSize ?n) of ?T", means: "|?self| <= ?n" }
