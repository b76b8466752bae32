version: 3
representation: TripleFlags
since: 3
doc: A flag for each triple says whether it is in the set.
for: set of set (size ?n) of ?T
when: provably(?n = 3) /\ isInt(?T) /\ finite(?T)
givens: false
parts:
  flags: matrix indexed by [?T, ?T, ?T] of bool
members: "[ {i, j, k} | i, j, k : ?T, i < j, j < k, flags[i, j, k] ]"
ascending: true
order: "[ !flags[i, j, k] | i, j, k : ?T, i < j, j < k ]"
encode:
  flags: '[ [ [ i < j /\ j < k /\ {i, j, k} in ?value | k : ?T ] | j : ?T ] | i : ?T ]'
structure:
  in-order: 'forAll i, j, k : ?T, !(i < j /\ j < k) . !flags[i, j, k]'
search:
  - on: "[ !flags[i, j, k] | i, j, k : ?T, i < j, j < k ]" # the least member first, as in a sorted list
rules:
  - name: member-is-flag
    match: "?s in ?self"
    when: static(?s)
    into: '|?s| = 3 /\ forAll {i, j, k} subsetEq ?s . flags[i, j, k]'
channels:
  - name: flags-fill-the-slots
    doc: The k-th flag that is set also says what the k-th slot holds, so a search on flags fills the slots.
    when: ascending(?other)
    ties:
      - 'forAll i, j, k : ?T, i < j, j < k . (sum s in ?other . toInt(i in s /\ j in s /\ k in s)) = toInt(flags[i, j, k])'
      - "|?other| = |?self|"
      - "forAll (k, s) in numbered(?self) . exists (p, t) in numbered(?other), p = k . s subsetEq t"
  - name: flags-count-the-slots
    doc: Each flag counts the slots that hold its set.
    ties:
      - 'forAll i, j, k : ?T, i < j, j < k . (sum s in ?other . toInt(i in s /\ j in s /\ k in s)) = toInt(flags[i, j, k])'
      - "|?other| = |?self|"
