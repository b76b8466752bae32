version: 3
global:
  name: inTurn
  doc: >-
    `order` has each place in the list of times once. From each to the next, the time grows by at least the gap
    between the two, such as the travel or the set-up that it takes.
  operands: { order: list(int), times: list(int), gaps: list(list(int)) }
  requires: >-
    |order| = |times| /\ |gaps| = |times| /\ (forAll row in gaps . |row| = |times|)
      /\ (forAll a in order . a in int(1..|times|)) /\ allDiff(order)
  means: "forAll k : int(2..|order|) . times[order[k - 1]] + gaps[order[k - 1], order[k]] <= times[order[k]]"
  cost: "|order|"
  search:
    - on: order
  native:
    gecode:
      doc: >-
        Where no detour is a short cut, the gap holds for all that come later. A deadline then rules out
        an order long before it is missed. The check takes the cube of the length.
      when: >-
        settled(gaps) /\ |times| <= 101 /\ |gaps| = |times| /\ (forAll row in gaps . |row| = |times|)
          /\ and([ direct <= gaps[a, b] + gaps[b, c] \/ b = a \/ b = c
                 | a, c : int(1..|times|), a != c, letting direct be gaps[a, c], b : int(1..|times|) ])
      helpers:
        place: { domain: "matrix indexed by [int(1..|times|)] of int(1..|times|)" }
      into: >-
        inverse(order, place) /\ forAll a, b : int(1..|times|) . a < b ->
          (place[a] < place[b] -> times[a] + gaps[a, b] <= times[b])
            /\ (place[a] >= place[b] -> times[b] + gaps[b, a] <= times[a])
    chuffed: gecode
