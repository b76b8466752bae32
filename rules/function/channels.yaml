version: 3
channels:
  - name: argument-by-argument
    for: function ?A --> ?B
    when: indexable(?A) /\ !has(?self, total) /\ !has(?other, total)
    ties:
      - "forAll i : ?A . i in defined(?self) <-> i in defined(?other)"
      - "forAll pair in ?self . pair in ?other"
