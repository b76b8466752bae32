version: 3
representation: AsFunction
doc: The permutation is a bijection on all of its points.
for: permutation of ?T
when: finite(?T)
parts:
  images: function (total, bijective) ?T --> ?T
members: "[ (x, y) | (x, y) <- images, x != y ]"
ascending: true
renamable: true
encode:
  images: "asFunction([ (x, ?value(x)) | x : ?T ])"
rules:
  - name: image-or-itself
    match: "?self(?x)"
    when: "!isBool(?x)"
    into: catchUndef(images(?x), ?x)
