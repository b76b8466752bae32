version: 3
representation: PairFlags
since: 3
doc: A flag for each pair says whether it is in the set, as in the adjacency matrix of a graph.
for: set of set (size ?n) of ?T
when: provably(?n = 2) /\ isInt(?T) /\ finite(?T)
parts:
  flags: matrix indexed by [?T, ?T] of bool
members: "[ {i, j} | i, j : ?T, i < j, flags[i, j] ]"
ascending: true
order: "[ !flags[i, j] | i, j : ?T, i < j ]"
encode:
  flags: '[ [ i < j /\ {i, j} in ?value | j : ?T ] | i : ?T ]'
structure:
  in-order: 'forAll i, j : ?T, !(i < j) . !flags[i, j]'
search:
  - on: "[ !flags[i, j] | i, j : ?T, i < j ]" # the least member first, as in a sorted list
rules:
  - name: pair-is-flag
    match: "{?x, ?y} in ?self"
    when: static(?self)
    into: "flags[min([?x, ?y]), max([?x, ?y])]"
  - name: member-is-flag
    match: "?s in ?self"
    when: static(?s)
    into: '|?s| = 2 /\ forAll {i, j} subsetEq ?s . flags[i, j]'
channels:
  - name: flags-fill-the-slots
    doc: The k-th flag that is set also says what the k-th slot holds, so a search on flags fills the slots.
    when: ascending(?other)
    ties:
      - 'forAll i, j : ?T, i < j . (sum s in ?other . toInt(i in s /\ j in s)) = toInt(flags[i, j])'
      - "|?other| = |?self|"
      - "forAll (k, s) in numbered(?self) . exists (p, t) in numbered(?other), p = k . s subsetEq t"
  - name: flags-count-the-slots
    doc: Each flag counts the slots that hold its set.
    ties:
      - 'forAll i, j : ?T, i < j . (sum s in ?other . toInt(i in s /\ j in s)) = toInt(flags[i, j])'
      - "|?other| = |?self|"
