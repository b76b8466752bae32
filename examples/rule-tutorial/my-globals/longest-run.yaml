version: 3
global:
  name: longestRun
  doc: The value is never repeated more than `most` times in a row.
  operands: { items: list(a), value: a, most: int }
  requires: most >= 0
  means: >-
    forAll i : int(1..|items|) . i + most > |items| \/ exists j : int(i..i + most) . items[j] != value
  decompose:
    helpers:
      run[i]:
        domain: matrix indexed by [int(0..highest(|items|))] of int(0..highest(|items|))
        first: "0"
        value: (run[i - 1] + 1) * toInt(items[i] = value)
    into: "forAll i : int(1..|items|) . run[i] <= most"
  native:
    gecode:
      when: 'settled(value) /\ settled(most)'
      call: >-
        forAll i : int(1..|items| - most) .
          gecode_at_most_int(most, [ items[j] | j : int(i..i + most) ], value)
