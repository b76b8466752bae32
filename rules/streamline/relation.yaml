version: 2
streamliners:
  - name: sparse
    group: size
    for: relation (minSize ?lo, maxSize ?hi) of ?T
    when: "!has(?self, size)"
    assume: "2 * |?self| <= ?lo + ?hi"
  - name: dense
    group: size
    for: relation (minSize ?lo, maxSize ?hi) of ?T
    when: "!has(?self, size)"
    assume: "2 * |?self| >= ?lo + ?hi"
  - name: functional
    for: relation of (?A * ?B)
    assume: "forAll a : ?A . |?self(a, _)| <= 1"
  - name: symmetric
    group: symmetry
    for: relation of (?A * ?A)
    when: "!has(?self, symmetric)"
    assume: forAll (a, b) in ?self . ?self(b, a)
  - name: one-way
    group: symmetry
    for: relation of (?A * ?A)
    when: "!has(?self, symmetric) /\\ !has(?self, antiSymmetric) /\\ !has(?self, aSymmetric)"
    assume: forAll (a, b) in ?self . a = b \/ !?self(b, a)
  - name: reflexive
    group: diagonal
    for: relation of (?A * ?A)
    when: "!has(?self, reflexive) /\\ !has(?self, irreflexive)"
    assume: "forAll a : ?A . ?self(a, a)"
  - name: irreflexive
    group: diagonal
    for: relation of (?A * ?A)
    when: "!has(?self, reflexive) /\\ !has(?self, irreflexive)"
    assume: "forAll a : ?A . !?self(a, a)"
  - name: mirrored
    doc: It looks the same with both ranges reversed.
    for: relation of (?A * ?B)
    when: isInt(?A) /\ interval(?A) /\ isInt(?B) /\ interval(?B)
    assume: forAll (a, b) in ?self . ?self(min(?A) + max(?A) - a, min(?B) + max(?B) - b)
  - name: circulant
    doc: It looks the same with both components stepped round their ranges.
    for: relation of (?A * ?B)
    when: isInt(?A) /\ interval(?A) /\ isInt(?B) /\ interval(?B)
    assume: >-
      forAll (a, b) in ?self .
        ?self((a + 1 - min(?A)) % |?A| + min(?A), (b + 1 - min(?B)) % |?B| + min(?B))
