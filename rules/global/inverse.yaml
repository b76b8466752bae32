version: 3
global:
  name: inverse
  doc: Each matrix leads from its index values to the other's, and back.
  operands: { forward: "matrix(a, b)", backward: "matrix(b, a)" }
  sees: positions
  requires: >-
    |forward| = |backward| /\ forAll i : int(1..|forward|) .
      forward[i] in int(1..|forward|) /\ backward[i] in int(1..|forward|)
  means: "forAll i : int(1..|forward|) . backward[forward[i]] = i"
  decompose:
    into: "forAll i, j : int(1..|forward|) . forward[i] = j <-> backward[j] = i"
  cost: "|forward|"
  native:
    savile-row:
      when: '|forward| = |backward| /\ exists x in forward . true'
    gecode:
      when: '|forward| >= 2 /\ unshared(cat(forward, backward))'
      call: gecode_inverse_offsets(forward, 1, backward, 1)
      consistency: domain
    chuffed:
      doc: Chuffed keeps only the bounds of a variable with more than 1,000 values.
      when: '|forward| >= 2 /\ |forward| <= 1000 /\ unshared(cat(forward, backward))'
      call: inverse_offsets(forward, 1, backward, 1)
    minizinc:
      when: '|forward| >= 2 /\ unshared(cat(forward, backward))'
      call: inverse(forward, backward)
