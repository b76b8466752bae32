version: 3
implied:
  - name: loads
    doc: Each result has a load, and the loads add up to the total weight.
    for: function (total) ?A --> ?B
    when: isInt(?B)
    given-that: "forAll b : ?B . (sum a in preImage(?self, b) . ?w(a)) <= ?c(b)"
    restates: true
    derived:
      load: "matrix indexed by [?B] of int((sum a : ?A . min([0, ?w(a)]))..(sum a : ?A . max([0, ?w(a)])))"
    holds:
      - "forAll b : ?B . load[b] = sum a in preImage(?self, b) . ?w(a)"
      - "forAll b : ?B . load[b] <= ?c(b)"
      - "sum(load) = sum a : ?A . ?w(a)"
    replaces: true
  - name: rows-share-the-values
    doc: The rows of a table that uses each value once add up to the sum of the values.
    for: function (total, injective) (?R, ?C) --> ?V
    when: isInt(?V)
    given-that: "forAll r : ?R . (sum c : ?C . ?self((r, c))) = ?s(r)"
    holds: "|?R| * |?C| = |?V| -> (sum r : ?R . ?s(r)) = sum v : ?V . v"
  - name: enough-results
    doc: The results in use together bear every weight.
    for: function (total) ?A --> ?B
    when: isInt(?B) /\ static(?c)
    given-that: "forAll b : ?B . (sum a in preImage(?self, b) . ?w(a)) <= ?c"
    holds: "(sum a : ?A . ?w(a)) <= |range(?self)| * ?c"
