version: 2
streamliners:
  - { name: odd, group: parity, for: "?T", when: isInt(?T), assume: "?self % 2 = 1" }
  - { name: even, group: parity, for: "?T", when: isInt(?T), assume: "?self % 2 = 0" }
  - name: lower-half
    group: half
    for: "?T"
    when: isInt(?T)
    assume: "2 * ?self <= min(?T) + max(?T)"
  - name: upper-half
    group: half
    for: "?T"
    when: isInt(?T)
    assume: "2 * ?self >= min(?T) + max(?T)"
  - { name: is-true, group: truth, for: bool, assume: "?self" }
  - { name: is-false, group: truth, for: bool, assume: "!?self" }
  - name: early
    doc: A member of the first half of an enum.
    group: half
    for: "?T"
    when: isEnum(?T)
    assume: "2 * (sum e : ?T . toInt(e < ?self)) < |?T|"
  - name: late
    group: half
    for: "?T"
    when: isEnum(?T)
    assume: "2 * (sum e : ?T . toInt(e > ?self)) < |?T|"
  - name: ascending-pair
    group: order
    for: (?T, ?T)
    when: isInt(?T) \/ isEnum(?T)
    assume: "?self[1] <= ?self[2]"
  - name: descending-pair
    group: order
    for: (?T, ?T)
    when: isInt(?T) \/ isEnum(?T)
    assume: "?self[1] >= ?self[2]"
