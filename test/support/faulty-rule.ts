/** A representation of sets as flags, with a fault added to its file. */
export const faulty = (fault) => `version: 1
representation: Faulty
doc: Wrong on purpose.
for: set of ?T
when: indexable(?T)
parts:
  flags: matrix indexed by [?T] of bool
members: "[ i | i : ?T, flags[i] ]"
encode:
  flags: "[ i in ?value | i : ?T ]"
${fault}
`;
