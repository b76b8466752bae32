/** Givens from tables: each shape, each way of saving it, and what is refused. */
import { describe, expect, test } from "vitest";
import { givensOf, refusalOf } from "./helpers.js";

const KNAPSACK =
  "given Item new type enum\ngiven weight, value : function (total) Item --> int(0..)\ngiven capacity : int";
const PACKED = {
  Item: ["tent", "Zoë's stove"],
  weight: { tent: 4, "Zoë's stove": 1000 },
  value: { tent: 3, "Zoë's stove": 7 },
  capacity: 9,
};
const items = (text) => ({ "items.csv": text, "p.param": "letting capacity be 9" });
const ITEMS = "Item,weight,value\ntent,4,3\nZoë's stove,1000,7\n";

const ROSTER =
  "given Nurse new type enum\nletting Day be new type enum {mon, tue}\ngiven cost : matrix indexed by [Nurse, Day] of int";
const COSTS = { Nurse: ["Ann", "Bo"], cost: [[5, 7], [6, 2]] }; // prettier-ignore
const NUMBERED =
  "given n, m : int\nletting Row be domain int(1..n)\ngiven cost : matrix indexed by [Row, int(0..m - 1)] of int";
const WIDE = { n: 2, m: 4, cost: [[5, 7, 1, 0], [6, 2, 8, 3]] }; // prettier-ignore
const GRAPH = "given Node new type enum\ngiven edges : set of set (size 2) of Node";
const PATH = { Node: ["A", "B", "C"], edges: [["A", "B"], ["B", "C"]] }; // prettier-ignore
const ARCS = "given n : int\ngiven arcs : relation of (int(1..n) * int(1..n))";

