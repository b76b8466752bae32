version: 3
representation: Moves
doc: A partial function lists only the points that move, which suits few moves among many points.
for: permutation (maxSize ?hi) of ?T
when: has(?self, maxSize) \/ has(?self, size)
parts:
  moves: function (maxSize ?hi) ?T --> ?T
except:
  moves: [BoolMatrix, MatrixWithFlags, MatrixWithDummy] # no smaller than AsFunction
members: "[ (x, y) | (x, y) <- moves ]"
ascending: true
order: moves
renamable: true
encode:
  moves: asFunction(members(?value))
structure:
  moved: "forAll (x, y) in moves . x != y /\\ y in defined(moves)"
  injective: "allDiff([ y | (_, y) <- moves ])"
