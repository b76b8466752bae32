version: 3
global:
  name: alldifferent_except
  doc: No entry occurs twice, but for `free`.
  serves: distinct-with-gaps
  operands: { items: list(a), free: a }
  sees: { items: values }
  means: "allDiff([ x | x <- items, x != free ])"
  simplify:
    when: 'settled(free) /\ forAll x in items . free < lowest(x) \/ free > highest(x)'
    into: allDiff(items)
  decompose:
    - doc: There are fewer values than pairs.
      when: 'settled(free) /\ highest(items) - lowest(items) <= 2 * |items|'
      into: "and([ freq(items, v) <= 1 | v <- possible(items), v != free ])"
    - into: 'and([ items[i] = free \/ items[i] != items[j] | i, j : int(1..|items|), i < j ])'
  native:
    # Savile Row 1.11 drops an item that comes down to a true Boolean, and lets another take the value 1.
    savile-row: { when: settled(free), reified: true, shifted: true }
    gecode:
      doc: Gecode keeps a counter for each value.
      when: >-
        settled(free) /\ |items| >= 3 /\ unshared(items) /\ highest(items) - lowest(items) < 10000
      call: >-
        gecode_global_cardinality_low_up_closed(items, possible(items), [ 0 | _ <- possible(items) ],
          [ 1 + toInt(v = free) * |items| | v <- possible(items) ])
    minizinc:
      when: >-
        settled(free) /\ |items| >= 3 /\ unshared(items) /\ highest(items) - lowest(items) < 10000
      call: alldifferent_except(items, {free})
