version: 1
attributes:
  - { for: "mset (size ?n) of ?T", means: "|?self| = ?n" }
  - { for: "mset (minSize ?n) of ?T", means: "|?self| >= ?n" }
  - { for: "mset (maxSize ?n) of ?T", means: "|?self| <= ?n" }
  - { for: "mset (minOccur ?n) of ?T", means: "forAll x in ?self . freq(?self, x) >= ?n" }
  - { for: "mset (maxOccur ?n) of ?T", means: "forAll x in ?self . freq(?self, x) <= ?n" }
