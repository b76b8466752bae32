/** Leaving and breaking one symmetry by its name. */
import { expect, test } from "vitest";
import { check, models } from "../../src/index.js";
import { solutionsOf } from "./helpers.js";

const BLOCKS = "find S : set (size 2) of set (size 2) of int(1..3)";
const TYPES = `letting A be new type of size 3
letting B be new type of size 2
find a : A
find b : B`;

const modelOf = (text, options) => [...models(check(text), options)][0];

const brokenIn = ({ text }) =>
  [...text.matchAll(/\$ End of symmetry breaking: (.*)/g)].map(([, names]) => names).sort();

test.for([
  [{ leaveSymmetries: ["S.order"] }, "; leave S.order", ["S.values.order"]],
  [
    { symmetryBreaking: false, breakSymmetries: ["S.values.order"] },
    "; no symmetry breaking; break S.values.order",
    ["S.values.order"],
  ],
  [{ breakSymmetries: ["S.order"] }, "", ["S.order", "S.values.order"]],
])("%j is in the label, which gives the same model", ([options, terms, broken]) => {
  const represent = ["S=Explicit(Explicit)"];
  const model = modelOf(BLOCKS, { ...options, represent, select: "recommended" });
  expect([model.label, brokenIn(model)]).toEqual([`S=Explicit(Explicit)${terms}`, broken]);
  expect(modelOf(BLOCKS, { select: { label: model.label } })).toEqual(model);
});

test("a label leaves out a symmetry that its model lacks, and may not name one", () => {
  const options = { represent: ["S=Explicit(Occurrence)"], leaveSymmetries: ["S.values.order"] };
  expect(modelOf(BLOCKS, options).label).toBe("S=Explicit(Occurrence)");
  const label = "S=Explicit(Occurrence); leave S.values.order";
  expect(() => modelOf(BLOCKS, { select: { label } })).toThrow("its symmetries are S.order");
});

test.for([
  [{ unnamedSymmetryBreaking: "full", leaveSymmetries: ["A"] }, "unnamed full; leave A", 3],
  [{ breakSymmetries: ["A"] }, "unnamed fast; leave B", 2],
])("an unnamed type's symmetry goes by the type's name: %j", async ([options, label, count]) => {
  expect(modelOf(TYPES, options).label).toBe(label);
  expect(await solutionsOf(TYPES, undefined, { select: { label } })).toHaveLength(count);
});

test.for([
  [
    { leaveSymmetries: ["S.ordre"] },
    /did you mean 'S.order'\? its symmetries are .*S.values.order/,
  ],
  [{ breakSymmetries: ["T"] }, /has no symmetry 'T'/],
  [{ leaveSymmetries: ["S.order"], breakSymmetries: ["S.order"] }, /both left and broken/],
  [
    { leaveSymmetries: ["S.order"], select: { label: "S=Explicit(Explicit)" } },
    /contradicts the label[^]*'S=Explicit\(Explicit\); leave S.order'/,
  ],
])("%j is an error", ([options, message]) => {
  expect(() => modelOf(BLOCKS, options)).toThrow(message);
});
