/** The search in neighbourhoods, alone: what the rules free under each representation, and what it finds. */
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { check, checkPrime } from "../src/check/specification.js";
import { readManifest } from "../src/emit/manifest.js";
import { withoutSymmetryBreaking } from "../src/emit/neighbourhoods.js";
import { generateModels, USUAL_OPTIONS } from "../src/emit/models.js";
import { inOrder } from "../src/engines/flatzinc/orders.js";
import { Engine, ENGINES } from "../src/engines/minizinc/engines.js";
import { runFlat } from "../src/engines/minizinc/run.js";
import { seeded } from "../src/evaluate/random.js";
import { loadRules } from "../src/files/rule-folders.js";
import { flattenModel } from "../src/flat/flatten.js";
import { variablesOf } from "../src/flat/model.js";
import { Findings } from "../src/solve/auto/findings.js";
import { admission } from "../src/solve/improve/admission.js";
import { Bandit } from "../src/solve/improve/bandit.js";
import { neighbourhoodsOf } from "../src/solve/improve/drawing/neighbourhoods.js";
import { NeighbourhoodSearch } from "../src/solve/improve/search.js";
import { solvePrime } from "../src/solve/prime.js";
import { parse } from "../src/syntax/parse/parser.js";
import { readInstance } from "../src/translate/instance.js";
import { openModel } from "../src/translate/model.js";
import { showPrimeParameters } from "../src/translate/prime.js";
import { validateSolution } from "../src/translate/validate.js";
import { workspace } from "./support/command.js";
import { flatSolutions } from "./support/flat-solutions.js";

const specOf = (text) => check(parse({ name: "p.essence", text }));

function modelsOf(spec, selection, represent = [], rules = loadRules([])) {
  const options = { ...USUAL_OPTIONS, channelling: false, selection, represent };
  return [...generateModels(spec, rules, options).models];
}

const labelled = (spec, label) => modelsOf(spec, { kind: "recommended" }, [label])[0];

function prepared(spec, model) {
  const instance = readInstance(spec, undefined);
  const opened = openModel(model);
  const parameters = { name: "p", text: showPrimeParameters(opened.encode(instance)) };
  return { instance, opened, parameters };
}

function neighbourhoodsIn(spec, model) {
  const { opened, parameters } = prepared(spec, model);
  const prime = checkPrime(model);
  const { environment } = readInstance(prime, parameters);
  const flat = flattenModel(prime, environment);
  return { flat, found: neighbourhoodsOf(flat, opened, environment) };
}

/** From the least solution, plays rounds until one reaches the target. */
async function improved(spec, model, target) {
  const { instance, opened, parameters } = prepared(spec, model);
  const search = async (job, flat) => {
    const findings = new Findings(job, flat);
    const random = seeded(1);
    await new Engine("gecode", job, flat).run({
      phases: inOrder(flat.outputs),
      wanted: Infinity,
      flags: ["-n", "1"],
      stop: job.stop,
      onSearch: job.onSearch,
      onValues: (values) => findings.best ?? findings.offer("first", values),
    });
    const local = new NeighbourhoodSearch(job, flat, findings);
    for (let round = 0; round < 100 && !job.stop.aborted; round++)
      await local.round({ random, stop: job.stop });
    return false;
  };
  const backend = {
    prepare: async () => {},
    run: (job) => runFlat(job, ENGINES.gecode.range, search),
  };
  const found = [];
  const admit = admission(spec, instance, model, opened);
  const onSolution = (solution) => found.push(solution) && solution.objective !== target;
  await solvePrime(model, parameters, { admit, onSolution }, backend);
  for (const { values, decoded = opened.decode(instance, values) } of found)
    expect(validateSolution(spec, instance, decoded)).toEqual([]);
  return found;
}

const ROUTES = `letting C be domain int(1..6)
find p : set (maxSize 6) of sequence (minSize 1, maxSize 6, injective) of C
minimising sum r in p . r(1) + r(|r|) + sum i : int(2..6), i <= |r| . (r(i - 1) * r(i)) % 7
such that allDiff([x | r <- p, (_, x) <- r]), (sum r in p . |r|) = 6,
  forAll r in p . (sum (_, x) in r . x) <= 9`;

const TOUR = `find t : sequence (size 8, injective) of int(1..8)
minimising (t(8) * t(1) * 5 + t(1)) % 11 + sum i : int(2..8) . (t(i - 1) * t(i) * 5 + t(i)) % 11`;

