version: 3
global:
  name: regular
  doc: >-
    An automaton reads the word from the state `start`, and ends in one that is accepting. `next[q, s]` is
    the state after reading `s` in state `q`. An entry that is no state, such as 0, forbids that step.
  operands:
    word: list(a)
    next: "matrix(q, matrix(a, q))"
    start: q
    accepting: list(q)
  sees: { accepting: values }
  requires: 'start in int(1..|next|) /\ forAll s in word . s in int(1..|next[1]|)'
  helpers:
    state[i]:
      domain: >-
        matrix indexed by [int(0..highest(|word|))]
          of int(min([0, lowest(start), lowest(flatten(next))])..max([0, highest(start), highest(flatten(next))]))
      first: start
      value: "catchUndef(next[state[i - 1], word[i]], 0)"
  means: 'state[|word|] in int(1..|next|) /\ state[|word|] in accepting'
  cost: "|word|"
  native:
    gecode:
      when: >-
        settled(next) /\ settled(start) /\ settled(accepting) /\ |word| >= 1 /\ unshared(word)
          /\ (exists q in accepting . q in int(1..|next|)) /\ (forAll row in next . |row| = |next[1]|)
      call: >-
        gecode_regular(word, |next|, |next[1]|, [ q * toInt(q in int(1..|next|)) | q <- flatten(next) ],
          start, toSet([ q | q <- accepting, q in int(1..|next|) ]))
    chuffed:
      doc: >-
        Chuffed's own predicate posts these same tables. It crashes on some automata, and takes only a
        range of accepting states.
      when: 'settled(next) /\ settled(accepting) /\ forAll row in next . |row| = |next[1]|'
      helpers:
        state: { domain: "matrix indexed by [int(0..|word|)] of int(1..|next|)" }
      into: >-
        state[0] = start /\ state[|word|] in accepting /\ and([
          table([ state[i - 1], word[i], state[i] ], steps)
          | letting steps be [ [q, s, next[q, s]] | q : int(1..|next|), s : int(1..|next[q]|), next[q, s] in int(1..|next|) ],
            i : int(1..|word|) ])
    highs:
      doc: One unit flows through a layer of states for each symbol. That is the automaton's convex hull.
      when: >-
        settled(next) /\ settled(start) /\ settled(accepting) /\ |word| >= 1
          /\ forAll row in next . |row| = |next[1]|
      helpers:
        step: { domain: "matrix indexed by [int(1..|word|), int(1..|next|), int(1..|next[1]|)] of bool" }
      into: >-
        and([ (forAll s : int(1..symbols) . toInt(word[i] = s) = sum q : int(1..|next|) . toInt(step[i, q, s]))
                /\ (forAll q : int(1..|next|) . (sum s : int(1..symbols) . toInt(step[i, q, s]))
                     = toInt(i = 1 /\ q = start)
                       + sum([ toInt(step[i - 1, p, s]) | i > 1, p : int(1..|next|), s : int(1..symbols), next[p, s] = q ]))
                /\ and([ !step[i, q, s] | q : int(1..|next|), s : int(1..symbols),
                         !(next[q, s] in int(1..|next|)) \/ (i = |word| /\ !(next[q, s] in accepting)) ])
            | letting symbols be |next[1]|, i : int(1..|word|) ])
    minizinc:
      when: >-
        settled(next) /\ settled(start) /\ settled(accepting) /\ |word| >= 1 /\ unshared(word)
          /\ (exists q in accepting . q in int(1..|next|)) /\ (forAll row in next . |row| = |next[1]|)
      call: >-
        regular(word, |next|, |next[1]|, [ [ q * toInt(q in int(1..|next|)) | q <- row ] | row <- next ],
          start, toSet([ q | q <- accepting, q in int(1..|next|) ]))
