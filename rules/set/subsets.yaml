version: 1
# Quantifying over sub-collections. A subset is a choice among the slots that list the members, so
# its cost depends on the number of slots and not on the size of the universe.
rules:
  - name: member-of-power-set
    match: "?x in powerSet(?s)"
    into: "?x subsetEq ?s"
  - name: subsets-by-slots
    match: members(powerSet(?s))
    when: "!isMSet(?s)"
    into: >-
      [ like(?s, [ v | (k, v) <- slots(all), k in chosen ])
      | letting all be members(?s), chosen : set of int(1..capacity(all)),
        forAll k in chosen . exists (j, _) in slots(all) . j = k ]
  - name: sub-multisets-by-slots
    doc: Of equal members the earliest are chosen, so that each sub-multiset appears once.
    match: members(powerSet(?s))
    when: isMSet(?s)
    into: >-
      [ asMSet([ v | (k, v) <- slots(all), k in chosen ])
      | letting all be members(?s), chosen : set of int(1..capacity(all)),
        (forAll k in chosen . exists (j, _) in slots(all) . j = k),
        forAll (j, u), (k, v) in slots(all) . j < k /\ k in chosen /\ !(j in chosen) -> u != v ]

  - name: singletons
    match: members(subsets(?s, 1))
    into: "[ {a} | a <- ?s ]"
  - name: pairs
    match: members(subsets(?s, 2))
    into: "[ {a, b} | a <- ?s, b <- ?s, a .< b ]"
  - name: triples
    match: members(subsets(?s, 3))
    into: "[ asSet([a, b, c]) | a <- ?s, b <- ?s, a .< b, c <- ?s, b .< c ]"
  - name: sized-subsets-by-slots
    match: members(subsets(?s, ?n))
    into: >-
      [ asSet([ v | (k, v) <- slots(all), k in chosen ])
      | letting all be members(?s), chosen : set (size ?n) of int(1..capacity(all)),
        forAll k in chosen . exists (j, _) in slots(all) . j = k ]
