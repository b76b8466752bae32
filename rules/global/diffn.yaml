version: 3
global:
  name: diffn
  doc: No two rectangles overlap. Of any two, one ends along some axis before the other starts.
  operands: { xs: entries(int), ys: entries(int), widths: entries(int), heights: entries(int) }
  means: >-
    and([ xs[i] + widths[i] <= xs[j] \/ xs[j] + widths[j] <= xs[i]
            \/ ys[i] + heights[i] <= ys[j] \/ ys[j] + heights[j] <= ys[i]
        | i, j : int(1..|xs|), i < j ])
  picture: { x: xs, y: ys, width: widths, height: heights }
  simplify: { when: "|xs| < 2", into: "true" }
  cost: "|xs|"
  implies:
    - doc: A line across the plane meets rectangles that fit side by side.
      when: >-
        |ys| = |xs| /\ |widths| = |xs| /\ |heights| = |xs| /\ lowest(widths) > 0 /\ lowest(heights) > 0
      into: >-
        cumulative(ys, heights, widths, highest([ xs[i] + widths[i] | i : int(1..|xs|) ]) - lowest(xs))
          /\ cumulative(xs, widths, heights, highest([ ys[i] + heights[i] | i : int(1..|ys|) ]) - lowest(ys))
  search:
    - doc: The tallest rectangle first, as low as it goes, and then as far left.
      when: 'settled(widths) /\ settled(heights) /\ |ys| = |xs| /\ |heights| = |xs|'
      on: >-
        [ (ys[i], xs[i]) | i <- heaviestFirst(`int(1..|xs|)`, [ (j, heights[j]) | j : int(1..|xs|) ]) ]
  native:
    savile-row:
      when: >-
        |ys| = |xs| /\ |widths| = |xs| /\ |heights| = |xs|
          /\ (forAll w in widths . w > 0) /\ (forAll h in heights . h > 0)
    gecode:
      when: >-
        |ys| = |xs| /\ |widths| = |xs| /\ |heights| = |xs| /\ lowest(widths) > 0 /\ lowest(heights) > 0
          /\ highest(cat(xs, ys)) + highest(cat(widths, heights)) < 2 ** 30
      call: gecode_nooverlap(xs, widths, ys, heights)
    minizinc:
      when: >-
        |ys| = |xs| /\ |widths| = |xs| /\ |heights| = |xs| /\ lowest(widths) > 0 /\ lowest(heights) > 0
      call: diffn(xs, ys, widths, heights)
