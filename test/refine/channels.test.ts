/** Channelled models have exactly the specification's solutions, and their channels propagate. */
import { describe, expect, test } from "vitest";
import { modelAt, spaceOf, USUAL_OPTIONS } from "../../src/emit/models.js";
import { check, compare, models } from "../../src/index.js";
import { derive } from "../../src/space/derivation.js";
import { choosing } from "../../src/space/point.js";
import { enumerator, pose } from "../property/campaign.js";
import { rules, tryModel } from "../property/trial.js";
import { bodyOf } from "./helpers.js";

/** Each has a constraint on `x`, which a channelled model states on the encoding that is not searched. */
const CASES = [
  ["set (maxSize 2) of T", "!(2 in x) \\/ 1 in x"],
  ["set (size 2) of T", "min(x) + 1 = max(x)"],
  ["set (maxSize 2) of (bool, B)", "!((true, 1) in x)"],
  ["set (size 2) of set (size 2) of T", "exists s in x . min(s) = 2"],
  ["set (maxSize 1) of set (size 3) of int(1..4)", "!({1, 2, 4} in x)"],
  ["set (maxSize 2) of set (minSize 1, maxSize 2) of B", "forAll {a, b} subsetEq x . 1 in a"],
  ["set (size 2) of partition (numParts 2) from T", "exists p in x . together({1, 2}, p)"],
  ["mset (maxSize 2) of B", "freq(x, 1) != 1"],
  ["mset (size 3) of B", "freq(x, 1) != 1"],
  ["function B --> B", "!(2 in range(x)) \\/ x(1) = 2"],
  ["function (total, bijective) T --> T", "x(1) != 2"],
  ["function (total) set (size 2) of B --> B", "x({1, 2}) = 2"],
  ["sequence (maxSize 2) of B", "|x| != 1"],
  ["sequence (size 2) of B", "x(1) <= x(2)"],
  ["sequence (maxSize 1) of set (maxSize 1) of B", "!({2} in range(x))"],
  ["relation (maxSize 2) of (B * B)", "!x(1, 2)"],
  ["relation of (B * B)", "forAll a : B . |x(a, _)| = 1"],
  ["partition (maxNumParts 2) from T", "apart({1, 3}, x)"],
  ["permutation (maxSize 2) of int(0..2)", "x(1) != 2"],
  ["(set (maxSize 1) of B, set (size 1) of B)", "x[1] != x[2]"],
  ["variant {a : set (size 2) of T, b : bool}", "active(x, b) \\/ 1 in x[a]"],
  ["set (maxSize 2) of set of B", "forAll i : B . (sum s in x . toInt(i in s)) = 1"],
  [
    "set (maxSize 2) of sequence (injective) of B",
    "forAll i : B . (sum r in x . toInt(i in range(r))) = 1",
  ],
];

const textOf = (domain, constraint, more = "") => `language Essence 1.3
letting T be domain int(1..3)
letting B be domain int(1..2)
find x : ${domain}
${more}
such that ${constraint}
`;

/** Every ordered pair of outer representations, with inner ones that vary from pair to pair. */
function pairsIn({ axes: [axis] }) {
  const { variable, count } = axis;
  const numbers = Array.from({ length: Number(count) }, (_, at) => BigInt(at));
  const outerOf = (number) => [...variable.encoding(number).laid.chosen.values()].at(-1);
  const groups = new Map();
  for (const number of numbers) {
    const { name } = outerOf(number).candidate.representation;
    groups.set(name, [...(groups.get(name) ?? []), number]);
  }
  let turn = 0;
  return [...groups.values()].flatMap((searched) =>
    [...groups.values()]
      .map((used) => [searched[turn++ % searched.length], used[turn % used.length]])
      .filter(([a, b]) => a !== b),
  );
}

const spaceFor = ({ spec }, settings) =>
  spaceOf(spec, rules, { ...USUAL_OPTIONS, implied: false, ...settings });

const pointWith = (space, [searched, used]) =>
  choosing(space.recommended(), 0, [searched, ...space.axes[0].sites.map(() => used)]);

/** A kernel can have more encodings than the enumerator lists. Those that it does list must be solutions. */
async function expectExact(problem, space, point, family) {
  const model = modelAt(space, point, "model");
  const result = await tryModel(problem, model, family, enumerator);
  const outcome = typeof result === "boolean" ? result || family === "kernel" : result.detail;
  expect({ label: model.label, outcome }).toEqual({ label: model.label, outcome: true });
}

describe("each pair of representations", () => {
  const used = new Set();

  test.for(CASES)("of %s", async ([domain, constraint]) => {
    const problem = pose({ specification: textOf(domain, constraint), parameters: "" }, 0);
    for (const symmetryBreaking of [true, false]) {
      const space = spaceFor(problem, { symmetryBreaking });
      const all = pairsIn(space);
      expect(all.length).toBeGreaterThan(0);
      // Kernels are slow to list, so those are tried where the searched encoding is small, or has no symmetry.
      const { variable } = space.axes[0];
      const isQuick = ([searched]) =>
        searched === variable.initial ||
        [...variable.encoding(searched).laid.symmetries.values()].flat().length === 0;
      for (const pair of symmetryBreaking ? all : all.filter(isQuick)) {
        const point = pointWith(space, pair);
        await expectExact(problem, space, point, symmetryBreaking ? "channelled" : "kernel");
        for (const { steps } of derive(space, point))
          for (const { rule } of steps) used.add(`${rule.span.source.name} ${rule.name}`);
      }
    }
  });

  test("uses every built-in channel", () => {
    const all = rules.files.flatMap(({ path, channels }) =>
      channels.map(({ name }) => `${path} ${name}`),
    );
    expect(all.filter((name) => !used.has(name))).toEqual([]);
  });
});

