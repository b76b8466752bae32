version: 3
global:
  name: seqPrecede
  doc: >-
    The values 1, 2, 3 and so on first occur in that order: no item is more than 1 above 0 and all the items
    before it. Lower values may occur anywhere.
  serves: values-in-order
  operands: { items: list(int) }
  means: >-
    forAll i : int(1..|items|) . items[i] <= 1 \/ exists j : int(1..i - 1) . items[i] <= items[j] + 1
  decompose:
    helpers:
      top[i]:
        domain: "matrix indexed by [int(0..highest(|items|) - 1)] of int(0..max([0, highest(items)]))"
        first: "0"
        value: "max([top[i - 1], catchUndef(items[i], 0)])"
    into: "forAll i : int(1..|items|) . items[i] <= top[i - 1] + 1"
  cost: "2 * |items|"
