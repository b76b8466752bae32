version: 3
representation: ValuesWithCounts
doc: A matrix lists each distinct member once, beside the number of times that it occurs.
for: mset (maxDistinct ?slots, maxOccur ?most) of ?T
givens: false
parts:
  counts: matrix indexed by [int(1..?slots)] of int(0..?most)
  values: matrix indexed by [int(1..?slots)] of ?T
members: "[ values[k] | k : int(1..?slots), j : int(1..?most), j <= counts[k] ]"
ascending: true
order: "[ (counts[k] = 0, values[k], -counts[k]) | k : int(1..?slots) ]"
renamable: true
encode:
  counts: "[ catchUndef(hist(?value)[k][2], 0) | k : int(1..?slots) ]"
  values: padded(sorted(toSet(?value)), ?slots)
structure:
  distinct: "allDiff([ values[k] | k : int(1..?slots), counts[k] > 0 ])"
symmetry:
  - about: the slots can be permuted
    break: >-
      forAll k : int(2..?slots) .
        counts[k] > 0 -> counts[k - 1] > 0 /\ before(values[k - 1], values[k])
    replaces: distinct
  - about: the unused slots can hold anything
    break: "forAll k : int(1..?slots) . counts[k] = 0 -> fixed(values[k])"
rules:
  - { name: size-is-total-count, match: "|?self|", into: sum(counts) }
  - name: frequency-is-count
    match: freq(?self, ?x)
    into: "sum k : int(1..?slots) . toInt(values[k] = ?x) * counts[k]"
  - name: support-is-counted
    match: support(?self)
    into: "[ values[k] | k : int(1..?slots), counts[k] > 0 ]"
  - name: distinct-members-are-counted
    match: members(toSet(?self))
    into: "[ values[k] | k : int(1..?slots), counts[k] > 0 ]"
channels:
  - name: slots-of-counted-values
    doc: The k-th value that occurs is in the k-th slot.
    with: Occurrence
    ties:
      - "forAll i : ?T . counts'[i] = sum k : int(1..?slots) . toInt(values[k] = i) * counts[k]"
      - "forAll k : int(1..?slots) . counts[k] > 0 <-> k <= sum i : ?T . toInt(counts'[i] > 0)"
      - >-
        forAll i : ?T, letting k be sum j : ?T, j .<= i . toInt(counts'[j] > 0) .
          counts'[i] > 0 -> values[k] = i /\ counts[k] = counts'[i]
    shares: order
  - name: runs-of-explicit
    doc: Each distinct member fills a run of slots, which starts where those before it end.
    with: Explicit
    ties:
      - "sum(counts) = |?other|"
      - "forAll k : int(1..?slots) . counts[k] > 0 <-> (sum j : int(1..k - 1) . counts[j]) < |?other|"
      - "forAll k : int(1..?slots) . counts[k] > 0 -> counts[k] = freq(?other, values[k])"
      - >-
        forAll k : int(1..?slots), (p, x) in indexed(values'), letting start be sum j : int(1..k - 1) . counts[j] .
          start < p /\ p <= start + counts[k] -> x = values[k]
    shares: order
  - name: runs-of-repeats
    doc: Each distinct member fills a run of slots, which starts where those before it end.
    with: ExplicitWithRepeats
    ties:
      - "sum(counts) = |?other|"
      - "forAll k : int(1..?slots) . counts[k] > 0 <-> (sum j : int(1..k - 1) . counts[j]) < |?other|"
      - "forAll k : int(1..?slots) . counts[k] > 0 -> counts[k] = freq(?other, values[k])"
      - >-
        forAll k : int(1..?slots), (p, x) in indexed(values'), letting start be sum j : int(1..k - 1) . counts[j] .
          start < p /\ p <= start + counts[k] -> x = values[k]
    shares: order
