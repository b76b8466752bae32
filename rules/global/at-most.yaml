version: 3
global:
  name: atmost
  doc: Each value occurs at most its count of times.
  operands: { items: list(a), counts: list(int), values: list(a) }
  sees: { items: values }
  requires: "|values| = |counts|"
  means: "forAll k : int(1..|values|) . freq(items, values[k]) <= counts[k]"
  native:
    savile-row:
      when: >-
        settled(values) /\ settled(counts) /\ allDiff(values) /\ |values| = |counts|
          /\ (exists x in items . true) /\ (exists v in values . true)
    gecode:
      - when: >-
          settled(values) /\ settled(counts) /\ |items| >= 2
            /\ lowest(counts) >= 0 /\ highest(counts) <= |items|
        call: "forAll k : int(1..|values|) . gecode_at_most_int(counts[k], items, values[k])"
      - when: "|items| >= 2"
        helpers:
          found: { domain: "matrix indexed by [int(1..|values|)] of int(0..|items|)" }
        call: >-
          forAll k : int(1..|values|) . gecode_count(items, values[k], found[k]) /\ found[k] <= counts[k]
    minizinc:
      when: '|items| >= 2 /\ lowest(counts) >= 0 /\ highest(counts) <= |items|'
      call: "forAll k : int(1..|values|) . count_geq(items, values[k], counts[k])"