describe("a table of an enum's members", () => {
  test.for([
    ITEMS,
    "Name;VALUE;Weight (kg)\ntent;3,0;4,0\nZoë's stove;7,0;1.000\n",
    "sep=|\nItems|weight|value\ntent|4|3\nZoë's stove|1 000|7",
    "Item,tent,Zoë's stove\nweight,4,1000\nvalue,3,7",
    "Item\tweight\tvalue\n tent \t4.0\t3\nZoe\u0308's\u00a0stove\t1,000\t7\n",
    'Packing list,,\nPrinted,2024-05-01,\n,,\n"Item","weight","value"\ntent,4,3\n,,\nZoë\'s stove,"1,000",7\n,,\n',
    ",,,\n,Item,weight,value\n,tent,$4.00,3\n,Zoë's stove,1.000000e+03,+7\n",
    'weight, value, Item\n4, 3, "tent"\n1000, 7, "Zoë\'s stove"\n',
  ])("%j", (text) => {
    expect(givensOf(KNAPSACK, items(text))).toEqual(PACKED);
  });

  test.for([
    { "a.csv": ITEMS, "b.csv": "name,value\nCapacity,9\n" },
    { "a.csv": ITEMS, "b.csv": "capacity\n9\n" },
    { "a.csv": ITEMS, "b.csv": "Setting;Value;Unit\ncapacity;9;kg\n" },
    { "a.csv": `\`\`\`csv\n${ITEMS}\`\`\``, "b.csv": "value,name\n９,capacity\n" },
    { "a.csv": `capacity,9\n\n${ITEMS}` },
    { "a.csv": `${ITEMS}\nname,value\ncapacity,9\n` },
    { "a.csv": "Item,weight,value,capacity\ntent,4,3,9\nZoë's stove,1000,7,\n" },
    { pane: `letting capacity be 9\n# items\n${ITEMS.replaceAll(",", "\t")}` },
    {
      "Trip - weights (1).csv": "# exported today\nItem,2024\ntent,4\nZoë's stove,1000",
      "value.csv": "ZOË’S STOVE,7\nTent,3",
      "p.json": '{"capacity": 9}',
    },
  ])("with a single value: %j", (files) => {
    expect(givensOf(KNAPSACK, files)).toEqual(PACKED);
  });

  test.for([
    ["Item;weight;value\ntent;1,000;3", "2:6: row 2, column B: '1,000' could be 1000 or 1"],
    ["Item;weight;value\ntent;1.000;3", "row 2, column B: '1.000' could be 1000 or 1"],
    ["Item,weight,value\ntent,1.000,3", "'1.000' could be 1000 or 1"],
    ["Item,weight,value\ntent,1,000,3", "row 2, column D: '3' is in a column with no heading"],
    ['Item,weight,value\n"a\n""b""",4,2.5', "3:10: row 2, column C: expected a whole number"],
    ["Item,weight,value\ntent,01/02/2024,3", "it looks like a date"],
    ["Item,weight,value\ntent,1.23E+11,3", "may have been rounded"],
    ["Item,weight,value\ntent,,3", "row 2, column B: this cell is empty"],
    ["Item,weight,value\ntent,4", "row 2, column C: this cell is empty"],
    ["Item,weight,value\n,4,3", "row 2, column A: this cell is empty"],
    ["Item,weight,value\ntent,-4,3", "row 2, column B: '-4' is outside int(0..)"],
    ["Item,weight,value\ntent,4,3\n\ntent,4,3", "row 4, column A: 'tent' is also in row 2"],
    ["Item,weight,value\ntent,4,3\nTent,4,3", "'Tent' could be the same as 'tent' in row 2"],
    ["Item,weight,value\ntent,4,3\nTotal,4,3", "could be a name, or head a summary"],
    ["Item,weight,Weight,value\ntent,4,4,3", "column C: 'Weight' is also the heading"],
    ["Item,wieght,value\ntent,4,3", "column B: the column 'wieght' matches no given"],
    ['Item,weight,value\n"tent,4,3\nstove,1,1', "row 2, column A: the quotes"],
    ["weight,value\n4,3", "no column says what each row's 'weight' is for"],
    [`${ITEMS}\ncapacity,9`, "'capacity' is defined twice"],
  ])("refuses %j", ([text, message]) => {
    expect(refusalOf(KNAPSACK, items(text))).toContain(message);
  });

  test.for([
    [`${ITEMS}Total,1004,10`, "row 4, column A: this row holds totals"],
    [ITEMS.replace("\n", "\n,kg,€\n"), "row 2, column A: this row holds units"],
  ])("leaves out a row of notes: %j", ([text, warning]) => {
    const warnings = [expect.stringContaining(warning)];
    expect(givensOf(KNAPSACK, items(text))).toEqual({ ...PACKED, warnings });
  });

  test("never takes a slip in a column of flags for a member", () => {
    const spec = "given Guest new type enum\ngiven vip : set of Guest";
    expect(refusalOf(spec, { "g.csv": "Guest,vip\nAnn,yse" })).toContain("expected yes or no");
  });

  test("has columns of Booleans, lists, flags, records and partial functions", () => {
    const spec = `given Guest new type enum
      given Diet new type enum
      given child : matrix indexed by [Guest] of bool
      given likes : function (total) Guest --> set of Guest
      given vip : set of Guest
      given about : function (total) Guest --> record {diet : Diet, age : int}
      given seat : function Guest --> int`;
    const text = `Guest,child,likes,VIP?,diet,about.age,seat,Notes
"Li, Jo",TRUE,Bo; Cy,x,vegan,7,,late
Bo,no,"Li, Jo",,any,40,2
Cy,0,,,vegan,41,`;
    expect(givensOf(spec, { "g.csv": text })).toEqual({
      Guest: ["Li, Jo", "Bo", "Cy"],
      Diet: ["vegan", "any"],
      child: [true, false, false],
      likes: { "Li, Jo": ["Bo", "Cy"], Bo: ["Li, Jo"], Cy: [] },
      vip: ["Li, Jo"],
      about: {
        "Li, Jo": { age: 7, diet: "vegan" },
        Bo: { age: 40, diet: "any" },
        Cy: { age: 41, diet: "vegan" },
      },
      seat: { Bo: 2 },
      warnings: [expect.stringContaining("row 1, column H: the column 'Notes' matches no given")],
    });
  });
});

