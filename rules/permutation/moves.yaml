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
channels:
  - name: moves-fill-the-slots
    doc: The k-th point that moves is in the k-th slot, so a search on the images fills the slots.
    with: AsFunction
    when: ascending(?self) /\ ascending(?other)
    ties:
      - "forAll x : ?T . x in defined(moves) <-> !((x, x) in images')"
      - "forAll move in moves . move in images'"
      - "|moves| = |?other|"
      - "forAll (j, (i, _)) in numbered(?other) . exists (k, (x, _)) in numbered(moves), k = j . x = i"
  - name: moves-are-images
    with: AsFunction
    ties:
      - "forAll x : ?T . x in defined(moves) <-> !((x, x) in images')"
      - "forAll move in moves . move in images'"
