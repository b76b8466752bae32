version: 3
global:
  name: table
  doc: The entries are those of some row.
  operands: { items: list(a), rows: list(list(a)) }
  means: "exists row in rows . row = items"
  simplify:
    - doc: A row of another length matches nothing.
      when: "exists row in rows . |row| != |items|"
      into: "table(items, [ row | row <- rows, |row| = |items| ])"
    - when: '|items| = 1 /\ settled(rows)'
      into: "items[1] in [ row[1] | row <- rows, |row| = 1 ]"
  decompose:
    - doc: Without the values of each column, a solver would try a wide variable's values one by one.
      when: >-
        settled(rows) /\ (forAll row in rows . |row| = |items|) /\ unshared(items)
          /\ highest(items) - lowest(items) > 1000
      into: >-
        (forAll k : int(1..|items|) . items[k] in [ row[k] | row <- rows ])
          /\ exists row in rows . forAll k : int(1..|items|) . items[k] = row[k]
    - into: 'exists row in rows . |row| = |items| /\ forAll k : int(1..|items|) . items[k] = row[k]'
  native:
    savile-row:
      when: 'settled(rows) /\ (exists x in items . true) /\ forAll row in rows . |row| = |items|'
      reified: true
    gecode:
      when: 'settled(rows) /\ |rows| >= 2 /\ |items| >= 2 /\ unshared(items)'
      call: gecode_table_int(items, flatten(rows))
    chuffed:
      doc: Chuffed makes a literal for every value between a variable's bounds.
      when: >-
        settled(rows) /\ |rows| >= 2 /\ |items| >= 2 /\ unshared(items)
          /\ lowest(items) > -500000000 /\ highest(items) < 500000000
          /\ forAll x in items . highest(x) - lowest(x) <= 10000
      call: chuffed_table_int(items, flatten(rows))
    highs:
      doc: One row is chosen, and each entry is its weighted sum. That is the table's convex hull.
      when: >-
        settled(rows) /\ allDiff(rows) /\ (forAll row in rows . |row| = |items|)
          /\ lowest(flatten(rows)) > -1000 /\ highest(flatten(rows)) < 1000
      helpers:
        chosen: { domain: "matrix indexed by [int(1..|rows|)] of bool" }
      into: >-
        sum([ toInt(c) | c <- chosen ]) = 1
          /\ forAll k : int(1..|items|) . items[k] = sum r : int(1..|rows|) . rows[r, k] * toInt(chosen[r])
    minizinc:
      when: 'settled(rows) /\ |rows| >= 2 /\ |items| >= 2 /\ unshared(items)'
      call: table(items, rows)
