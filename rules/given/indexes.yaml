version: 3
# Indexes, for the loops that search the parameters. ?r has a tuple for each key and each value that goes with it.
rules:
  - name: row-by-key
    doc: The values are listed key by key, and each key has the places where its row starts and ends.
    match: rowWithin(?r, ?x, ?keys)
    derived:
      owners: "toSequence([ x | (x, _) <- ?r ])"
      entries: { domain: int(0..), value: "|?r|" }
      first:
        domain: matrix indexed by [int(?keys)] of int(1..entries + 1)
        value: "[ catchUndef(min(preImage(owners, x)), 1) | x : int(?keys) ; int(?keys) ]"
      last:
        domain: matrix indexed by [int(?keys)] of int(0..entries)
        value: "[ catchUndef(max(preImage(owners, x)), 0) | x : int(?keys) ; int(?keys) ]"
      index:
        domain: matrix indexed by [int(1..entries)] of int
        value: "[ y | (_, y) <- ?r ]"
    into: "[ index[k] | k : int(first[?x]..last[?x]) ]"

  - name: row-by-remainder
    doc: >-
      Keys may lie far apart, so those with one remainder share a row. The number of rows has no
      factor 2, 3 or 5, so that round numbers spread out.
    match: rowOf(?r, ?x)
    derived:
      entries: { domain: int(0..), value: "|?r|" }
      rows: { domain: int(1..), value: "entries / 30 * 30 + 31" }
      listing: "toSet([ (x % rows, x, y) | (x, y) <- ?r ])"
      owners: "toSequence([ h | (h, _, _) <- listing ])"
      first:
        domain: matrix indexed by [int(0..rows - 1)] of int(1..entries + 1)
        value: "[ catchUndef(min(preImage(owners, h)), 1) | h : int(0..rows - 1) ; int(0..rows - 1) ]"
      last:
        domain: matrix indexed by [int(0..rows - 1)] of int(0..entries)
        value: "[ catchUndef(max(preImage(owners, h)), 0) | h : int(0..rows - 1) ; int(0..rows - 1) ]"
      key:
        domain: matrix indexed by [int(1..entries)] of int
        value: "[ x | (_, x, _) <- listing ]"
      index:
        domain: matrix indexed by [int(1..entries)] of int
        value: "[ y | (_, _, y) <- listing ]"
    into: "[ index[k] | k : int(first[?x % rows]..last[?x % rows]), key[k] = ?x ]"

  - name: row-by-two-keys
    doc: The same, with the two keys mixed into one number.
    match: rowOf(?r, ?x, ?y)
    derived:
      entries: { domain: int(0..), value: "|?r|" }
      rows: { domain: int(1..), value: "entries / 30 * 30 + 31" }
      listing: "toSet([ ((211 * x + y) % rows, x, y, z) | (x, y, z) <- ?r ])"
      owners: "toSequence([ h | (h, _, _, _) <- listing ])"
      first:
        domain: matrix indexed by [int(0..rows - 1)] of int(1..entries + 1)
        value: "[ catchUndef(min(preImage(owners, h)), 1) | h : int(0..rows - 1) ; int(0..rows - 1) ]"
      last:
        domain: matrix indexed by [int(0..rows - 1)] of int(0..entries)
        value: "[ catchUndef(max(preImage(owners, h)), 0) | h : int(0..rows - 1) ; int(0..rows - 1) ]"
      key1:
        domain: matrix indexed by [int(1..entries)] of int
        value: "[ x | (_, x, _, _) <- listing ]"
      key2:
        domain: matrix indexed by [int(1..entries)] of int
        value: "[ y | (_, _, y, _) <- listing ]"
      index:
        domain: matrix indexed by [int(1..entries)] of int
        value: "[ z | (_, _, _, z) <- listing ]"
    into: >-
      [ index[k] | letting h be (211 * ?x + ?y) % rows, k : int(first[h]..last[h]),
        key1[k] = ?x, key2[k] = ?y ]
