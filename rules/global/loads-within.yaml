version: 3
global:
  name: loadsWithin
  doc: >-
    Each item is in a bin. Where a limit is `active`, the items in the bin that it is `on` weigh no more than it.
  operands: { bins: list(a), weights: list(int), on: list(a), limits: list(int), active: list(bool) }
  requires: '|weights| = |bins| /\ |limits| = |on| /\ |active| = |on|'
  means: >-
    forAll b : int(1..|on|) . active[b] ->
      (sum i : int(1..|bins|) . toInt(bins[i] = on[b]) * weights[i]) <= limits[b]
  cost: "2 * |bins| * |on|"
  simplify:
    doc: Every solver does well with the sums, while there is room for them.
    when: "|bins| * |on| <= 2500"
    into: >-
      forAll b : int(1..|on|) . active[b] ->
        (sum i : int(1..|bins|) . toInt(bins[i] = on[b]) * weights[i]) <= limits[b]
  native:
    gecode:
      when: >-
        settled(weights) /\ lowest(weights) >= 0 /\ sum(weights) <= 1000000
          /\ highest(cat(bins, on)) - lowest(cat(bins, on)) < 2 * |on|
      helpers:
        load:
          domain: >-
            matrix indexed by [int(1..highest(cat(bins, on)) - lowest(cat(bins, on)) + 1)]
              of int(0..sum(weights))
      into: >-
        and([ binPacking([ bin - shift | bin <- bins ], weights, load)
                /\ forAll b : int(1..|on|) . active[b] -> load[on[b] - shift] <= limits[b]
            | letting shift be lowest(cat(bins, on)) - 1 ])
globals:
  - name: loads-under-conditions
    match: "forAll b : ?D . ?active(b) -> (sum i in ?list . toInt(?x(i) = ?y(b)) * ?w(i)) <= ?c(b)"
    when: 'static(?w) /\ !static(?x) /\ !static(?active)'
    into: >-
      loadsWithin([ ?x(i) | i <- ?list ], [ ?w(i) | i <- ?list ],
                  [ ?y(b) | b : ?D ], [ ?c(b) | b : ?D ], [ ?active(b) | b : ?D ])