const PARTS = `find p : partition from int(1..9)
minimising sum s in parts(p) . (sum x in s . x * x) % 10
such that forAll s in parts(p) . |s| <= 3`;

describe("every representation has the neighbourhoods of its type", () => {
  test.for([
    ["set (maxSize 3) of int(1..5)", "|v|", "exchange"],
    ["mset (maxSize 3) of int(1..4)", "|v|", "exchange-copies"],
    ["function int(1..4) --> int(1..3)", "|v|", "arguments"],
    ["function (total, bijective) int(1..4) --> int(1..4)", "v(1)", "arguments"],
    ["relation of (int(1..3) * int(1..3))", "|v|", "first-components"],
    ["sequence (maxSize 4) of int(1..3)", "|v|", "segment"],
    ["sequence (size 4, injective) of int(1..4)", "v(1)", "segment"],
    ["partition from int(1..4)", "|parts(v)|", "parts"],
    ["matrix indexed by [int(1..3), int(1..4)] of int(1..3)", "v[1, 1]", "block"],
    ["tuple (int(1..2), set of int(1..3))", "|v[2]|", "exchange"],
  ])("%s", ([domain, objective, usual]) => {
    const spec = specOf(`find v : ${domain} minimising ${objective}`);
    const models = modelsOf(spec, { kind: "portfolio", size: 8 });
    const names = models.map((model) => {
      const { found } = neighbourhoodsIn(spec, model);
      const read = ({ domain: own }) => Number(own[0][0]);
      expect(
        found.some((each) => each.draw(9, read, seeded(1)).length > 0),
        model.label,
      ).toBe(true);
      return found.map(({ name }) => name);
    });
    expect(names.flat()).toContain(`${usual}(v)`);
    expect(names.flat()).not.toContain("any variables");
  });
});

describe("what is freed", () => {
  /** The places, from 1, of what each of many draws frees in a matrix with these values. */
  function draws(text, label, name, leaf, solution, size) {
    const spec = specOf(text);
    const { flat, found } = neighbourhoodsIn(spec, labelled(spec, label));
    const values = new Map(
      Object.entries(solution).flatMap(([end, own]) => {
        const [, declared] = [...flat.finds].find(([each]) => each.endsWith(end));
        return variablesOf(declared).map((variable, at) => [variable, own[at]]);
      }),
    );
    const cells = variablesOf([...flat.finds].find(([each]) => each.endsWith(leaf))[1]);
    const kind = found.find((each) => each.name === name);
    const random = seeded(3);
    const read = (variable) => values.get(variable);
    const one = () => {
      const freed = kind.draw(size, read, random);
      return cells.flatMap((cell, at) => (freed.includes(cell) ? at + 1 : [])).join("");
    };
    return [...new Set(Array.from({ length: 80 }, one))].sort();
  }

  test("a part is freed whole, and at times the last one with it", () => {
    const solution = { part: [1, 2, 1, 3, 2, 1, 2, 3, 3], count: [3] };
    expect(draws(PARTS, "p=PartNumber", "parts(p)", "part", solution, 1)).toEqual(
      ["136", "134689", "245789", "257", "489"].sort(),
    );
  });

  test("a whole route, or a stop with the one before it", () => {
    const solution = {
      first: [1, 2, 1, 2, 1, 6],
      position: [1, 1, 3, 2, 2, 1],
      next: [5, 4, 0, 0, 3, 0],
    };
    expect(draws(ROUTES, "p=Routes", "exchange(p)", "next", solution, 1)).toEqual([
      "135",
      "24",
      "6",
    ]);
    expect(draws(ROUTES, "p=Routes", "segment(p)", "next", solution, 1)).toEqual([
      "1",
      "15",
      "2",
      "24",
      "35",
      "6",
    ]);
  });

  test("a rule lifts to each member of a set", () => {
    const text = "find v : set (size 2) of set of int(1..4) minimising sum s in v . |s|";
    const solution = { Occurrence: [1, 1, 0, 0, 0, 1, 1, 0] };
    const freed = (name) => draws(text, "v=Explicit(Occurrence)", name, "Occurrence", solution, 1);
    expect(freed("close-members(v) throughout")).toEqual(["15", "26", "37", "48"]);
  });
});

