version: 3
representation: AsPartition
doc: Disjoint sets that cover ?T are the parts of a partition, with the empty set if that is allowed.
for: set (minSize ?lo, maxSize ?hi) of set (minSize ?least, maxSize ?most) of ?T
when: indexable(?T)
given-that:
  no element is in two sets: "allDiff([ x | s <- ?self, x <- s ])"
  every element is in a set: "forAll i : ?T . exists s in ?self . i in s"
parts:
  groups: >-
    partition (complete, minNumParts max([0, ?lo - toInt(?least <= 0)]), maxNumParts min([?hi, |?T|]),
               minPartSize ?least, maxPartSize ?most) from ?T
  empty: int(0..toInt(?least <= 0)) # whether the empty set is a member
except:
  groups: [AsSet] # that is the set of sets again
members: "concat([sorted(groups), [ asSet([ i | i : ?T, false ]) | empty = 1 ]])"
ascending: true
renamable: true
encode:
  groups: "asPartition([ s | s <- ?value, |s| > 0 ])"
  empty: "toInt(exists s in ?value . |s| = 0)"
structure:
  size: '?least <= 0 -> ?lo <= |parts(groups)| + empty /\ |parts(groups)| + empty <= ?hi'
rules:
  - { name: number-of-sets, match: "|?self|", into: "|parts(groups)| + empty" }
  - name: weights-of-parts
    match: "forAll s in ?self . (sum i in s . ?w(i)) <= ?c"
    into: '(forAll s in parts(groups) . (sum i in s . ?w(i)) <= ?c) /\ (empty = 1 -> 0 <= ?c)'
implied:
  - name: enough-sets
    doc: The sets together hold every weight.
    given-that: "forAll s in ?self . (sum i in s . ?w(i)) <= ?c"
    restates: true
    when: static(?c)
    holds: "(sum i : ?T . ?w(i)) <= |?self| * ?c"
