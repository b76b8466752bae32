version: 3
representation: Routes
doc: >-
  Disjoint sequences that cover ?T are routes. Each stop has a place on the route that starts at some
  stop, and a neighbour on each side. The value below ?T is the depot, before and after every route.
for: set of sequence (minSize ?least, maxSize ?most, injective ?once) of ?T
when: interval(?T)
given-that:
  no stop is on two routes: "forAll a, b in ?self . a != b -> |range(a) intersect range(b)| = 0"
  no stop is on one route twice: "forAll r in ?self . allDiff([ x | (_, x) <- r ])"
  every stop is on a route: "forAll i : ?T . exists r in ?self . i in range(r)"
parts:
  first: matrix indexed by [?T] of ?T
  position: matrix indexed by [?T] of int(1..?most)
  empty: int(0..toInt(?least <= 0)) # whether the empty route is a member
derived:
  next: matrix indexed by [?T] of int(below(?T), ?T)
  previous: matrix indexed by [?T] of int(below(?T), ?T)
members: >-
  concat([
    [ asSequence([ (position[j], j) | j : ?T, first[j] = i ]) | i : ?T, first[i] = i ],
    [ asSequence([ (1, j) | j : ?T, false ]) | empty = 1 ] ])
renamable: true
encode:
  first: "[ the([ r(1) | r <- ?value, i in range(r) ]) | i : ?T ]"
  position: "[ the([ k | r <- ?value, (k, x) <- r, x = i ]) | i : ?T ]"
  empty: "toInt(exists r in ?value . |r| = 0)"
structure:
  there-and-back: "forAll i : ?T . catchUndef(previous[next[i]], i) = i"
  back-and-there: "forAll i : ?T . catchUndef(next[previous[i]], i) = i"
  moves-on: "forAll i : ?T . next[i] != i"
  one-further: "forAll i : ?T . position[i] = 1 + catchUndef(position[previous[i]], 0)"
  same-route: "forAll i : ?T . first[i] = catchUndef(first[previous[i]], i)"
  long-enough: "forAll i : ?T . next[i] = below(?T) -> position[i] >= ?least"
search:
  - { cheapest: next, back: previous }
rules:
  - name: number-of-routes
    match: "|?self|"
    into: "empty + sum i : ?T . toInt(previous[i] = below(?T))"
  - name: sum-by-routes
    match: "sum r in ?self . ?c"
    into: "|?self| * ?c"
  - name: sum-by-successors
    doc: Every stop has a leg out of it, and the legs to the depot are not steps.
    match: "sum r in ?self . sum (a, b) in steps(r) . ?f(a, b)"
    into: >-
      (sum a : ?T . catchUndef(?f(a, next[a]), 0))
        - (sum a : ?T . toInt(next[a] = below(?T)) * catchUndef(?f(a, below(?T)), 0))
    defined: "forAll a : ?T . next[a] in ?T -> isDefined(?f(a, next[a]))"
  - name: sum-by-stops
    match: "sum r in ?self . sum (k, x) in r . ?f(k, x)"
    into: "sum x : ?T . ?f(position[x], x)"
  - name: sum-by-first-stops
    match: "sum r in ?self . ?f(r(1))"
    into: "sum([ ?f(x) | x : ?T, previous[x] = below(?T) ])"
    defined: empty = 0
  - name: sum-by-last-stops
    match: "sum r in ?self . ?f(r(|r|))"
    into: "sum([ ?f(x) | x : ?T, next[x] = below(?T) ])"
    defined: empty = 0
  - name: sum-by-legs-in-use
    doc: The empty route has no steps.
    match: "sum([ ?f(a, b) | r <- ?self, |r| > 0, (a, b) <- steps(r) ])"
    into: "sum r in ?self . sum (a, b) in steps(r) . ?f(a, b)"
  - name: sum-by-first-stops-in-use
    match: "sum([ ?f(r(1)) | r <- ?self, |r| > 0 ])"
    into: "sum([ ?f(x) | x : ?T, previous[x] = below(?T) ])"
  - name: sum-by-last-stops-in-use
    match: "sum([ ?f(r(|r|)) | r <- ?self, |r| > 0 ])"
    into: "sum([ ?f(x) | x : ?T, next[x] = below(?T) ])"
  - name: all-by-legs
    doc: A leg that cannot meet the condition, such as one that arrives too late, is then ruled out at once.
    match: "forAll r in ?self . forAll (a, b) in steps(r) . ?p(a, b)"
    into: "forAll a, b : ?T . next[a] = b -> ?p(a, b)"
  - name: equal-by-predecessors
    doc: An equation carries a value along the route, for which one lookup at each stop is enough.
    match: "forAll r in ?self . forAll (a, b) in steps(r) . ?f(b) = ?g(a, b)"
    into: "forAll b : ?T . previous[b] in ?T -> ?f(b) = ?g(previous[b], b)"
  - name: all-by-stops
    match: "forAll r in ?self . forAll (k, x) in r . ?p(k, x)"
    into: "forAll x : ?T . ?p(position[x], x)"
  - name: all-by-lengths
    match: "forAll r in ?self . ?p(|r|)"
    into: '(empty = 1 -> ?p(0)) /\ forAll x : ?T . next[x] = below(?T) -> ?p(position[x])'
  - name: all-by-first-stops
    match: "forAll r in ?self, |r| > 0 . ?p(r(1))"
    into: "forAll x : ?T . previous[x] = below(?T) -> ?p(x)"
  - name: all-by-last-stops
    match: "forAll r in ?self, |r| > 0 . ?p(r(|r|))"
    into: "forAll x : ?T . next[x] = below(?T) -> ?p(x)"
  - name: all-have-first-stops
    match: "forAll r in ?self . ?p(r(1))"
    into: 'empty = 0 /\ forAll r in ?self, |r| > 0 . ?p(r(1))'
  - name: all-have-last-stops
    match: "forAll r in ?self . ?p(r(|r|))"
    into: 'empty = 0 /\ forAll r in ?self, |r| > 0 . ?p(r(|r|))'
