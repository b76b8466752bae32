version: 3
# The order in which to search flags that the objective adds up. ?flags numbers them, and each of the
# lists pairs a flag's number with an amount. A flag may be on a list any number of times.
rules:
  - name: dearest-left-out-first
    doc: >-
      Flags that cost something and cover rows are left out until a row needs them, the dearest for what it
      supplies first. Of equals, the one in the fewest rows goes first.
    match: members(byCost(?flags, ?costs, ?supplies))
    derived:
      ranked: >-
        toSet([ (-(1000 * cost * |amounts| / max([1, sum(amounts)])), |amounts|, f)
              | f <- ?flags,
                letting cost be sum([ c | (g, c) <- ?costs, g = f ]),
                letting amounts be [ w | (g, w) <- ?supplies, g = f ] ])
      order:
        domain: matrix indexed by [int(1..|?flags|)] of int(?flags)
        value: "[ f | (_, _, f) <- ranked ]"
    into: "[ order[k] | k : int(1..|?flags|) ]"

  - name: best-yield-taken-first
    doc: >-
      Flags that gain something and use up limits are taken while they fit, starting with the one that uses the
      least share of the limits for its gain.
    match: members(byYield(?flags, ?gains, ?uses))
    derived:
      ranked: >-
        toSet([ (toInt(gain <= 0), 1000 * share / max([1, gain]), -gain, f)
              | f <- ?flags,
                letting gain be sum([ c | (g, c) <- ?gains, g = f ]),
                letting share be sum([ w * 1000000000 / max([1, most]) | (g, w, most) <- ?uses, g = f ]) ])
      order:
        domain: matrix indexed by [int(1..|?flags|)] of int(?flags)
        value: "[ f | (_, _, _, f) <- ranked ]"
    into: "[ order[k] | k : int(1..|?flags|) ]"

  - name: cheapest-chosen-first
    doc: >-
      Each of ?choices takes one flag. The choices that must use the most are made first, and each tries its
      cheapest flag first. Cheap flags may use more than there is room for, so use has a price: the least at
      which the cheapest flags leave a twentieth of the room free.
    match: members(byPrice(?flags, ?costs, ?choices, ?uses, ?room))
    derived:
      spent: "1 + sum([ |c| | (_, c) <- ?costs ])"
      used: "sum([ |w| | (_, w) <- ?uses ])"
      # The price counts in 1,024ths of the average cost of a unit of use.
      amounts: >-
        asFunction([ (f, (1024 * (used + 1) * sum([ c | (g, c) <- ?costs, g = f ]), sum([ w | (g, w) <- ?uses, g = f ])))
                   | f <- ?flags ])
      rows: "toSequence([ toSet([ f | f <- row, f in ?flags ]) | row <- ?choices ])"
      options: "toSequence([ toSet([ amounts(f) | f <- row ]) | (_, row) <- rows, |row| > 0 ])"
      rough: >-
        catchUndef(min([ p | used > 0, k : int(4..13), letting p be 2 ** k,
          20 * sum([ min([ (c + p * spent * w, w) | (c, w) <- row ])[2] | (_, row) <- options ]) <= 19 * ?room ]), 16384)
      price: >-
        catchUndef(min([ p | used > 0, k : int(17..31), letting p be rough * k / 32,
          20 * sum([ min([ (c + p * spent * w, w) | (c, w) <- row ])[2] | (_, row) <- options ]) <= 19 * ?room ]), rough)
      turns: >-
        [ (f, (-least, r)) | (r, row) <- rows, |row| > 0,
          letting least be min([ amounts(f)[2] | f <- row ]), f <- row ]
      ranked: >-
        toSet([ (toInt(|own| = 0), catchUndef(min(own), (0, 0)), (c + price * spent * w) / max([1, |own|]), f)
              | (f, (c, w)) <- amounts, letting own be [ turn | (g, turn) <- turns, g = f ] ])
      order:
        domain: matrix indexed by [int(1..|?flags|)] of int(?flags)
        value: "[ f | (_, _, _, f) <- ranked ]"
    into: "[ order[k] | k : int(1..|?flags|) ]"

  - name: nearest-opened-first
    doc: >-
      Each of ?columns has one site's distance from all that is to be served, and ?costs has what each costs to open.
      They are picked in turn, each the one that brings the total down furthest. If there are to be ?most of them,
      picking stops there, and those are listed in ascending order, as a set lists them.
    match: members(byNearness(?flags, ?columns, ?costs, ?most))
    derived:
      sites: "toSequence([ f | f <- ?flags ])"
      columns: "toSequence([ [ d | d <- column ] | column <- ?columns ])"
      width: "catchUndef(min([ |column| | (_, column) <- columns ]), 0)"
      count: "min([|sites|, |columns|])"
      far: "catchUndef(max([ max(column) | (_, column) <- columns ]), 0)"
      picking: # The places of the sites so far, and each distance to the nearest of them.
        from: "([ k | k : int(1..0) ], [ far | c : int(1..width) ])"
        # A million steps take about a second.
        times: "min([count, ?most + count * toInt(?most = 0), 1000000 / max([1, count * width])])"
        value: >-
          [ (concat([picked, [best]]), [ min([near[c], columns(best)[c]]) | c : int(1..width) ])
          | letting picked be picking[1], letting near be picking[2],
            letting best be min([
              (catchUndef(?costs[k], 0) + sum([ column[c] - near[c] | c : int(1..width), column[c] < near[c] ]), k)
              | k : int(1..count), !(k in toSet(picked)), letting column be columns(k) ])[2] ][1]
      turns: "toSequence(concat([picking[1], [ k | (k, _) <- sites, !(k in toSet(picking[1])) ]]))"
      order:
        domain: matrix indexed by [int(1..|?flags|)] of int(?flags)
        value: "[ f | (_, f) <- toSet([ (max([turn, ?most]), sites(k)) | (turn, k) <- turns ]) ]"
    into: "[ order[k] | k : int(1..|?flags|) ]"
