version: 3
# These serve relations of more components too, with the components in two groups in every way.
reformulations:
  - name: FunctionOf
    doc: Some components fix the rest, whatever their values, so the relation is a total function.
    find: relation of (?A * ?B)
    given-that: "forAll a : ?A . |?self(a, _)| = 1"
    becomes: function (total) ?A --> ?B
    back: toRelation(?new)
    renamable: true
  - name: PartialFunctionOf
    doc: Some components fix the rest where they occur, so the relation is a function.
    find: relation of (?A * ?B)
    given-that: "forAll a : ?A . |?self(a, _)| <= 1"
    becomes: function ?A --> ?B
    back: toRelation(?new)
    renamable: true
  - name: FunctionOfPairs
    doc: Each pair fixes the rest, so the relation is a total function on pairs.
    find: relation of (set (size ?n) of ?T * ?B)
    when: provably(?n = 2) /\ isInt(?T)
    given-that: "forAll a, b : ?T, a != b . |?self({a, b}, _)| = 1"
    becomes: function (total) set (size 2) of ?T --> ?B
    back: toRelation(?new)
    renamable: true
