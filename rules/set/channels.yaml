version: 3
channels:
  - name: place-by-place
    doc: Two ascending listings of one set have the same member in each place.
    for: set of ?T
    when: ascending(?self) /\ ascending(?other)
    ties:
      - "|?self| = |?other|"
      - "forAll (j, x) in numbered(?self) . exists (k, y) in numbered(?other), k = j . x = y"
