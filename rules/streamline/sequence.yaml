version: 2
streamliners:
  - name: short
    group: size
    for: sequence (minSize ?lo, maxSize ?hi) of ?T
    when: "!has(?self, size) /\\ !has(?self, surjective)"
    assume: "2 * |?self| <= ?lo + ?hi"
  - name: long
    group: size
    for: sequence (minSize ?lo, maxSize ?hi) of ?T
    when: "!has(?self, size) /\\ !has(?self, surjective)"
    assume: "2 * |?self| >= ?lo + ?hi"
  - name: increasing
    group: shape
    for: sequence of ?T
    when: isInt(?T) \/ isEnum(?T)
    assume: forAll (i, x) in ?self . i > 1 -> ?self(i - 1) <= x
  - name: decreasing
    group: shape
    for: sequence of ?T
    when: isInt(?T) \/ isEnum(?T)
    assume: forAll (i, x) in ?self . i > 1 -> ?self(i - 1) >= x
  - name: zigzag
    doc: It goes up and down in turn.
    group: shape
    for: sequence of ?T
    when: isInt(?T) \/ isEnum(?T)
    assume: forAll (i, x) in ?self . i > 1 -> (?self(i - 1) < x <-> i % 2 = 0)
  - name: palindrome
    group: mirror
    for: sequence of ?T
    when: "!has(?self, injective)"
    assume: forAll (i, x) in ?self . ?self(|?self| + 1 - i) = x
  - name: half-turn
    doc: Reversing it has the effect of reversing the range of its values.
    group: mirror
    for: sequence of ?T
    when: isInt(?T) /\ interval(?T)
    assume: forAll (i, x) in ?self . ?self(|?self| + 1 - i) + x = min(?T) + max(?T)
  - name: starts-least
    group: start
    for: sequence of ?T
    when: isInt(?T)
    assume: "?self(1) = min(?T)"
  - name: starts-greatest
    group: start
    for: sequence of ?T
    when: isInt(?T)
    assume: "?self(1) = max(?T)"
