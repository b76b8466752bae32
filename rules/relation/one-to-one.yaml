version: 3
# Each has one premise, since a function that is not one to one is no near miss.
reformulations:
  - name: InjectionOf
    doc: Some components fix the rest, and no two share them, so the relation is an injection.
    find: relation of (?A * ?B)
    when: "!isTuple(?A) /\\ !isTuple(?B)"
    given-that: >-
      (forAll a : ?A . (sum b : ?B . toInt(?self(a, b))) = 1)
        /\ (forAll b : ?B . (sum a : ?A . toInt(?self(a, b))) <= 1)
    becomes: function (total, injective) ?A --> ?B
    back: toRelation(?new)
    except: [BoolMatrix] # the relation's own flags
    renamable: true
    since: 4
  - name: BijectionOf
    doc: Two groups of components fix each other, so the relation is a bijection.
    find: relation of (?A * ?B)
    when: "!isTuple(?A) /\\ !isTuple(?B)"
    given-that: >-
      (forAll a : ?A . (sum b : ?B . toInt(?self(a, b))) = 1)
        /\ (forAll b : ?B . (sum a : ?A . toInt(?self(a, b))) = 1)
    becomes: function (total, injective, surjective) ?A --> ?B
    back: toRelation(?new)
    except: [BoolMatrix, Inverse] # the inverse is the bijection from the other group
    renamable: true
    since: 4
