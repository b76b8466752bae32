version: 1
rules:
  - name: factorial-by-product
    doc: Essence′ takes the factorial of parameters only.
    match: factorial(?n)
    into: "product([ i | i : int(1..?n) ])"
    defined: "?n >= 0"
  - { name: parity-by-counting, match: xor(?m), into: "sum([ toInt(b) | b <- ?m ]) % 2 = 1" }
