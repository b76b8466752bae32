version: 3
global:
  name: tableshort
  doc: Some row holds. A row is a list of pairs of a position, from 1, and the entry there.
  operands: { items: entries(int), rows: list(list(list(int))) }
  means: "exists row in rows . forAll pair in row . items[pair[1]] = pair[2]"
