version: 2
streamliners:
  - name: involution
    for: permutation of ?T
    assume: "forAll x : ?T . image(?self, image(?self, x)) = x"
  - name: moves-all
    group: size
    for: permutation of ?T
    when: "!has(?self, size)"
    assume: "forAll x : ?T . image(?self, x) != x"
  - name: moves-few
    group: size
    for: permutation of ?T
    when: "indexable(?T) /\\ !has(?self, size)"
    assume: "2 * |?self| <= |?T|"
  - name: half-turn
    doc: Reversing the points has the effect of reversing their images.
    for: permutation of ?T
    when: isInt(?T) /\ interval(?T)
    assume: >-
      forAll x : ?T . image(?self, min(?T) + max(?T) - x) + image(?self, x) = min(?T) + max(?T)
