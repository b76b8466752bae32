version: 3
global:
  name: valuePrecede
  doc: >-
    The values are distinct, and first occur in their order: before any item that has one of them, some
    item has the one before. Other values may occur anywhere.
  operands: { items: list(a), values: list(a) }
  sees: positions
  requires: allDiff(values)
  means: >-
    forAll k : int(2..|values|) . forAll i : int(1..|items|) .
      items[i] = values[k] -> exists j : int(1..i - 1) . items[j] = values[k - 1]
  simplify: { when: '|values| < 2 \/ |items| = 0', into: "true" }
  decompose:
    helpers:
      seen[i, k]:
        domain: "matrix indexed by [int(0..highest(|items|) - 1), int(1..highest(|values|) - 1)] of bool"
        first: "false"
        value: 'seen[i - 1, k] \/ items[i] = values[k]'
    into: >-
      forAll k : int(2..|values|) . forAll i : int(1..|items|) . items[i] = values[k] -> seen[i - 1, k - 1]
  cost: "|values|"
  native:
    gecode:
      when: 'settled(values) /\ unshared(items)'
      call: "forAll k : int(2..|values|) . gecode_precede(items, values[k - 1], values[k])"
    chuffed:
      doc: Chuffed keeps only the bounds of a variable with more than 1,000 values.
      when: 'settled(values) /\ unshared(items) /\ highest(items) - lowest(items) < 1000'
      call: "forAll k : int(2..|values|) . chuffed_value_precede(values[k - 1], values[k], items)"
    highs:
      when: settled(values)
      into: >-
        forAll k : int(2..|values|) . forAll i : int(1..|items|) .
          toInt(items[i] = values[k]) <= sum j : int(1..i - 1) . toInt(items[j] = values[k - 1])
    minizinc:
      when: 'settled(values) /\ unshared(items)'
      call: value_precede_chain(values, items)