describe("a grid", () => {
  test.for([
    ",Mon,Tue\nAnn,5,7\nBo,6,2",
    "Costs in May\n\nNurse,Tue,Mon\nAnn,7,5\nBo,2,6",
    ",Ann,Bo\nmon,5,6\ntue,7,2",
    "Day \\ Nurse,Ann,Bo\nmon,5,6\ntue,7,2",
    "Who,When\nNurse,Mon,Tue\nAnn,5,7\nBo,6,2",
    "cost,Mon,Tue\nAnn,5,7\nBo,6,2",
    "Staff,Mon,Tue\nAnn,5,7\nBo,6,2",
    "Day,Nurse,cost\nmon,Ann,5\ntue,Ann,7\nmon,Bo,6\ntue,Bo,2",
    "who,when,euros\nAnn,mon,5\nAnn,tue,7\nBo,mon,6\nBo,tue,2",
    "Ann,mon,5\nAnn,tue,7\nBo,mon,6\nBo,tue,2",
  ])("%j", (text) => {
    expect(givensOf(ROSTER, { "cost.csv": text })).toEqual(COSTS);
    expect(givensOf(ROSTER, { "may.csv": text })).toEqual(COSTS);
  });

  test.for([
    "Row,0,1,2,3\n2,6,2,8,3\n1,5,7,1,0",
    "0,1,2,3,Row\n5,7,1,0,1\n6,2,8,3,2",
    "Row,north,east,south,west\nAnn,5,7,1,0\nBo,6,2,8,3",
  ])("gives its sizes: %j", (text) => {
    expect(givensOf(NUMBERED, { "cost.csv": text })).toEqual(WIDE);
  });

  test("that could be transposed gets a warning, unless the sizes say", () => {
    const files = { "cost.csv": "5,7,1,0\n6,2,8,3" };
    const warnings = [
      expect.stringContaining("row 1, column A: 'cost' could also be read transposed"),
    ];
    expect(givensOf(NUMBERED, files)).toEqual({ ...WIDE, warnings });
    expect(givensOf(NUMBERED, { ...files, "p.param": "letting n be 2" })).toEqual(WIDE);
    expect(refusalOf(NUMBERED, { ...files, "p.param": "letting n be 4 letting m be 2" })).toContain(
      "the wrong way round",
    );
  });

  test("is not picked from two that suit", () => {
    const text = "Nurse \\ Day,mon,tue\nAnn,5,7";
    expect(refusalOf(ROSTER, { "may.csv": text, "june.csv": text })).toContain("defined twice");
  });

  test("matches names for numbers by name", () => {
    const spec = "given n : int\ngiven km : matrix indexed by [int(1..n), int(1..n)] of int";
    const km = [[0, 5], [6, 0]]; // prettier-ignore
    expect(givensOf(spec, { "km.csv": ",Oslo,Rome\nRome,6,0\nOslo,0,5" }).km).toEqual([[0, 6], [5, 0]]); // prettier-ignore
    expect(givensOf(spec, { "km.csv": ",Oslo,Rome\nOslo,0,5\nRome,6,0" })).toEqual({ n: 2, km });
    expect(givensOf(spec, { "km.csv": "A,B,C\n0,1,2\n3,0,4\n5,6,0" }).km[2]).toEqual([5, 6, 0]);
    expect(givensOf(spec, { "km.csv": "0,1,2\n1,0,4\n2,6,0" }).warnings.join()).toContain(
      "could be headings",
    );
  });

  test.for([
    [ROSTER, ",Mon,Tue\nAnn,5,\nBo,6,2", "row 2, column C: this cell is empty"],
    [
      ROSTER,
      ",Mon,Teu\nAnn,5,7",
      "row 1, column C: 'Teu' is not a member of Day (did you mean 'tue'?)",
    ],
    [ROSTER, ",Mon\nAnn,5\nBo,6", "'cost' has no value for Ann, tue"],
    [ROSTER, "Mon,Tue\n5,7\n6,2", "headings on one side only"],
    [
      ROSTER,
      "Nurse,Day,cost\nAnn,mon,1\nAnn,mon,2",
      "row 3, column A: 'cost' has a value for 'Ann', 'mon' already",
    ],
    [
      NUMBERED,
      "1,0,5\n1,1,7\n2,0,6\n2,1,2",
      "could be a grid of 'cost', or have a row for each entry",
    ],
    [NUMBERED, "Row,0\n1,5\n3,6", "'cost' has no value for 2"],
    [NUMBERED, "Row,0\nJob 2,5\nJob 1,6", "'Job 1' is out of order"],
  ])("refuses %#", ([spec, text, message]) => {
    expect(refusalOf(spec, { "cost.csv": text })).toContain(message);
  });
});

