version: 3
global:
  name: routes
  doc: >-
    The indices are stops, which lie on `count` routes from a depot. Each entry is the next stop of its
    route. One that is no index, such as 0, leads back to the depot.
  operands: { next: "matrix(a, a)", count: int }
  sees: positions
  requires: >-
    count = (sum j in next . toInt(!(j in int(1..|next|))))
      /\ alldifferent_except([ j * toInt(j in int(1..|next|)) | j <- next ], 0)
  helpers:
    # Where 2 ** k steps lead from each stop, or 0 past the depot.
    ahead[k, i]:
      domain: >-
        matrix indexed by [int(0..sum([ 1 | k : int(0..29), 2 ** k < highest(|next|) ])), int(1..highest(|next|))]
          of int(min([0, lowest(next)])..max([0, highest(next)]))
      first: "catchUndef(next[i], 0)"
      value: "catchUndef(ahead[k - 1, ahead[k - 1, i]], 0)"
  means: >-
    forAll i : int(1..|next|) .
      !(ahead[sum([ 1 | k : int(0..29), 2 ** k < highest(|next|) ]), i] in int(1..|next|))
  cost: "|next|"
  native:
    gecode:
      doc: Neither solver has a propagator. Each stop counts those that are left of its route.
      helpers:
        left: { domain: "matrix indexed by [int(1..|next|)] of int(1..|next|)" }
      into: >-
        and([ left[i] = 1 + after[1 + next[i] * toInt(next[i] in int(1..|next|))]
            | letting after be cat([0], left), i : int(1..|next|) ])
    chuffed: gecode
    highs:
      doc: The same counts, tied as in the inequalities that Desrochers and Laporte gave for routes.
      helpers:
        left: { domain: "matrix indexed by [int(1..|next|)] of int(1..|next|)" }
      into: >-
        and([ next[i] != i
                /\ left[i] <= 1 + (n - 1) * (sum j : int(1..n) . toInt(next[i] = j))
                /\ and([ left[j] - left[i] + n * toInt(next[i] = j) + (n - 2) * toInt(next[j] = i) <= n - 1
                       | j : int(1..n), j != i ])
            | letting n be |next|, i : int(1..n) ])
