version: 3
global:
  name: nvalue
  doc: The number of distinct entries.
  operands: { items: list(a) }
  sees: values
  result: "int(0..highest(|items|))"
  means: "|toSet(items)|"
  decompose:
    - when: 'highest(items) - lowest(items) <= max([4 * |items|, 200])'
      into: "sum v in possible(items) . toInt(exists x in items . x = v)"
    - doc: The instance decides whether there are fewer values or pairs.
      into: >-
        sum([ toInt(exists x in items . x = v)
            | highest(items) - lowest(items) <= max([4 * |items|, 200]), v <- possible(items) ])
          + sum([ toInt(forAll j : int(1..i - 1) . items[j] != items[i])
                | highest(items) - lowest(items) > max([4 * |items|, 200]), i : int(1..|items|) ])
  cost: "|items|"
  native:
    gecode:
      when: "|items| >= 2"
      call: gecode_nvalue(result, items)
    minizinc:
      when: "|items| >= 2"
      call: nvalue(result, items)
