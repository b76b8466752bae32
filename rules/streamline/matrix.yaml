version: 2
streamliners:
  - name: increasing
    group: shape
    for: matrix indexed by [?I] of ?E
    when: isInt(?I) /\ interval(?I) /\ (isInt(?E) \/ isEnum(?E))
    assume: "forAll i : ?I . i > min(?I) -> ?self[i - 1] <= ?self[i]"
  - name: decreasing
    group: shape
    for: matrix indexed by [?I] of ?E
    when: isInt(?I) /\ interval(?I) /\ (isInt(?E) \/ isEnum(?E))
    assume: "forAll i : ?I . i > min(?I) -> ?self[i - 1] >= ?self[i]"
  - name: zigzag
    doc: It goes up and down in turn.
    group: shape
    for: matrix indexed by [?I] of ?E
    when: isInt(?I) /\ interval(?I) /\ isInt(?E)
    assume: "forAll i : ?I . i > min(?I) -> (?self[i - 1] < ?self[i] <-> i % 2 = 0)"
  - name: palindrome
    group: mirror
    for: matrix indexed by [?I] of ?E
    when: isInt(?I) /\ interval(?I)
    assume: "forAll i : ?I . ?self[min(?I) + max(?I) - i] = ?self[i]"
  - name: half-turn
    doc: Reversing it has the effect of reversing the range of its values.
    group: mirror
    for: matrix indexed by [?I] of ?E
    when: isInt(?I) /\ interval(?I) /\ isInt(?E) /\ interval(?E)
    assume: "forAll i : ?I . ?self[min(?I) + max(?I) - i] + ?self[i] = min(?E) + max(?E)"

  # Two dimensions.
  - name: symmetric
    for: matrix indexed by [?I, ?I] of ?E
    assume: "forAll i, j : ?I . ?self[i, j] = ?self[j, i]"
  - name: constant-diagonal
    group: diagonal
    for: matrix indexed by [?I, ?I] of ?E
    assume: "forAll i, j : ?I . ?self[i, i] = ?self[j, j]"
  - name: idempotent
    group: diagonal
    for: matrix indexed by [?I, ?I] of ?I
    assume: "forAll i : ?I . ?self[i, i] = i"
  - name: opposites-equal
    doc: It looks the same after half a turn.
    group: turn
    for: matrix indexed by [?I, ?J] of ?E
    when: isInt(?I) /\ interval(?I) /\ isInt(?J) /\ interval(?J)
    assume: >-
      forAll i : ?I . forAll j : ?J .
        ?self[min(?I) + max(?I) - i, min(?J) + max(?J) - j] = ?self[i, j]
  - name: opposites-complement
    doc: Half a turn has the effect of reversing the range of its values.
    group: turn
    for: matrix indexed by [?I, ?J] of ?E
    when: isInt(?I) /\ interval(?I) /\ isInt(?J) /\ interval(?J) /\ isInt(?E) /\ interval(?E)
    assume: >-
      forAll i : ?I . forAll j : ?J .
        ?self[min(?I) + max(?I) - i, min(?J) + max(?J) - j] + ?self[i, j] = min(?E) + max(?E)
  - name: circulant
    doc: Each row is the one before it, moved round by one place.
    group: cycle
    for: matrix indexed by [?I, ?J] of ?E
    when: isInt(?I) /\ interval(?I) /\ isInt(?J) /\ interval(?J)
    assume: >-
      forAll i : ?I . forAll j : ?J .
        i < max(?I) -> ?self[i + 1, (j + 1 - min(?J)) % |?J| + min(?J)] = ?self[i, j]
  - name: cyclic
    doc: Stepping both indices round their range steps the entry.
    group: cycle
    for: matrix indexed by [?I, ?I] of ?I
    when: isInt(?I) /\ interval(?I)
    assume: >-
      forAll i, j : ?I .
        ?self[(i + 1 - min(?I)) % |?I| + min(?I), (j + 1 - min(?I)) % |?I| + min(?I)]
          = (?self[i, j] + 1 - min(?I)) % |?I| + min(?I)
