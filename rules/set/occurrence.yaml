version: 3
representation: Occurrence
doc: A flag for each possible member says whether it is in the set.
for: set of ?T
when: indexable(?T)
parts:
  flags: matrix indexed by [?T] of bool
members: "[ i | i : ?T, flags[i] ]"
ascending: true
order: "[ !flags[i] | i : ?T ]"
renamable: true
encode:
  flags: "[ i in ?value | i : ?T ]"
search:
  - cheapest: flags
rules:
  - name: member-is-flag
    match: "?x in ?self"
    into: "flags[?x]"
  - name: channel-by-flags
    doc: Each flag is tied to one membership. Equal sizes leave no room for members outside ?T.
    match: "?self = ?s"
    when: represented(?s) /\ !represented(?s, Occurrence)
    into: "(forAll i : ?T . flags[i] <-> i in ?s) /\\ |?s| = |?self|"
  - name: subsets-by-rank
    doc: >-
      A set of bounded size has few subsets, however wide ?T is. Each is a choice among the ranks of
      the members.
    match: members(powerSet(?self))
    when: has(?self, size) \/ has(?self, maxSize)
    into: >-
      [ asSet([ i | i : ?T, flags[i], (sum j : ?T, j .<= i . toInt(flags[j])) in chosen ])
      | chosen : set of int(1..capacity(?self)), forAll k in chosen . k <= |?self| ]
  - name: intersect-from-the-other-side
    doc: Testing a flag is cheap, so list the other set.
    match: "members(?self intersect ?s)"
    when: "!represented(?s, Occurrence)"
    into: "[ x | x <- ?s, flags[x] ]"
channels:
  - name: flags-fill-the-slots
    doc: >-
      The k-th flag that is set also says what the k-th slot holds. For integers the order of the slots
      works that out, but an order of tuples prunes too little.
    when: isTuple(?T) /\ ascending(?other)
    ties:
      - "forAll i : ?T . (sum x in ?other . toInt(x = i)) = toInt(flags[i])"
      - "forAll p : int(1..capacity(?other)) . p <= |?self| <-> exists (k, _) in numbered(?other), k = p . true"
      - "|?other| = |?self|"
      - "forAll (j, x) in numbered(?self) . exists (k, y) in numbered(?other), k = j . x = y"
  - name: flags-say-which-slots
    doc: >-
      The order of the slots prunes nothing until they are known to be in use. So a flag that is set
      also says that the slot after any lesser member is in use, and does not skip it.
    when: "!has(?self, size) /\\ ascending(?other)"
    ties:
      - "forAll i : ?T . (sum x in ?other . toInt(x = i)) = toInt(flags[i])"
      - "forAll p : int(1..capacity(?other)) . p <= |?self| <-> exists (k, _) in numbered(?other), k = p . true"
      - "|?other| = |?self|"
      - "forAll i : ?T . flags[i] -> exists (k, y) in numbered(?other), k = 1 . y .<= i"
      - >-
        forAll i : ?T . forAll (j, x) in numbered(?other) .
          flags[i] /\ x .< i -> exists (k, y) in numbered(?other), k = j + 1 . y .<= i
  - name: flags-count-the-slots
    doc: Each flag counts the slots that hold its value.
    ties:
      - "forAll i : ?T . (sum x in ?other . toInt(x = i)) = toInt(flags[i])"
      - "|?other| = |?self|"
