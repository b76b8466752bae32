version: 3
representation: AsSet
doc: The function is a set of argument-result pairs, which suits sparse or deeply nested arguments.
for: function (minSize ?lo, maxSize ?hi) ?A --> ?B
when: "!(indexable(?A) /\\ has(?self, total))"
parts:
  pairs: set (minSize ?lo, maxSize ?hi) of (?A, ?B)
except:
  pairs: [Occurrence] # that is BoolMatrix
members: "[ pair | pair <- pairs ]"
ascending: true
order: pairs
renamable: true
encode:
  pairs: toSet(?value)
structure:
  one-result-each: "allDiff([ x | (x, _) <- pairs ])"
rules:
  - { name: size-of-pairs, match: "|?self|", into: "|pairs|" }
  - { name: ranks-of-pairs, match: numbered(?self), into: numbered(pairs) }
channels:
  - name: arguments-fill-the-slots
    doc: The k-th argument that has a result is in the k-th slot, so a search on the other fills the slots.
    when: indexable(?A) /\ ascending(?self) /\ ascending(?other)
    ties:
      - "forAll i : ?A . (sum (x, _) in pairs . toInt(x = i)) = toInt(i in defined(?other))"
      - "|pairs| = |?other|"
      - "forAll (j, (i, _)) in numbered(?other) . exists (k, (x, _)) in numbered(pairs), k = j . x = i"
      - "forAll pair in pairs . pair in ?other"
  - name: pairs-are-entries
    doc: An argument has a slot if it has a result, and each slot is looked up in the other.
    when: indexable(?A)
    ties:
      - "forAll i : ?A . (sum (x, _) in pairs . toInt(x = i)) = toInt(i in defined(?other))"
      - "forAll pair in pairs . pair in ?other"