describe("the search", () => {
  test.for([
    ["p=Routes", ROUTES, 29],
    ["p=RunningNumber", PARTS, 5],
    ["p=Representative", PARTS, 5],
    ["t=Cycle", TOUR, 15],
  ])("reaches the optimum under %s", async ([label, text, optimum]) => {
    const spec = specOf(text);
    const found = await improved(spec, labelled(spec, label), optimum);
    expect(found.length).toBeGreaterThan(1);
    expect(found.at(-1).objective).toBe(optimum);
  });

  test.for([
    ["partition from int(1..3)", "v=RunningNumber", 5, 27],
    ["set (maxSize 2) of int(1..3)", "v=ExplicitWithMarker", 7, 13],
  ])("is not held to one encoding of a %s", ([domain, label, values, encodings]) => {
    const model = labelled(specOf(`find v : ${domain} minimising |v|`), label);
    const count = (prime) =>
      flatSolutions(flattenModel(prime, readInstance(prime).environment)).length;
    expect(count(checkPrime(model))).toBe(values);
    expect(count(withoutSymmetryBreaking(checkPrime(model), readManifest(model)))).toBe(encodings);
  });

  test.for([
    ["size", "s=Explicit"],
    ["maxSize", "s=ExplicitWithMarker"],
  ])("counts no member of a set twice, with %s", async ([size, label]) => {
    const spec = specOf(
      `find s : set (${size} 4) of int(1..30) maximising sum x in s . (x * 7) % 31`,
    );
    const found = await improved(spec, labelled(spec, label), 114);
    expect(found.at(-1).objective).toBe(114);
  });

  test("works on a stored model", async () => {
    const text = readFileSync("test/fixtures/manifest-4-neighbourhoods.eprime", "utf8");
    const { found } = neighbourhoodsIn(specOf(PARTS), { name: "m.eprime", text });
    expect(found.map(({ name }) => name)).toEqual(["parts(p)", "elements(p)"]);
  });
});

test("time goes to what has paid", () => {
  const bandit = new Bandit([{ name: "idle" }, { name: "slow" }, { name: "quick" }]);
  const random = seeded(1);
  const spent = { idle: 0, slow: 0, quick: 0 };
  for (let round = 0; round < 600; round++) {
    const option = bandit.choose(random);
    const time = option.name === "slow" ? 400 : 40;
    bandit.learn(option, option.name === "idle" ? 0 : 1, time);
    spent[option.name] += time;
  }
  expect(spent.quick).toBeGreaterThan(5 * spent.slow);
  expect(spent.slow).toBeGreaterThan(spent.idle);
  expect(spent.idle).toBeGreaterThan(0);
});

describe("a user's neighbourhood", () => {
  const file = (more) => `version: 3
neighbourhoods:
  - name: small-parts
    doc: The parts with one element.
    for: partition from ?T
    ${more.join("\n    ")}
`;
  const SMALL = readFileSync("test/fixtures/rules/format-3-neighbourhood.yaml", "utf8");
  const call = (rules, line) => workspace({ "p.essence": PARTS, "own.yaml": rules }).call(line);

  test("is checked, explained and used", async () => {
    expect((await call(SMALL, "check-rules own.yaml")).stdout).toMatch(
      /2 neighbourhoods .* all passed/,
    );
    const { stdout } = await call(SMALL, "explain p.essence --rules own.yaml");
    expect(stdout).toContain("small-parts(p): The parts with one element. [own.yaml:3]");
    const spec = specOf(PARTS);
    const [model] = modelsOf(
      spec,
      { kind: "recommended" },
      [],
      loadRules([], [{ name: "own.yaml", text: SMALL }]),
    );
    expect(neighbourhoodsIn(spec, model).found.map(({ name }) => name)).toContain("small-parts(p)");
  });

  test.for([
    [["frees: ?U"], "'frees' is one of ?T"],
    [["frees: ?T", "pick: near"], "'pick' is one of any, adjacent, close"],
    [["frees: ?T", "groups: participants(?self)"], "'groups' is a list of lists"],
    [["frees: ?T", "groups: '[ s | s <- parts(?self), |s| = 0 ]'"], "frees nothing"],
  ])("is refused with %j", async ([more, message]) => {
    const { status, stdout, stderr } = await call(file(more), "check-rules own.yaml");
    expect(stdout + stderr).toContain(message);
    expect(status).not.toBe(0);
  });
});
