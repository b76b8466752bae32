version: 3
rules:
  - name: nearest
    doc: >-
      A key's values, in ascending order, are its levels. The least value is the first level, and a step more
      for each level up to which no candidate holds. That sum is linear, and its relaxation is tight.
    match: leastWhere(?r, ?x, ?keys, ?items, ?holds)
    derived:
      triples: "toSet([ (x, v, i) | ((x, i), v) <- ?r, i in ?items ])"
      listing: "toSequence([ (x, v) | (x, v, _) <- triples ])"
      pairs: range(listing)
      rows: "asFunction([ (x, toSequence([ v | (y, v) <- pairs, y = x ])) | x <- ?keys ])"
      entries: { domain: int(0..), value: "|triples|" }
      depth: { domain: int(0..), value: "max([0, catchUndef(max([ |row| - 1 | (_, row) <- rows ]), 0)])" }
      steps:
        domain: matrix indexed by [int(?keys)] of int(0..depth)
        value: "[ max([0, |rows(x)| - 1]) | x : int(?keys) ; int(?keys) ]"
      level:
        domain: matrix indexed by [int(?keys), int(0..depth)] of int
        value: "[ [ catchUndef(rows(x)(k + 1), 0) | k : int(0..depth) ; int(0..depth) ] | x : int(?keys) ; int(?keys) ]"
      start:
        domain: matrix indexed by [int(?keys), int(0..depth)] of int(1..entries + 1)
        value: >-
          [ [ catchUndef(min(preImage(listing, (x, level[x, k]))), 1) | k : int(0..depth) ; int(0..depth) ]
          | x : int(?keys) ; int(?keys) ]
      candidate:
        domain: matrix indexed by [int(1..entries)] of int(?items)
        value: "[ i | (_, _, i) <- triples ]"
    helpers:
      reaches[k]:
        domain: matrix indexed by [int(0..catchUndef(steps[?x], 0))] of bool
        first: "true"
        value: 'reaches[k - 1] /\ forAll j : int(start[?x, k - 1]..start[?x, k] - 1) . !?holds[candidate[j]]'
    into: >-
      level[?x, 0]
        + sum k : int(1..|?items|), k <= steps[?x] . (level[?x, k] - level[?x, k - 1]) * toInt(reaches[k])
