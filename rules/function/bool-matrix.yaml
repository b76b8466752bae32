version: 3
representation: BoolMatrix
doc: A 0/1 matrix of arguments by results flags the result of each argument.
for: function (total ?total) ?A --> ?B
when: indexable(?A) /\ indexable(?B)
givens: false
parts:
  maps: matrix indexed by [?A, ?B] of bool
members: "[ (i, j) | i : ?A, j : ?B, maps[i, j] ]"
ascending: true
order: "[ !maps[i, j] | i : ?A, j : ?B ]"
renamable: true
encode:
  maps: "[ [ (i, j) in ?value | j : ?B ] | i : ?A ]"
structure:
  exactly-one: "?total -> forAll i : ?A . (sum j : ?B . toInt(maps[i, j])) = 1"
  at-most-one: "!?total -> forAll i : ?A . (sum j : ?B . toInt(maps[i, j])) <= 1"
cases: true # Costs and capacities are then linear, and their relaxation is tight.
rules:
  - { name: pair-is-flag, match: "?pair in ?self", into: "maps[?pair[1], ?pair[2]]" }
  - name: equation-is-flag
    match: "?self(?x) = ?y"
    when: "!isBool(?y)"
    into: "maps[?x, ?y]"
  - name: defined-by-row
    match: "?x in defined(?self)"
    into: "?x in ?A /\\ (?total \\/ exists j : ?B . maps[?x, j])"
  - name: image-by-row
    match: "?self(?x)"
    when: isInt(?B)
    into: "[ (sum j : ?B . j * toInt(maps[i, j])) | i : ?A ; ?A ][?x]"
    defined: "?x in defined(?self)"
  - name: range-by-column
    match: members(range(?self))
    into: "[ j | j : ?B, exists i : ?A . maps[i, j] ]"
  - name: used-by-column
    doc: A clause has a tighter relaxation than a test of a count.
    match: "|preImage(?self, ?y)| > 0"
    into: "exists i : ?A . maps[i, ?y]"
  - name: channel-by-flags
    match: "?self = ?f"
    when: represented(?f) /\ !represented(?f, BoolMatrix)
    into: "(forAll i : ?A, j : ?B . maps[i, j] <-> (i, j) in ?f) /\\ |?f| = |?self|"
channels:
  - name: flags-are-pairs
    when: "!represented(?other, AsSet)" # which has a channel of its own
    ties: "forAll i : ?A, j : ?B . maps[i, j] <-> (i, j) in ?other"
