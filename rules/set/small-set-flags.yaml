version: 3
representation: SmallSetFlags
since: 3
doc: >-
  A flag for each set of up to three elements says whether it is a member. A value above every element
  stands in for those that a smaller set lacks.
for: set of set (minSize ?least, maxSize ?most) of ?T
when: provably(?most <= 3) /\ !provably(?least = ?most) /\ isInt(?T) /\ finite(?T)
givens: false
parts:
  flags: matrix indexed by [int(?T, above(?T)), int(?T, above(?T)), int(?T, above(?T))] of bool
members: >-
  [ asSet([ x | x <- [i, j, k], x in ?T ])
  | i, j, k : int(?T, above(?T)), i < j \/ j = above(?T), j < k \/ k = above(?T),
    (sum x in [i, j, k] . toInt(x in ?T)) in int(?least..?most), flags[i, j, k] ]
ascending: true
encode:
  flags: >-
    [ [ [ exists s in ?value . [ catchUndef(sorted(s)[p], above(?T)) | p : int(1..3) ] = [i, j, k]
        | k : int(?T, above(?T)) ] | j : int(?T, above(?T)) ] | i : int(?T, above(?T)) ]
structure:
  in-order: >-
    forAll i, j, k : int(?T, above(?T)) .
      flags[i, j, k] -> (i < j \/ j = above(?T)) /\ (j < k \/ k = above(?T))
        /\ (sum x in [i, j, k] . toInt(x in ?T)) in int(?least..?most)
search:
  - on: "[ !flags[i, j, k] | i, j, k : int(?T, above(?T)) ]" # the least member first, as in a sorted list
channels:
  - name: flags-fill-the-slots
    doc: The k-th flag that is set also says what the k-th slot holds, so a search on flags fills the slots.
    when: ascending(?other)
    ties:
      - >-
        forAll i, j, k : int(?T, above(?T)), i < j \/ j = above(?T), j < k \/ k = above(?T) .
          (sum s in ?other . toInt(s = asSet([ x | x <- [i, j, k], x in ?T ]))) = toInt(flags[i, j, k])
      - "|?other| = |?self|"
      - "forAll (k, s) in numbered(?self) . exists (p, t) in numbered(?other), p = k . s = t"
