version: 2
streamliners:
  - name: few-members
    group: size
    for: mset (minSize ?lo, maxSize ?hi) of ?T
    when: "!has(?self, size)"
    assume: "2 * |?self| <= ?lo + ?hi"
  - name: many-members
    group: size
    for: mset (minSize ?lo, maxSize ?hi) of ?T
    when: "!has(?self, size)"
    assume: "2 * |?self| >= ?lo + ?hi"
  - name: no-repeats
    group: repeats
    for: mset of ?T
    assume: forAll x in ?self . freq(?self, x) = 1
  - name: in-pairs
    group: repeats
    for: mset of ?T
    assume: forAll x in ?self . freq(?self, x) % 2 = 0
