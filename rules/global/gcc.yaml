version: 3
global:
  name: gcc
  doc: Each value occurs exactly its count of times.
  operands: { items: list(a), values: list(a), counts: list(int) }
  sees: { items: values }
  requires: "|values| = |counts|"
  means: "forAll k : int(1..|values|) . freq(items, values[k]) = counts[k]"
  simplify:
    when: >-
      settled(values) /\ allDiff(values) /\ sum([ lowest(n) | n <- counts ]) > |items|
    into: "false"
  native:
    savile-row:
      when: >-
        settled(values) /\ allDiff(values) /\ |values| = |counts|
          /\ (exists x in items . true) /\ (exists v in values . true)
    gecode:
      - doc: Gecode keeps a counter for each value. Those that are not listed occur any number of times.
        when: >-
          settled(values) /\ settled(counts) /\ allDiff(values) /\ |values| >= 1 /\ lowest(counts) >= 0
            /\ |items| >= 2 /\ unshared(items) /\ highest(items) - lowest(items) < 10000
        call: >-
          and([ gecode_global_cardinality_low_up_closed(items, cat(values, others),
                  cat(counts, [ 0 | _ <- others ]), cat(counts, [ |items| | _ <- others ]))
              | letting listed be toSet(values),
                letting others be [ v | v <- possible(items), !(v in listed) ] ])
      - when: >-
          settled(values) /\ allDiff(values) /\ |values| >= 1 /\ lowest(counts) >= 0
            /\ |items| >= 2 /\ unshared(cat(items, counts)) /\ highest(items) - lowest(items) < 10000
        call: gecode_global_cardinality(items, values, counts)
    minizinc:
      when: >-
        settled(values) /\ allDiff(values) /\ |values| >= 1
          /\ |items| >= 2 /\ unshared(cat(items, counts)) /\ highest(items) - lowest(items) < 10000
      call: global_cardinality(items, values, counts)
