version: 3
channels:
  - name: pair-by-pair
    doc: A partition is fixed by which elements are in it, and which two share a part.
    for: partition from ?T
    when: indexable(?T)
    ties: "forAll i, j : ?T, i .<= j . together({i, j}, ?self) <-> together({i, j}, ?other)"
