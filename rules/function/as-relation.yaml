version: 3
# A matrix has the choices of the function that it is, so these serve 0/1 matrices of any number of dimensions.
reformulations:
  - name: WhereTrue
    doc: A function to Booleans is the relation of the arguments that it flags.
    find: function (total) ?T --> bool
    when: isTuple(?T) /\ indexable(?T)
    becomes: relation of ?T
    back: "asFunction([ (t, t in ?new) | t : ?T ])"
    onward: true
    except: [FunctionOf(BoolMatrix), PartialFunctionOf(BoolMatrix)] # those are the same flags again
    renamable: true
    since: 4
  - name: WhereOne
    doc: A function to 0 and 1 is the relation of the arguments that it flags.
    find: function (total) ?T --> int(0..1)
    when: isTuple(?T) /\ indexable(?T)
    becomes: relation of ?T
    back: "asFunction([ (t, toInt(t in ?new)) | t : ?T ])"
    onward: true
    except: [FunctionOf(BoolMatrix), PartialFunctionOf(BoolMatrix)]
    renamable: true
    since: 4
