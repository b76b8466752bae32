version: 3
# Functions of one amount that the parameters decide.
rules:
  - name: next-size-up
    doc: >-
      The least size that holds an amount is a staircase, which rises to the next size wherever the amount
      passes one. Unlike a table, it does not grow with the sizes.
    match: "min([ s | s <- ?sizes, s >= ?x ])"
    when: static(?sizes) /\ !static(?x)
    derived:
      steps: { domain: int(0..), value: "|toSet(?sizes)|" }
      least: { domain: int, value: "catchUndef(min(?sizes), 0)" }
      most: { domain: int, value: "catchUndef(max(?sizes), 0)" }
      step:
        domain: matrix indexed by [int(1..steps)] of int
        value: "[ s | s <- toSet(?sizes) ]"
    helpers:
      amount:
        domain: int(lowest(?x)..highest(?x))
        value: "?x"
      # Savile Row may fail on a product that has the sum itself as a factor.
      chosen:
        domain: int(least..most)
        value: "least + sum k : int(2..steps) . (step[k] - step[k - 1]) * toInt(amount > step[k - 1])"
    into: chosen
    defined: 'steps > 0 /\ ?x <= most'