implied:
  - name: carried
    doc: Each stop has the load that its route has gathered so far.
    given-that:
      - - "forAll r in ?self . (sum (_, x) in r . ?w(x)) <= ?c"
        - "forAll r in ?self . (sum x in range(r) . ?w(x)) <= ?c"
    restates: true
    derived:
      load: >-
        matrix indexed by [?T] of
          int((sum i : ?T . min([0, ?w(i)]))..?c - (sum i : ?T . min([0, ?w(i)])))
    holds:
      - "forAll r in ?self, |r| > 0 . load[r(1)] = ?w(r(1))"
      - "forAll r in ?self . forAll (a, b) in steps(r) . load[b] = load[a] + ?w(b)"
      - "forAll r in ?self, |r| > 0 . load[r(|r|)] <= ?c"
      - "?c < 0 -> forAll r in ?self . |r| > 0"
    replaces: true
  - name: enough-routes
    doc: The routes together carry everything.
    given-that:
      - - "forAll r in ?self . (sum (_, x) in r . ?w(x)) <= ?c"
        - "forAll r in ?self . (sum x in range(r) . ?w(x)) <= ?c"
    when: static(?c)
    holds: "(sum i : ?T . ?w(i)) <= |?self| * ?c"
channels:
  - name: stops-fill-the-slots
    doc: Routes are in the order of their first stops, so each stop also knows its slot.
    when: ascending(?other)
    ties:
      - "forAll r in ?other . forAll (k, x) in r . position[x] = k /\\ first[x] = r(1)"
      - "forAll i : ?T . (sum r in ?other . sum (_, x) in r . toInt(x = i)) = 1"
      - "(sum r in ?other . |r|) = |?T|"
      - "forAll r in ?other . forAll (a, b) in steps(r) . next[a] = b"
      - "|?other| = |?self|"
      - "empty = toInt(exists r in ?other . |r| = 0)"
      - >-
        forAll x : ?T, letting rank be sum j : ?T . toInt(first[j] = j /\ j <= first[x]) .
          exists (k, r) in numbered(?other), k = rank . r(position[x]) = x
  - name: stops-have-places
    doc: Each entry of a route says where its stop is.
    ties:
      - "forAll r in ?other . forAll (k, x) in r . position[x] = k /\\ first[x] = r(1)"
      - "forAll i : ?T . (sum r in ?other . sum (_, x) in r . toInt(x = i)) = 1"
      - "(sum r in ?other . |r|) = |?T|"
      - "forAll r in ?other . forAll (a, b) in steps(r) . next[a] = b"
      - "|?other| = |?self|"
      - "empty = toInt(exists r in ?other . |r| = 0)"
