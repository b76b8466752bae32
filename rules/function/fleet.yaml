version: 3
representation: Fleet
since: 4
doc: >-
  Disjoint sequences that cover ?T, one for each of ?V, are the routes of a fleet. Each stop has a vehicle,
  a place on its route, and a neighbour on each side. The value below ?T is the depot.
for: function (total) ?V --> sequence (minSize ?least, maxSize ?most, injective ?once) of ?T
when: interval(?T) /\ interval(?V)
given-that:
  no stop is on two routes: "forAll u, v : ?V . u != v -> |range(?self(u)) intersect range(?self(v))| = 0"
  no stop is on one route twice:
    - ?once
    - "forAll v : ?V . allDiff([ x | (_, x) <- ?self(v) ])"
  every stop is on a route: "forAll i : ?T . exists v : ?V . i in range(?self(v))"
parts:
  vehicle: matrix indexed by [?T] of ?V
  position: matrix indexed by [?T] of int(1..?most)
derived:
  next: matrix indexed by [?T] of int(below(?T), ?T)
  previous: matrix indexed by [?T] of int(below(?T), ?T)
members: "[ (v, asSequence([ (position[j], j) | j : ?T, vehicle[j] = v ])) | v : ?V ]"
encode:
  vehicle: "[ the([ v | (v, r) <- ?value, i in range(r) ]) | i : ?T ]"
  position: "[ the([ k | (_, r) <- ?value, (k, x) <- r, x = i ]) | i : ?T ]"
structure:
  there-and-back: "forAll i : ?T . catchUndef(previous[next[i]], i) = i"
  back-and-there: "forAll i : ?T . catchUndef(next[previous[i]], i) = i"
  moves-on: "forAll i : ?T . next[i] != i"
  one-further: "forAll i : ?T . position[i] = 1 + catchUndef(position[previous[i]], 0)"
  same-vehicle: "forAll i : ?T . previous[i] != below(?T) -> vehicle[i] = vehicle[previous[i]]"
  one-route-each: "allDiff([ vehicle[i] | i : ?T, previous[i] = below(?T) ])"
  enough-vehicles: "(sum i : ?T . toInt(previous[i] = below(?T))) <= |?V|"
  long-enough: "?least > 0 -> forAll v : ?V . (sum i : ?T . toInt(vehicle[i] = v)) >= ?least"
search:
  - { cheapest: next, back: previous }
rules:
  - name: fleet-in-use
    match: "sum([ ?f(v) | v : ?V, |?self(v)| > 0 ])"
    into: "sum([ ?f(vehicle[x]) | x : ?T, previous[x] = below(?T) ])"
  - name: fleet-sum-by-successors
    doc: Every stop has a leg out of it, and the legs to the depot are not steps.
    match: "sum v : ?V . sum (a, b) in steps(?self(v)) . ?f(v, a, b)"
    into: >-
      (sum a : ?T . catchUndef(?f(vehicle[a], a, next[a]), 0))
        - (sum a : ?T . toInt(next[a] = below(?T)) * catchUndef(?f(vehicle[a], a, below(?T)), 0))
    defined: "forAll a : ?T . next[a] in ?T -> isDefined(?f(vehicle[a], a, next[a]))"
  - name: fleet-sum-by-legs-in-use
    doc: An empty route has no steps.
    match: "sum([ ?f(v, a, b) | v : ?V, |?self(v)| > 0, (a, b) <- steps(?self(v)) ])"
    into: >-
      (sum a : ?T . catchUndef(?f(vehicle[a], a, next[a]), 0))
        - (sum a : ?T . toInt(next[a] = below(?T)) * catchUndef(?f(vehicle[a], a, below(?T)), 0))
    defined: "forAll a : ?T . next[a] in ?T -> isDefined(?f(vehicle[a], a, next[a]))"
  - name: fleet-sum-by-first-stops
    match: "sum([ ?f(v, ?self(v)(1)) | v : ?V, |?self(v)| > 0 ])"
    into: "sum([ ?f(vehicle[x], x) | x : ?T, previous[x] = below(?T) ])"
  - name: fleet-sum-by-last-stops
    match: "sum([ ?f(v, ?self(v)(|?self(v)|)) | v : ?V, |?self(v)| > 0 ])"
    into: "sum([ ?f(vehicle[x], x) | x : ?T, next[x] = below(?T) ])"
  - name: fleet-all-by-legs
    match: "forAll v : ?V . forAll (a, b) in steps(?self(v)) . ?p(v, a, b)"
    into: "forAll a, b : ?T . next[a] = b -> ?p(vehicle[a], a, b)"
  - name: fleet-equal-by-predecessors
    match: "forAll v : ?V . forAll (a, b) in steps(?self(v)) . ?f(b) = ?g(a, b)"
    into: "forAll b : ?T . previous[b] in ?T -> ?f(b) = ?g(previous[b], b)"
  - name: fleet-all-by-first-stops
    match: "forAll v : ?V, |?self(v)| > 0 . ?p(v, ?self(v)(1))"
    into: "forAll x : ?T . previous[x] = below(?T) -> ?p(vehicle[x], x)"
  - name: fleet-all-by-last-stops
    match: "forAll v : ?V, |?self(v)| > 0 . ?p(v, ?self(v)(|?self(v)|))"
    into: "forAll x : ?T . next[x] = below(?T) -> ?p(vehicle[x], x)"
implied:
  - name: on-board
    doc: Each stop has the load that its vehicle has gathered so far.
    given-that: "forAll v : ?V . (sum (_, x) in ?self(v) . ?w(x)) <= ?c(v)"
    derived:
      load: >-
        matrix indexed by [?T] of
          int((sum i : ?T . min([0, ?w(i)]))..max(cat([0], [ ?c(v) | v : ?V ])) - (sum i : ?T . min([0, ?w(i)])))
    holds:
      - "forAll v : ?V, |?self(v)| > 0 . load[?self(v)(1)] = ?w(?self(v)(1))"
      - "forAll v : ?V . forAll (a, b) in steps(?self(v)) . load[b] = load[a] + ?w(b)"
      - "forAll v : ?V, |?self(v)| > 0 . load[?self(v)(|?self(v)|)] <= ?c(v)"
