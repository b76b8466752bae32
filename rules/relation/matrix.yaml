version: 3
representation: Matrix
doc: A 0/1 matrix with a dimension for each component flags the tuples that are related.
for: relation of ?T
when: indexable(?T)
parts:
  flags: matrix indexed by [?T] of bool
members: "[ i | i : ?T, flags[i] ]"
ascending: true
order: "[ !flags[i] | i : ?T ]"
renamable: true
encode:
  flags: "[ i in ?value | i : ?T ]"
rules:
  - { name: tuple-is-flag, match: "?t in ?self", into: "flags[?t]" }
  - name: channel-by-flags
    match: "?self = ?r"
    when: represented(?r) /\ !represented(?r, Matrix)
    into: "(forAll i : ?T . flags[i] <-> i in ?r) /\\ |?r| = |?self|"
channels:
  - name: flags-fill-the-slots
    doc: The k-th flag that is set also says what the k-th slot holds, so a search on flags fills the slots.
    with: AsSet
    when: ascending(?other)
    ties:
      - "forAll i : ?T . (sum t in tuples' . toInt(t = i)) = toInt(flags[i])"
      - "forAll p : int(1..capacity(tuples')) . p <= |?self| <-> exists (k, _) in numbered(tuples'), k = p . true"
      - "|?other| = |?self|"
      - "forAll (j, s) in numbered(?self) . exists (k, t) in numbered(tuples'), k = j . s = t"
  - name: flags-count-the-tuples
    with: AsSet
    ties:
      - "forAll i : ?T . (sum t in tuples' . toInt(t = i)) = toInt(flags[i])"
      - "|?other| = |?self|"
  - name: flags-are-tuples
    ties: "forAll i : ?T . flags[i] <-> i in ?other"
