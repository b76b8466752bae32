version: 1
# Functions, and sequences and permutations where they act as functions.
rules:
  - name: image-by-search
    match: "?f(?x)"
    when: "!isPermutation(?f)"
    into: "the([ y | (i, y) <- ?f, i = ?x ])"
  - { name: members-of-defined, match: members(defined(?f)), into: "[ i | (i, _) <- ?f ]" }
  - { name: size-of-defined, match: "|defined(?f)|", into: "|?f|" }
  - { name: support-of-range, match: support(range(?f)), into: "[ y | (_, y) <- ?f ]" }
  - name: members-of-preimage
    match: members(preImage(?f, ?y))
    into: "[ i | (i, y) <- ?f, y = ?y ]"
  - { name: member-of-preimage, match: "?x in preImage(?f, ?y)", into: "(?x, ?y) in ?f" }
  - name: support-of-image
    match: support(image(?f, ?s))
    into: "[ y | (i, y) <- ?f, i in ?s ]"
  - name: members-of-image-set
    match: members(imageSet(?f, ?x))
    into: "[ y | (i, y) <- ?f, i = ?x ]"
  - name: members-of-restriction
    match: members(restrict(?f, ?s))
    into: "[ (i, y) | (i, y) <- ?f, i in ?s ]"
  - name: inverse-by-pairs
    match: inverse(?f, ?g)
    into: "(forAll (x, y) in ?f . (y, x) in ?g) /\\ (forAll (y, x) in ?g . (x, y) in ?f)"
  - name: function-of-pairs
    doc: A pair may be repeated, but no argument may have two results.
    match: toFunction(?pairs)
    into: asFunction(distinct(?pairs))
    defined: "forAll (a, x), (b, y) in ?pairs . a = b -> x = y"
  - name: union-of-functions
    match: "?f union ?g"
    when: isFunction(?f)
    into: merged(?f, ?g)
    defined: "forAll (a, y) in ?g . forAll (b, x) in ?f, b = a . x = y"
  - { name: defined-by-either, match: "defined(merged(?f, ?g))", into: defined(?f) union defined(?g) }
  - { name: size-of-merged, match: "|merged(?f, ?g)|", into: "|defined(?f) union defined(?g)|" }
  - { name: pair-of-either, match: "?pair in merged(?f, ?g)", into: '?pair in ?f \/ ?pair in ?g' }
  - name: support-of-merged
    match: support(merged(?f, ?g))
    into: concat([support(?f), support(?g)])
  - name: members-of-merged
    match: members(merged(?f, ?g))
    into: "concat([members(?f), [ (i, y) | (i, y) <- ?g, !((i, y) in ?f) ]])"
  - name: support-of-common-pairs
    match: support(?f intersect ?g)
    when: isFunction(?f)
    into: "[ pair | pair <- ?f, pair in ?g ]"
  - name: support-of-other-pairs
    match: support(?f - ?g)
    when: isFunction(?f)
    into: "[ pair | pair <- ?f, !(pair in ?g) ]"
