version: 3
representation: Occurrence
doc: A counter for each possible member says how often it occurs.
for: mset (maxOccur ?most) of ?T
when: indexable(?T)
parts:
  counts: matrix indexed by [?T] of int(0..?most)
members: "[ i | i : ?T, k : int(1..?most), k <= counts[i] ]"
ascending: true
order: "[ -counts[i] | i : ?T ]"
renamable: true
encode:
  counts: "[ freq(?value, i) | i : ?T ]"
rules:
  - { name: size-is-total-count, match: "|?self|", into: "sum i : ?T . counts[i]" }
  - { name: frequency-is-count, match: "freq(?self, ?x)", into: "catchUndef(counts[?x], 0)" }
  - { name: member-is-counted, match: "?x in ?self", into: "counts[?x] > 0" }
  - { name: support-is-counted, match: "support(?self)", into: "[ i | i : ?T, counts[i] > 0 ]" }
  - name: distinct-members-are-counted
    match: members(toSet(?self))
    into: "[ i | i : ?T, counts[i] > 0 ]"
  - name: channel-by-counts
    match: "?self = ?m"
    when: represented(?m) /\ !represented(?m, Occurrence)
    into: "(forAll i : ?T . counts[i] = freq(?m, i)) /\\ |?m| = |?self|"
channels:
  - name: counts-fill-the-slots
    doc: The members up to each value fill the first slots, so a search on counts fills the slots.
    when: ascending(?other)
    ties:
      - "forAll i : ?T . counts[i] = freq(?other, i)"
      - "|?other| = |?self|"
      - "forAll i : ?T . forAll (k, x) in numbered(?other) . x .<= i <-> k <= sum j : ?T, j .<= i . counts[j]"
  - name: counts-are-frequencies
    ties:
      - "forAll i : ?T . counts[i] = freq(?other, i)"
      - "|?other| = |?self|"
