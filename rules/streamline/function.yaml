version: 2
streamliners:
  - name: increasing
    group: shape
    for: function ?A --> ?B
    when: (isInt(?A) \/ isEnum(?A)) /\ (isInt(?B) \/ isEnum(?B))
    assume: forAll (a, x), (b, y) in ?self . a < b -> x <= y
  - name: decreasing
    group: shape
    for: function ?A --> ?B
    when: (isInt(?A) \/ isEnum(?A)) /\ (isInt(?B) \/ isEnum(?B))
    assume: forAll (a, x), (b, y) in ?self . a < b -> x >= y
  - name: zigzag
    doc: It goes up and down in turn.
    group: shape
    for: function (total) ?A --> ?B
    when: isInt(?A) /\ interval(?A) /\ isInt(?B)
    assume: "forAll a : ?A . a > min(?A) -> (?self(a - 1) < ?self(a) <-> a % 2 = 0)"
  - name: palindrome
    group: mirror
    for: function ?A --> ?B
    when: isInt(?A) /\ interval(?A) /\ !has(?self, injective)
    assume: forAll (a, x) in ?self . ?self(min(?A) + max(?A) - a) = x
  - name: half-turn
    doc: Reversing the arguments has the effect of reversing the results.
    group: mirror
    for: function ?A --> ?B
    when: isInt(?A) /\ interval(?A) /\ isInt(?B) /\ interval(?B)
    assume: forAll (a, x) in ?self . ?self(min(?A) + max(?A) - a) + x = min(?B) + max(?B)
  - name: starts-least
    group: start
    for: function ?A --> ?B
    when: isInt(?A) /\ isInt(?B)
    assume: "?self(min(?A)) = min(?B)"
  - name: starts-greatest
    group: start
    for: function ?A --> ?B
    when: isInt(?A) /\ isInt(?B)
    assume: "?self(min(?A)) = max(?B)"
  - name: ends-greatest
    for: function ?A --> ?B
    when: isInt(?A) /\ isInt(?B)
    assume: "?self(max(?A)) = max(?B)"
  - name: one-to-one
    for: function ?A --> ?B
    when: "!has(?self, injective)"
    assume: allDiff([x | (_, x) <- ?self])
  - name: sparse
    group: size
    for: function ?A --> ?B
    when: "indexable(?A) /\\ !has(?self, total) /\\ !has(?self, size)"
    assume: "2 * |?self| <= |?A|"
  - name: involution
    for: function ?A --> ?A
    assume: forAll (a, x) in ?self . ?self(x) = a

  # Functions of two arguments, such as a table of multiplication.
  - name: commutative
    for: function (?A, ?A) --> ?B
    assume: forAll ((a, b), x) in ?self . ?self((b, a)) = x
  - name: idempotent
    for: function (?A, ?A) --> ?A
    assume: "forAll a : ?A . ?self((a, a)) = a"
  - name: circulant
    doc: Stepping both arguments round their range leaves the result as it is.
    group: cycle
    for: function (?A, ?A) --> ?B
    when: isInt(?A) /\ interval(?A)
    assume: >-
      forAll ((a, b), x) in ?self .
        ?self(((a + 1 - min(?A)) % |?A| + min(?A), (b + 1 - min(?A)) % |?A| + min(?A))) = x
  - name: cyclic
    doc: Stepping both arguments round their range steps the result.
    group: cycle
    for: function (?A, ?A) --> ?A
    when: isInt(?A) /\ interval(?A)
    assume: >-
      forAll ((a, b), x) in ?self .
        ?self(((a + 1 - min(?A)) % |?A| + min(?A), (b + 1 - min(?A)) % |?A| + min(?A)))
          = (x + 1 - min(?A)) % |?A| + min(?A)
