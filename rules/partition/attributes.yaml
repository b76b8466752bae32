version: 1
attributes:
  - { for: "partition (size ?n) from ?T", means: "|?self| = ?n" }
  - { for: "partition (minSize ?n) from ?T", means: "|?self| >= ?n" }
  - { for: "partition (maxSize ?n) from ?T", means: "|?self| <= ?n" }
  - { for: "partition (numParts ?n) from ?T", means: "|parts(?self)| = ?n" }
  - { for: "partition (minNumParts ?n) from ?T", means: "|parts(?self)| >= ?n" }
  - { for: "partition (maxNumParts ?n) from ?T", means: "|parts(?self)| <= ?n" }
  - { for: "partition (partSize ?n) from ?T", means: "forAll part in ?self . |part| = ?n" }
  - { for: "partition (minPartSize ?n) from ?T", means: "forAll part in ?self . |part| >= ?n" }
  - { for: "partition (maxPartSize ?n) from ?T", means: "forAll part in ?self . |part| <= ?n" }
  - { for: "partition (complete) from ?T", means: "|?self| = |?T|" }
  - { for: "partition (regular, partSize ?n) from ?T", means: "true" }
  - { for: "partition (regular) from ?T", means: "forAll a, b in ?self . |a| = |b|" }
