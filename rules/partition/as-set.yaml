version: 3
representation: AsSet
doc: The partition is a set of disjoint sets.
for: partition (minNumParts ?lo, maxNumParts ?hi, minPartSize ?least, maxPartSize ?most) from ?T
parts:
  groups: set (minSize ?lo, maxSize ?hi) of set (minSize ?least, maxSize ?most) of ?T
except:
  # The first two are PartMatrix, and SamePart has a flag for each pair.
  groups: [Explicit(Occurrence), ExplicitWithEmpty(Occurrence), PairFlags, TripleFlags, SmallSetFlags]
members: "[ group | group <- groups ]"
ascending: true
order: groups
renamable: true
encode:
  groups: parts(?value)
structure:
  disjoint: "allDiff([ x | group <- groups, x <- group ])"
rules:
  - { name: parts-are-the-set, match: parts(?self), into: groups }
  - { name: ranks-of-sets, match: numbered(?self), into: numbered(groups) }
