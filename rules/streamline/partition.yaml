version: 2
streamliners:
  - name: equal-parts
    group: sizes
    for: partition from ?T
    when: "!has(?self, regular) /\\ !has(?self, partSize)"
    assume: forAll s, t in parts(?self) . |s| = |t|
  - name: nearly-equal-parts
    group: sizes
    for: partition from ?T
    when: "!has(?self, regular) /\\ !has(?self, partSize)"
    assume: forAll s, t in parts(?self) . |s| <= |t| + 1
  - name: few-parts
    for: partition (maxNumParts ?hi) from ?T
    when: "!has(?self, numParts)"
    assume: "2 * |parts(?self)| <= ?hi"
  - name: mirrored-parts
    doc: The mirror image of a part is a part.
    for: partition from ?T
    when: isInt(?T) /\ interval(?T)
    assume: >-
      forAll x, y : ?T . x < y /\ together({x, y}, ?self)
        -> together({min(?T) + max(?T) - x, min(?T) + max(?T) - y}, ?self)
