version: 3
representation: AsPartition
since: 4
doc: >-
  The arguments that share a result are the parts of a partition, and each part has a label of its own.
  Constraints that do not tell the results apart need only the parts, so the labels are searched last.
for: function (total) ?A --> ?B
when: indexable(?A) /\ isInt(?B) /\ !has(?self, injective)
blind: true
parts:
  groups: partition (complete, maxNumParts min([|?A|, |?B|])) from ?A
  count: int(0..min([|?A|, |?B|]))
  labels: matrix indexed by [int(1..min([|?A|, |?B|]))] of ?B
except:
  groups: [AsSet] # without the sizes of the parts, each would need a slot for every argument
members: "[ (a, labels[k]) | (k, group) <- numbered(groups), a <- group ]"
encode:
  groups: "asPartition([ preImage(?value, b) | b <- range(?value) ])"
  count: "|range(?value)|"
  labels: >-
    padded([ ?value(sorted(group)[1]) | group <- sorted(toSet([ preImage(?value, b) | b <- range(?value) ])) ],
           min([|?A|, |?B|]))
structure:
  count: "count = |parts(groups)|"
  distinct: "allDiff([ labels[k] | k : int(1..min([|?A|, |?B|])), k <= count ])"
symmetry:
  - about: the unused labels can be anything
    break: "forAll k : int(1..min([|?A|, |?B|])) . k > count -> fixed(labels[k])"
rules:
  - name: same-result-is-same-part
    match: "?self(?x) = ?self(?y)"
    into: "together({?x, ?y}, groups)"
  - name: other-result-is-other-part
    match: "?self(?x) != ?self(?y)"
    into: '?x in ?A /\ ?y in ?A /\ !together({?x, ?y}, groups)'
  - { name: number-of-results, match: "|range(?self)|", into: count }
  - name: weights-of-parts
    doc: A result that no argument has bears no weight.
    match: "forAll b : ?D . (sum a in preImage(?self, b) . ?w(a)) <= ?c"
    when: 'provably(|?D| = |?B| /\ forAll b : ?B . b in ?D)'
    into: '(forAll s in parts(groups) . (sum a in s . ?w(a)) <= ?c) /\ (count < |?B| -> 0 <= ?c)'
