version: 3
representation: AsSet
doc: The relation is a set of tuples, which suits sparse relations and nested components.
for: relation (minSize ?lo, maxSize ?hi) of ?T
# A connex or total relation holds half of all pairs at least, so it is never sparse.
when: "!(indexable(?T) /\\ (has(?self, connex) \\/ has(?self, total)))"
parts:
  tuples: set (minSize ?lo, maxSize ?hi) of ?T
except:
  tuples: [Occurrence] # that is Matrix
members: "[ t | t <- tuples ]"
ascending: true
order: tuples
renamable: true
encode:
  tuples: toSet(?value)
rules:
  - { name: size-of-tuples, match: "|?self|", into: "|tuples|" }
