# Which pieces of a solution to set free together, while an engine looks for a better one.
# A neighbourhood only steers the search, so none can lose a solution or give a wrong one.
version: 3
neighbourhoods:
  - name: exchange
    doc: A few members make way for others.
    for: set of ?T
    frees: ?T
    groups: "[ [x] | x <- ?self ]"
    and-others: true
  - name: close-members
    doc: Values that compete for the same work go in or out together.
    for: set of ?T
    frees: ?T
    pick: close
  - name: exchange-copies
    doc: A few members make way for others.
    for: mset of ?T
    frees: ?T
    groups: "[ [x] | x <- ?self ]"
    and-others: true

  - name: exchange-tuples
    doc: A few tuples make way for others.
    for: relation of ?T
    frees: ?T
    groups: "[ [x] | x <- ?self ]"
    and-others: true
  - name: first-components
    doc: Some values are related anew.
    for: relation of (?A * ?B)
    frees: ?A
  - name: second-components
    doc: Some values are related anew, the other way round.
    for: relation of (?A * ?B)
    frees: ?B

  - name: segment
    doc: One or two stretches are put in a new order.
    for: sequence of ?T
    frees: ?T
    groups: "[ [x] | (_, x) <- ?self ]"
    pick: adjacent
  - name: entries
    doc: Scattered entries find new places.
    for: sequence of ?T
    frees: ?T
    groups: "[ [x] | (_, x) <- ?self ]"
  - name: close-entries
    doc: Entries that are close under the cost find new places.
    for: sequence of ?T
    frees: ?T
    pick: close

  - name: parts
    doc: Some parts are dissolved, and their elements grouped anew.
    for: partition from ?T
    frees: ?T
    groups: parts(?self)
  - name: elements
    doc: Scattered elements move to other parts.
    for: partition from ?T
    frees: ?T

  - name: arguments
    doc: Scattered arguments get new results.
    for: function ?A --> ?B
    frees: ?A
  - name: adjacent-arguments
    doc: One or two stretches of the arguments get new results.
    for: function ?A --> ?B
    frees: ?A
    pick: adjacent
  - name: close-arguments
    doc: Arguments that compete for the same results get new ones.
    for: function ?A --> ?B
    frees: ?A
    pick: close
  - name: shared-results
    doc: The arguments that share a few results get new ones.
    for: function ?A --> ?B
    frees: ?B
    groups: "[ [y] | y <- range(?self) ]"
  - name: window
    doc: The tasks in a window of time are placed anew, and the rest move too little to lose their order.
    for: function ?A --> ?B
    frees: ?A
    groups: "[ preImage(?self, y) | y <- range(?self) ]"
    pick: adjacent
    keeps: nearly
  - name: rows
    doc: Some rows of a table are filled anew.
    for: function (?A, ?B) --> ?C
    frees: ?A
  - name: columns
    doc: A stretch of the columns is filled anew.
    for: function (?A, ?B) --> ?C
    frees: ?B
    pick: adjacent
  - name: block
    doc: A stretch of the columns is filled anew, in some of the rows.
    for: function (?A, ?B) --> ?C
    frees: ?B
    pick: adjacent
    within: ?A
