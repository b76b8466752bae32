version: 3
representation: Cycle
since: 2
doc: >-
  An ordering of all of ?T also gives each entry its successor, and the last entry the first. What
  depends on neighbours then needs one lookup for each entry.
for: sequence (minSize ?lo, maxSize ?hi, injective) of ?T
when: interval(?T) /\ (has(?self, surjective) \/ provably(?lo >= |?T|))
parts:
  values: matrix indexed by [int(1..|?T|)] of ?T
derived:
  next: matrix indexed by [?T] of ?T
members: "[ (k, values[k]) | k : int(1..|?T|) ]"
ascending: true
order: values
renamable: true
encode:
  values: "[ x | (_, x) <- ?value ]"
structure:
  length: ?lo <= |?T| /\ |?T| <= ?hi
  distinct: allDiff(values)
  successors: "forAll k : int(1..|?T|) . next[values[k]] = values[k % |?T| + 1]"
  one-circuit: "|?T| >= 2 -> circuit(next)"
search:
  - cheapest: next
rules:
  - { name: length-is-known, match: "|?self|", into: "|?T|" }
  - { name: entry-at-position, match: "?self(?k)", into: "values[?k]" }
  - name: sum-by-successors
    doc: The steps are the legs of the circuit, but for the one that closes it.
    match: "sum (a, b) in steps(?self) . ?f(a, b)"
    into: >-
      (sum a : ?T . catchUndef(?f(a, next[a]), 0))
        - sum([ catchUndef(?f(values[|?T|], values[1]), 0) | |?T| >= 1 ])
    defined: "forAll a : ?T . a != values[|?T|] -> isDefined(?f(a, next[a]))"
  - name: all-by-successors
    match: "forAll (a, b) in steps(?self) . ?p(a, b)"
    into: "forAll a : ?T . a != values[|?T|] -> ?p(a, next[a])"
  - name: times-in-turn
    doc: The successors price a leg by its times, and the global constraint orders the entries by them.
    match: "forAll (a, b) in steps(?self) . ?t(a) + ?gap(a, b) <= ?t(b)"
    when: 'static(?gap) /\ !static(?t)'
    into: >-
      (forAll a : ?T . a != values[|?T|] -> ?t(a) + ?gap(a, next[a]) <= ?t(next[a]))
        /\ inTurn([ x - min(?T) + 1 | x <- values ], [ catchUndef(?t(a), 0) | a : ?T ],
                  [ [ catchUndef(?gap(a, b), 0) | b : ?T ] | a : ?T ])
