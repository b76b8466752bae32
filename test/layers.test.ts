/** The shape of src/, which docs/architecture.md describes. */
import fs from "node:fs";
import path from "node:path/posix";
import { expect, test } from "vitest";
import { builtInGlobals } from "../src/syntax/globals.js";

const PORTABLE = [
  ...["syntax", "check", "globals", "evaluate", "algebra", "rules", "refine", "reformulate"],
  ...["symmetry", "streamline", "space", "emit", "translate"],
];

/** In each list, one part may import from those before it. "." is the folder's own files. */
const ORDERS = {
  "": [
    ...PORTABLE,
    "files",
    "flat",
    "engines",
    "solve",
    "diagnose",
    "compare",
    "instances",
    "library",
    "editor",
    "playground",
    "lsp",
    "cli",
    ".",
  ],
  "refine/": [".", "loops", "forms", "layout", "givens", "globals", "engine"],
};

const [MOST_IN_A_CYCLE, MOST_IN_A_FOLDER] = [8, 16];

const files = fs
  .readdirSync("src", { recursive: true })
  .map((file) => file.replaceAll("\\", "/"))
  .filter((file) => fs.statSync(`src/${file}`).isFile());
const sources = new Map(
  files
    .filter((file) => file.endsWith(".ts"))
    .map((file) => [file, fs.readFileSync(`src/${file}`, "utf8")]),
);
const specifiersIn = (text) =>
  [...text.matchAll(/(?:from |import\()"([.\w@][^"]*)"/g)].map(([, target]) => target);

/** Imports of types count too. */
const imports = new Map(
  [...sources].map(([file, text]) => [
    file,
    specifiersIn(text)
      .filter((target) => target.startsWith("."))
      .map((target) => path.join(path.dirname(file), target).replace(/\.js$/, ".ts")),
  ]),
);

/** The largest sets of files that all reach one another. */
function cyclesIn(graph) {
  const reach = new Map(
    [...graph].map(([file, targets]) => {
      const reached = new Set(targets);
      for (const each of reached) for (const next of graph.get(each)) reached.add(next);
      return [file, reached];
    }),
  );
  const cycles = [...reach].map(([file, reached]) =>
    [...reached].filter((other) => reach.get(other).has(file)).sort(),
  );
  return [...new Map(cycles.map((cycle) => [cycle.join(), cycle])).values()].filter(
    (cycle) => cycle[0],
  );
}

test("the search for cycles finds one", () => {
  const graph = new Map(Object.entries({ a: ["b"], b: ["c", "d"], c: ["a"], d: [] }));
  expect(cyclesIn(graph)).toEqual([["a", "b", "c"]]);
});

test.for(Object.entries(ORDERS))("imports in src/%s point to earlier parts", ([folder, order]) => {
  const rank = (file) => {
    const [part, deeper] = file.slice(folder.length).split("/");
    return order.indexOf(deeper ? part : ".");
  };
  const inside = [...imports]
    .flatMap(([file, targets]) => targets.map((target) => [file, target]))
    .filter((pair) => pair.every((file) => file.startsWith(folder)));
  expect(inside.length).toBeGreaterThan(50);
  expect(inside.filter(([file, target]) => rank(target) < 0 || rank(target) > rank(file))).toEqual(
    [],
  );
});

test("no cycle crosses a folder, or is large", () => {
  const crosses = (cycle) => new Set(cycle.map((file) => path.dirname(file))).size > 1;
  expect(
    cyclesIn(imports).filter((cycle) => crosses(cycle) || cycle.length > MOST_IN_A_CYCLE),
  ).toEqual([]);
});

test("no folder is large", () => {
  const folders = files.map((file) => path.dirname(file));
  const isLarge = (folder) => folders.filter((each) => each === folder).length > MOST_IN_A_FOLDER;
  expect([...new Set(folders)].filter(isLarge)).toEqual([]);
});

test("no global or solver's predicate of the rule files is named", () => {
  // An operator on functions, an attribute, an HTML element, and the predicate for a plain sum of tests.
  const homonyms = ["inverse", "regular", "table", "gecode_count"];
  const words = builtInGlobals().flatMap(({ data, source }) => [
    data.name,
    ...(source.text.match(/\b[a-z]+_\w+(?=\()/g) ?? []),
  ]);
  const quoted = words.filter((word) => !homonyms.includes(word)).map((word) => `"${word}"`);
  expect(quoted.length).toBeGreaterThan(40);
  const named = [...sources].flatMap(([file, text]) =>
    quoted.filter((word) => text.includes(word)).map((word) => `${file}: ${word}`),
  );
  expect(named).toEqual([]);
});

test("the layers up to translate use nothing of Node's", () => {
  const portable = [...sources].filter(([file]) => PORTABLE.includes(file.split("/")[0]));
  const allowed = /^(?:\.|typescript-parsec$|yaml$|immer$|papaparse$)/;
  const offends = ([, text]) =>
    specifiersIn(text).some((target) => !allowed.test(target)) ||
    /\b(?:process\.|Buffer\b|require\()/.test(text);
  expect(portable.filter(offends).map(([file]) => file)).toEqual([]);
});
