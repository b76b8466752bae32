version: 2
implied:
  - name: rows-share-the-values
    doc: The rows of a matrix that uses each value once add up to the sum of the values.
    for: matrix indexed by [?R, ?C] of ?V
    when: isInt(?V)
    given-that:
      - "allDiff([ ?self[r, c] | r : ?R, c : ?C ])"
      - "forAll r : ?R . (sum c : ?C . ?self[r, c]) = ?s(r)"
    holds: "|?R| * |?C| = |?V| -> (sum r : ?R . ?s(r)) = sum v : ?V . v"