const labelled = (text, label) => [...models(check(text), { select: { label } })][0];

test("a follower in its leader's order is not taken to be in its own", async () => {
  const domain = "set (size 2) of partition (numParts 2) from T";
  const specification = textOf(domain, "x = y", `find y : ${domain}`);
  const problem = pose({ specification, parameters: "" }, 0);
  for (const searched of ["PartNumber", "Representative"]) {
    const label = `x=Explicit(${searched}) + Explicit(PartMatrix)@6; y=Explicit(PartMatrix)`;
    const model = labelled(specification, label);
    expect(await tryModel(problem, model, "channelled", enumerator)).toBe(true);
  }
});

const SQUARES = `language Essence 1.3
letting P be domain int(1..4)
find rows : set (size 4) of function (total) P --> P
such that forAll r in rows . allDiff([r(i) | i : P])
such that forAll {a, b} subsetEq rows . forAll i : P . a(i) != b(i)
`;

test("rows are tied to rows, and their order is broken once", () => {
  const text = bodyOf(labelled(SQUARES, "rows=Explicit(Matrix) + Explicit(BoolMatrix)@5"));
  expect(text.slice(text.indexOf("$ Channelling"))).not.toContain("exists");
  expect(text.match(/\$ Symmetry breaking of/g)).toHaveLength(1);
  expect(text.replaceAll("\n$", "")).toContain(
    "along index 1 of rows_Explicit_Matrix and rows_Explicit_BoolMatrix",
  );
});

const MATCHINGS = `language Essence 1.3
letting V be domain int(1..6)
find edges : set (maxSize 7) of set (size 2) of V
such that forAll v : V . (sum e in edges . toInt(v in e)) = 2
`;

test.for([
  [
    SQUARES,
    "rows=Explicit(Matrix) + Explicit(BoolMatrix)@4,5",
    "rows=Explicit(BoolMatrix) + Explicit(Matrix)@4,5",
  ],
  [
    MATCHINGS,
    "edges=PairFlags + ExplicitWithFlags(Occurrence)@4",
    "edges=ExplicitWithMarker(Explicit) + ExplicitWithFlags(Occurrence)@4",
  ],
])("a search learns of conflicts through a channel: %#", async ([text, ...labels]) => {
  const spec = check(text);
  const entrants = models(spec, { select: { models: labels } });
  const { runs } = await compare(spec, [""], { models: entrants, race: false, jobs: 1 });
  expect(runs.map(({ status }) => status)).toEqual(["satisfiable", "satisfiable"]);
  expect(Math.max(...runs.map(({ nodes }) => nodes))).toBeLessThan(500);
});

const SUM_FREE = `find s : set (maxSize 8) of int(1..16)
maximising |s|
such that forAll a, b in s . a + 1 != b /\\ (a != b -> !(a + b in s))
`;

const ARMIES = `find black, white : set of (int(1..3), int(1..3))
maximising |black|
such that |black| = |white|
such that forAll (a, b) in black . forAll (c, d) in white . a != c /\\ b != d /\\ |a - c| != |b - d|
`;

const ROUNDS = `letting Stop be domain int(1..5)
find plan : set (maxSize 5) of sequence (injective, minSize 1, maxSize 5) of Stop
minimising sum r in plan . 4 * r(1) + r(|r|) + sum i : int(2..5), i <= |r| . (r(i - 1) * r(i)) % 7
such that allDiff([x | r <- plan, (_, x) <- r])
such that (sum r in plan . |r|) = 5
`;

test.for([
  [5, SUM_FREE, "s=Occurrence", "s=Occurrence + ExplicitWithDummy@2,3"],
  [
    10,
    ARMIES,
    "black=Occurrence; white=Occurrence",
    "black=Occurrence + ExplicitWithFlags@2,3,4; white=Occurrence",
  ],
  [
    2,
    ROUNDS,
    "plan=ExplicitWithMarker(MatrixWithLength)",
    "plan=ExplicitWithMarker(MatrixWithLength) + Routes@3,4,5",
  ],
])("a channel carries a bound on the objective: %#", async ([ratio, text, ...labels]) => {
  const spec = check(text);
  const entrants = models(spec, { select: { models: labels } });
  const { runs } = await compare(spec, [""], { models: entrants, race: false, jobs: 1 });
  expect(runs.map(({ status }) => status)).toEqual(["optimal", "optimal"]);
  const nodes = runs.map((run) => run.nodes);
  expect(Math.max(...nodes)).toBeLessThan(ratio * Math.min(...nodes));
});
