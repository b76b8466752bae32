version: 3
global:
  name: subcircuit
  doc: >-
    An index whose entry is that index is left out. The others, if there are any, lead round one circuit.
  operands: { next: "matrix(a, a)" }
  sees: positions
  requires: "forAll j in next . j in int(1..|next|)"
  helpers:
    start:
      domain: "int(1..highest(|next|) + 1)"
      value: "1 + sum i : int(1..|next|) . toInt(forAll j : int(1..i) . next[j] = j)"
    stop[k]:
      domain: >-
        matrix indexed by [int(1..highest(|next|))]
          of int(min([1, lowest(next)])..max([highest(|next|) + 1, highest(next)]))
      first: start
      value: "catchUndef(next[stop[k - 1]], 1)"
  means: >-
    allDiff(next) /\ forAll k : int(2..|next|) .
      k <= (sum i : int(1..|next|) . toInt(next[i] != i)) -> stop[k] != start
  simplify: { when: "|next| <= 3", into: allDiff(next) }
  cost: "|next|"
  native:
    gecode:
      doc: >-
        Gecode has only whole circuits. One goes from the first stop round the others, and then through
        those that are left out, in ascending order.
      helpers:
        start:
          domain: "int(1..|next| + 1)"
          value: "min(cat([ |next| + 1 ], [ i + (|next| + 1 - i) * toInt(next[i] = i) | i : int(1..|next|) ]))"
        skipped[k]:
          domain: "matrix indexed by [int(0..|next|)] of int(1..|next| + 1)"
          first: "|next| + 1"
          value: "[ skipped[k - 1], |next| + 1 - k ][1 + toInt(next[|next| + 1 - k] = |next| + 1 - k)]"
      into: >-
        allDiff(next) /\ and([
          circuit(cat(
            [ [ next[i], skipped[n], skipped[n - i] ][1 + toInt(next[i] = start /\ i != start) + 2 * toInt(next[i] = i)]
              | i : int(1..n) ],
            [ [ start, 1 ][1 + toInt(start > n)] ]))
          | letting n be |next|, n > 0 ])
    chuffed: { call: "chuffed_subcircuit(next, 1)" }
    highs:
      doc: The least stop has place 1, each later one a greater place, and one that is left out has none.
      helpers:
        isFirst[i]:
          domain: "matrix indexed by [int(1..|next|)] of bool"
          value: 'next[i] != i /\ forAll j : int(1..i - 1) . next[j] = j'
        place: { domain: "matrix indexed by [int(1..|next|)] of int(0..|next|)" }
      into: >-
        allDiff(next) /\ and([
          place[j] >= toInt(next[j] != j) /\ place[j] <= n * toInt(next[j] != j)
            /\ place[j] <= (sum i : int(1..n) . toInt(next[i] != i))
            /\ and([ place[i] + 1 <= place[j] + (n + 1) * (1 - toInt(next[i] = j) + toInt(isFirst[j]))
                   | i : int(1..n), i != j ])
          | letting n be |next|, j : int(1..n) ])
    minizinc: { call: subcircuit(next) }