describe("rows of tuples", () => {
  test.for([
    "from,to\nA,B\nB,C",
    "A,B\nB,C",
    "Roads\n\nNode 1;Node 2\nA;B\nB;C",
    "source,target\n\nA,B\n\nB,C",
    ",A,B,C\nA,,x,\nB,x,,x\nC,,x,",
    "Node,A,B,C\nA,0,1,0\nB,1,0,1\nC,0,1,0",
  ])("%j", (text) => {
    expect(givensOf(GRAPH, { "edges.csv": text })).toEqual(PATH);
  });

  test("keep their direction, and give a set with its weights", () => {
    const param = { "p.param": "letting n be 3" };
    for (const text of ["1,2\n3,1", "to,from\n2,1\n1,3", "to \\ from,1,3\n1,,x\n2,x,", "0,1,0\n0,0,0\n1,0,0"])
      expect(givensOf(ARCS, { "arcs.csv": text, ...param }).arcs).toEqual([[1, 2], [3, 1]]); // prettier-ignore
    const spec = `${ARCS}\ngiven km : function (int, int) --> int`;
    expect(givensOf(spec, { "arcs.csv": "from,to,km\n1,2,9", ...param })).toEqual({ n: 3, arcs: [[1, 2]], km: [[[1, 2], 9]] }); // prettier-ignore
  });

  test("take their members from a list of names, whatever its file is called", () => {
    const files = { "towns.csv": "Name\nA\nB\nC\nD", "edges.csv": "A,B\nB,C" };
    expect(givensOf(GRAPH, files)).toEqual({ ...PATH, Node: ["A", "B", "C", "D"] });
  });

  test("do not fix the number of nodes", () => {
    expect(refusalOf(ARCS, { "arcs.csv": "1,2" })).toContain("'n' has no value");
  });

  test("say what is doubtful", () => {
    const nodes = { "nodes.csv": "Node\nA\nB\nC" };
    const warningOf = (text) => givensOf(GRAPH, { ...nodes, "edges.csv": text }).warnings.join();
    expect(warningOf("A,B\nB,A")).toContain("row 2, column A: this repeats row 1");
    expect(warningOf("id,Node,Node\n1,A,B")).toContain("the column 'id' matches no given");
    expect(
      givensOf(GRAPH, { "edges.csv": "from,to\nA,Zürich\nA,Zurich." }).warnings.join(),
    ).toContain("'Zurich.' is taken to be another");
    expect(warningOf("X,Y\nB,A")).toContain("this row is taken as a header");
    expect(refusalOf(GRAPH, { ...nodes, "edges.csv": "A,Y" })).toContain(
      "column B: 'Y' is not a member",
    );
    expect(refusalOf(GRAPH, { "edges.csv": "A,B\nC,D" })).toContain("could be a heading or a name");
    expect(refusalOf(GRAPH, { "edges.csv": "from,to\nA,B\nb,C" })).toContain(
      "'b' could be the same as 'B'",
    );
    expect(refusalOf(GRAPH, { "edges.csv": "from,to\nA,A" })).toContain("'A' is in this set twice");
  });
});

test.for([
  "size\n3\n5\n7",
  "3\n5\n7",
  "3,5,7",
  "i,size\n3,7\n1,3\n2,5",
  "1,2,3\n3,5,7",
  "size,3,5,7",
])("a list gives its length: %j", (text) => {
  const spec = "given n : int\nletting m be n\ngiven size : matrix indexed by [int(1..m)] of int";
  expect(givensOf(spec, { "size.csv": text })).toEqual({ n: 3, size: [3, 5, 7] });
});
