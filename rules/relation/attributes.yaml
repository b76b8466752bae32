version: 1
attributes:
  - { for: "relation (size ?n) of ?T", means: "|?self| = ?n" }
  - { for: "relation (minSize ?n) of ?T", means: "|?self| >= ?n" }
  - { for: "relation (maxSize ?n) of ?T", means: "|?self| <= ?n" }
  - for: relation (reflexive) of (?A * ?B)
    means: "forAll x : ?A . (x, x) in ?self"
  - for: relation (irreflexive) of (?A * ?B)
    means: "forAll (x, y) in ?self . x != y"
  - for: relation (coreflexive) of (?A * ?B)
    means: "forAll (x, y) in ?self . x = y"
  - for: relation (symmetric) of (?A * ?B)
    means: "forAll (x, y) in ?self . (y, x) in ?self"
  - for: relation (antiSymmetric) of (?A * ?B)
    means: "forAll (x, y) in ?self . x != y -> !((y, x) in ?self)"
  - for: relation (aSymmetric) of (?A * ?B)
    means: "forAll (x, y) in ?self . !((y, x) in ?self)"
  - for: relation (transitive) of (?A * ?B)
    means: "forAll (x, y), (w, z) in ?self, w = y . (x, z) in ?self"
  - for: relation (Euclidean) of (?A * ?B)
    means: "forAll (x, y), (w, z) in ?self, w = x . (y, z) in ?self"
  - for: relation (total) of (?A * ?B)
    means: "forAll x, y : ?A . (x, y) in ?self \\/ (y, x) in ?self"
  - for: relation (connex) of (?A * ?B)
    means: "forAll x, y : ?A, x .< y . (x, y) in ?self \\/ (y, x) in ?self"
  - for: relation (leftTotal) of (?A * ?B)
    means: "forAll x : ?A . exists (w, _) in ?self, w = x . true"
  - for: relation (rightTotal) of (?A * ?B)
    means: "forAll y : ?B . exists (_, z) in ?self, z = y . true"
