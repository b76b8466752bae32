version: 3
representation: RoundTrip
since: 4
doc: A walk that ends where it starts, and passes every result once on the way, is an ordering of the results.
for: function (total) ?A --> ?B
when: interval(?A) /\ interval(?B) /\ provably(|?A| = |?B| + 1) /\ provably(|?B| >= 1)
givens: false
given-that:
  it ends where it starts: "?self(min(?A)) = ?self(max(?A))"
  nothing else occurs twice:
    - "allDiff([ ?self(k) | k : int(min(?A)..max(?A) - 1) ])"
    - "allDiff([ ?self(k) | k : int(min(?A) + 1..max(?A)) ])"
parts:
  entries: sequence (size |?B|, injective, surjective) of ?B
except:
  entries: [Matrix, BoolMatrix] # a function has those already
members: "[ (k, entries((k - min(?A)) % |?B| + 1)) | k : ?A ]"
ascending: true
order: entries
renamable: true
encode:
  entries: "toSequence([ ?value(k) | k : int(min(?A)..max(?A) - 1) ])"
rules:
  - name: sum-round-the-trip
    match: "sum (a, b) in steps(?self) . ?f(a, b)"
    into: "(sum (a, b) in steps(entries) . ?f(a, b)) + ?f(entries(|?B|), entries(1))"
  - name: entry-of-the-trip
    match: "?self(?x)"
    into: "entries((?x - min(?A)) % |?B| + 1)"
    defined: 'min(?A) <= ?x /\ ?x <= max(?A)'
