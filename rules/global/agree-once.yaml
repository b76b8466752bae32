version: 3
global:
  name: agreeOnce
  doc: >-
    No two rows are equal in more than one column, as where no two people may meet twice.
  operands: { rows: list(list(a)) }
  requires: "forAll row in rows . |row| = |rows[1]|"
  means: >-
    forAll i, j : int(1..|rows|) . i < j ->
      (sum k : int(1..|rows[i]|) . toInt(rows[i][k] = rows[j][k])) <= 1
  cost: "|rows| * |rows| * |rows[1]|"
  simplify:
    doc: A sum for each pair of rows prunes most, while there is room for them.
    when: '|rows| < 2 \/ |rows| * |rows| * |rows[1]| <= 80000 \/ |rows| <= 2 * |rows[1]|'
    into: >-
      forAll i, j : int(1..|rows|) . i < j ->
        (sum k : int(1..|rows[i]|) . toInt(rows[i][k] = rows[j][k])) <= 1
  native:
    gecode:
      doc: In any two columns, no two rows have the same pair of entries.
      when: "highest(concat(rows)) - lowest(concat(rows)) < 1000"
      into: >-
        and([ allDiff([ base * row[k] + row[l] | row <- rows ])
            | |rows| > 0, letting base be highest(concat(rows)) - lowest(concat(rows)) + 1,
              k, l : int(1..|rows[1]|), k < l ])
globals:
  - name: agree-once
    match: "forAll i, j : ?R . i < j -> (sum k : ?D . toInt(?x(i, k) = ?x(j, k))) <= 1"
    into: "agreeOnce([ [ ?x(i, k) | k : ?D ] | i : ?R ])"
