version: 3
global:
  name: binPacking
  doc: Each item's bin is an index of `loads`, and each load is the sum of the weights of the items in that bin.
  operands: { bins: list(b), weights: list(int), loads: "matrix(b, int)" }
  sees: positions
  requires: '|weights| = |bins| /\ forAll b in bins . b in int(1..|loads|)'
  means: >-
    forAll b : int(1..|loads|) . loads[b] = sum i : int(1..|bins|) . toInt(bins[i] = b) * weights[i]
  decompose:
    doc: The total follows from the rest, but a solver would find that only by search.
    into: >-
      (forAll b : int(1..|loads|) . loads[b] = sum i : int(1..|bins|) . toInt(bins[i] = b) * weights[i])
        /\ sum(loads) = sum(weights)
  cost: "|loads|"
  native:
    gecode:
      when: >-
        settled(weights) /\ lowest(weights) >= 0 /\ sum(weights) < 500000000
          /\ |bins| >= 1 /\ |loads| >= 1 /\ unshared(cat(bins, loads))
      call: gecode_bin_packing_load(loads, bins, weights, 1)
    minizinc:
      when: >-
        settled(weights) /\ lowest(weights) >= 0 /\ sum(weights) < 500000000
          /\ |bins| >= 1 /\ |loads| >= 1 /\ unshared(cat(bins, loads))
      call: bin_packing_load(loads, bins, weights)
