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
  - name: images-of-all-points
    doc: An ordering that is written as a permutation then has the steps of a function.
    match: imagesOn(?self, ?s)
    when: 'provably(|?s| = |?T| /\ forAll x : ?T . x in ?s)'
    into: images
