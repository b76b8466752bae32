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
