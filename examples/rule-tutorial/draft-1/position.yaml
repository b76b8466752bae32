version: 1
representation: Position
doc: Each possible member holds its position in the set, or 0 if it is absent.
for: set (maxSize ?hi) of ?T
when: indexable(?T)
parts:
  place: matrix indexed by [?T] of int(0..?hi)
members: '[ i | i : ?T, place[i] > 0 ]'
encode:
  place: '[ toInt(i in ?value) * (sum j in ?value . toInt(j .<= i)) | i : ?T ]'
