# Each of these turns every streamliner of the domain in `lifts` into one of the domain in `for`.
version: 2
streamliners:
  - name: every-member
    group: members
    for: set of ?T
    lifts: "?T"
    assume: forAll x in ?self . ?holds(x)
  - name: half-the-members
    group: members
    for: set of ?T
    lifts: "?T"
    once: true
    assume: (sum x in ?self . toInt(?holds(x))) = |?self| / 2
  - name: at-most-one-member
    group: members
    for: set of ?T
    lifts: "?T"
    once: true
    assume: (sum x in ?self . toInt(?holds(x))) <= 1

  - name: every-copy
    group: copies
    for: mset of ?T
    lifts: "?T"
    assume: forAll x in ?self . ?holds(x)
  - name: half-the-copies
    group: copies
    for: mset of ?T
    lifts: "?T"
    once: true
    assume: (sum x in ?self . toInt(?holds(x))) = |?self| / 2
  - name: at-most-one-copy
    group: copies
    for: mset of ?T
    lifts: "?T"
    once: true
    assume: (sum x in ?self . toInt(?holds(x))) <= 1

  - name: every-item
    group: items
    for: sequence of ?T
    lifts: "?T"
    assume: forAll (_, x) in ?self . ?holds(x)
  - name: half-the-items
    group: items
    for: sequence of ?T
    lifts: "?T"
    once: true
    assume: (sum (_, x) in ?self . toInt(?holds(x))) = |?self| / 2
  - name: at-most-one-item
    group: items
    for: sequence of ?T
    lifts: "?T"
    once: true
    assume: (sum (_, x) in ?self . toInt(?holds(x))) <= 1

  - name: every-result
    group: results
    for: function ?A --> ?B
    lifts: "?B"
    assume: forAll (_, x) in ?self . ?holds(x)
  - name: half-the-results
    group: results
    for: function ?A --> ?B
    lifts: "?B"
    once: true
    assume: (sum (_, x) in ?self . toInt(?holds(x))) = |?self| / 2
  - name: at-most-one-result
    group: results
    for: function ?A --> ?B
    lifts: "?B"
    once: true
    assume: (sum (_, x) in ?self . toInt(?holds(x))) <= 1

  - name: every-argument
    group: arguments
    for: function ?A --> ?B
    when: "!has(?self, total)"
    lifts: "?A"
    assume: forAll (a, _) in ?self . ?holds(a)
  - name: half-the-arguments
    group: arguments
    for: function ?A --> ?B
    when: "!has(?self, total)"
    lifts: "?A"
    once: true
    assume: (sum (a, _) in ?self . toInt(?holds(a))) = |?self| / 2
  - name: at-most-one-argument
    group: arguments
    for: function ?A --> ?B
    when: "!has(?self, total)"
    lifts: "?A"
    once: true
    assume: (sum (a, _) in ?self . toInt(?holds(a))) <= 1

  - name: every-entry
    group: entries
    for: matrix indexed by [?I] of ?E
    lifts: "?E"
    assume: "forAll i : ?I . ?holds(?self[i])"
  - name: half-the-entries
    group: entries
    for: matrix indexed by [?I] of ?E
    lifts: "?E"
    once: true
    assume: "(sum i : ?I . toInt(?holds(?self[i]))) = |?I| / 2"
  - name: at-most-one-entry
    group: entries
    for: matrix indexed by [?I] of ?E
    lifts: "?E"
    once: true
    assume: "(sum i : ?I . toInt(?holds(?self[i]))) <= 1"

  - name: every-tuple
    group: tuples
    for: relation of ?T
    lifts: "?T"
    assume: forAll t in ?self . ?holds(t)
  - name: half-the-tuples
    group: tuples
    for: relation of ?T
    lifts: "?T"
    once: true
    assume: (sum t in ?self . toInt(?holds(t))) = |?self| / 2
  - name: at-most-one-tuple
    group: tuples
    for: relation of ?T
    lifts: "?T"
    once: true
    assume: (sum t in ?self . toInt(?holds(t))) <= 1

  - name: every-part
    group: parts
    for: partition from ?T
    lifts: set of ?T
    assume: forAll s in parts(?self) . ?holds(s)
  - name: half-the-parts
    group: parts
    for: partition from ?T
    lifts: set of ?T
    once: true
    assume: (sum s in parts(?self) . toInt(?holds(s))) = |parts(?self)| / 2
  - name: at-most-one-part
    group: parts
    for: partition from ?T
    lifts: set of ?T
    once: true
    assume: (sum s in parts(?self) . toInt(?holds(s))) <= 1

  - name: every-moved-point
    group: moved-points
    for: permutation of ?T
    lifts: "?T"
    assume: forAll (x, _) in ?self . ?holds(x)
  - name: half-the-moved-points
    group: moved-points
    for: permutation of ?T
    lifts: "?T"
    once: true
    assume: (sum (x, _) in ?self . toInt(?holds(x))) = |?self| / 2
  - name: at-most-one-moved-point
    group: moved-points
    for: permutation of ?T
    lifts: "?T"
    once: true
    assume: (sum (x, _) in ?self . toInt(?holds(x))) <= 1
