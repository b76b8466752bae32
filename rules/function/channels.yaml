version: 3
channels:
  - name: argument-by-argument
    for: function ?A --> ?B
    when: indexable(?A) /\ !has(?self, total) /\ !has(?other, total)
    ties:
      - "forAll i : ?A . i in defined(?self) <-> i in defined(?other)"
      - "forAll pair in ?self . pair in ?other"
  - name: place-by-place
    doc: Where the arguments index no matrix, two ascending listings still have the same pair in each place.
    for: function ?A --> ?B
    when: "!indexable(?A) /\\ ascending(?self) /\\ ascending(?other)"
    ties:
      - "|?self| = |?other|"
      - "forAll (j, p) in numbered(?self) . exists (k, q) in numbered(?other), k = j . p = q"
