version: 2
streamliners:
  - name: few-members
    group: size
    for: set (minSize ?lo, maxSize ?hi) of ?T
    when: "!has(?self, size)"
    assume: "2 * |?self| <= ?lo + ?hi"
  - name: many-members
    group: size
    for: set (minSize ?lo, maxSize ?hi) of ?T
    when: "!has(?self, size)"
    assume: "2 * |?self| >= ?lo + ?hi"
  - name: mirrored
    doc: It looks the same from either end of the range.
    for: set of ?T
    when: isInt(?T) /\ interval(?T)
    assume: forAll x in ?self . min(?T) + max(?T) - x in ?self
  - name: no-neighbours
    group: gaps
    for: set of ?T
    when: isInt(?T)
    assume: forAll x in ?self . !(x + 1 in ?self)
  - name: no-gaps
    group: gaps
    for: set of ?T
    when: isInt(?T)
    assume: (sum x in ?self . toInt(!(x + 1 in ?self))) <= 1
