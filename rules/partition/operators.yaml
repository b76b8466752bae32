version: 1
rules:
  - { name: size-counts-participants, match: "|?p|", when: isPartition(?p), into: "|participants(?p)|" }
  - { name: members-of-parts, match: members(parts(?p)), into: members(?p) }
  - { name: sorted-parts, match: sorted(parts(?p)), into: sorted(?p) }
  - name: members-of-participants
    match: members(participants(?p))
    into: "[ x | part <- ?p, x <- part ]"
  - name: members-of-party
    match: members(party(?x, ?p))
    into: "[ y | part <- ?p, ?x in part, y <- part ]"
  - { name: member-of-party, match: "?y in party(?x, ?p)", into: "together({?x, ?y}, ?p)" }
  - name: together-in-some-part
    match: together(?s, ?p)
    into: "exists part in ?p . ?s subsetEq part"
  - name: apart-participants
    match: apart(?s, ?p)
    into: "?s subsetEq participants(?p) /\\ !together(?s, ?p)"
  - name: partition-of-sets
    match: toPartition(?sets)
    into: asPartition(?sets)
    defined: "allDiff([ x | s <- ?sets, x <- s ]) /\\ forAll s in ?sets . |s| > 0"
