version: 3
representation: AsSequence
since: 2
doc: A bijection on a range is an ordering of its results.
for: function (total, injective) ?A --> ?B
when: interval(?A) /\ interval(?B) /\ (has(?self, surjective) \/ provably(|?A| >= |?B|))
givens: false
parts:
  entries: sequence (size |?A|, injective, surjective) of ?B
except:
  entries: [Matrix, BoolMatrix] # a function has those already
members: "[ (k + min(?A) - 1, y) | (k, y) <- entries ]"
ascending: true
order: entries
renamable: true
encode:
  entries: "toSequence([ y | (_, y) <- ?value ])"
rules:
  - { name: image-is-entry, match: "?self(?x)", into: "entries(?x - min(?A) + 1)" }
  - { name: steps-of-entries, match: steps(?self), into: steps(entries) }
