version: 3
global:
  name: circuit
  doc: >-
    Each entry is the index of the next, and they lead round all the indices. None leads to itself, so
    one entry is no circuit.
  operands: { next: "matrix(a, a)" }
  sees: positions
  requires: 'forAll i : int(1..|next|) . next[i] in int(1..|next|) /\ next[i] != i'
  helpers:
    stop[k]:
      domain: "matrix indexed by [int(1..highest(|next|))] of int(min([1, lowest(next)])..max([1, highest(next)]))"
      first: "1"
      value: "catchUndef(next[stop[k - 1]], 1)"
  means: 'allDiff(next) /\ forAll k : int(2..|next|) . stop[k] != 1'
  simplify: { when: "|next| <= 3", into: allDiff(next) }
  native:
    savile-row: true
    gecode: { call: "gecode_circuit(1, next)" }
    chuffed: { call: "chuffed_circuit(next, 1)" }
    highs:
      doc: >-
        Each stop's place on the way from the first is one more than the last's. These are the
        inequalities of Miller, Tucker and Zemlin, as Desrochers and Laporte strengthened them.
      helpers:
        place: { domain: "matrix indexed by [int(2..|next|)] of int(2..|next|)" }
      into: >-
        allDiff(next)
          /\ and([ place[i] - place[j] + (n - 1) * toInt(next[i] = j) + (n - 3) * toInt(next[j] = i) <= n - 2
                 | letting n be |next|, i, j : int(2..n), i != j ])
    minizinc: { call: circuit(next) }
