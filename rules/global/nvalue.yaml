version: 3
global:
  name: nvalue
  doc: The number of distinct entries.
  operands: { items: list(a) }
  sees: values
  result: "int(0..highest(|items|))"
  means: "|toSet(items)|"
  decompose:
    - doc: There are fewer values than pairs.
      when: 'highest(items) - lowest(items) <= 4 * |items| \/ highest(items) - lowest(items) <= 200'
      into: "sum v in possible(items) . toInt(exists x in items . x = v)"
    - into: "sum i : int(1..|items|) . toInt(forAll j : int(1..i - 1) . items[j] != items[i])"
  cost: "|items|"
  native:
    gecode:
      when: "|items| >= 2"
      call: gecode_nvalue(result, items)
    minizinc:
      when: "|items| >= 2"
      call: nvalue(result, items)
