version: 3
# Orders that the parameters decide.
rules:
  - name: sorted-ahead
    doc: The keys are listed by their total weight, the heaviest first.
    match: heaviestFirst(?keys, ?weights)
    when: static(?keys) /\ static(?weights)
    derived:
      owners: "toSequence([ x | (x, _) <- ?weights ])"
      amounts: "toSequence([ w | (_, w) <- ?weights ])"
      ranking: "toSet([ (-(sum k in preImage(owners, x) . amounts(k)), x) | x <- ?keys ])"
      order:
        domain: matrix indexed by [int(1..|?keys|)] of int(?keys)
        value: "[ x | (_, x) <- ranking ]"
    into: order

  - name: sorted-by-counting
    doc: Where no parameter decides it, a key's place is the number of those that do not come after it.
    match: heaviestFirst(?keys, ?weights)
    into: >-
      [ sum([ x | x <- ?keys,
                  letting own be sum([ w | (a, w) <- ?weights, a = x ]),
                  k = sum y in ?keys . toInt((sum([ w | (a, w) <- ?weights, a = y ]), x) >= (own, y)) ])
      | k : int(1..|?keys|) ]
