/** The reach of `check-rules`: it has to catch each mutant of a built-in rule, but for the harmless ones listed. */
import { expect, test } from "vitest";
import { loadRules } from "../../src/files/rule-folders.js";
import { checkRuleFile } from "../../src/rules/verify/check.js";
import { USUAL_REACH } from "../../src/rules/verify/outcome.js";
import { everyNth, IS_FULL } from "../support/extent.js";

const CHANGES = [
  [/ <= /g, " < "],
  [/ < /g, " <= "],
  [/ >= /g, " > "],
  [/ > /g, " >= "],
  [/ \.< /g, " .<= "],
  [/ \.<= /g, " .< "],
  [/int\(1\.\./g, "int(2.."],
  [/int\(2\.\./g, "int(3.."],
  [/(?<=\.\.\?\w+)\)/g, " - 1)"],
  [/ \/\\ /g, " \\/ "],
  [/ = (?=1$|\|\?|sum )/g, " != "],
];

/** A guard that only grows stricter does no harm, so these weaken one. */
const GUARD_CHANGES = [
  [/ > /g, " >= "],
  [/(?<= >= )[01]\b/g, (found) => `${found - 1}`],
  [/(?<= >= )\|\?\w+\|/g, (found) => `${found} - 1`],
  [/ \/\\ (?=provably|has|is|interval|indexable|symmetryBroken)/g, " \\/ "],
];

/** A loop stops here, which is beyond the instances that are searched in full. */
const CAP = ", 5])";

/** A constant grows by one, or a new one cuts a loop short. */
const CONSTANT_CHANGES = [
  [/(?<![\w.]|int\()\d+\b/g, (found) => `${Number(found) + 1}`],
  [/(?<=forAll \w+ : int\(\d\.\.)\?\w+(?=\))/g, (found) => `min([${found}${CAP}`],
];

function* changesOf(snippet, changes) {
  for (const [from, change] of changes) {
    for (const { index, 0: found } of snippet.text.matchAll(from)) {
      const to = typeof change === "string" ? change : change(found);
      const end = index + found.length;
      const text = snippet.text.slice(0, index) + to + snippet.text.slice(end);
      const label = text.slice(Math.max(0, index - 6), index + to.length + 1);
      yield [label, { ...snippet, text }];
    }
  }
}

/**
 * The tests that a rule may rely on. Others, such as `static` or a negated one, only pick where it is used.
 * The checker tries no infinite domain, so it cannot miss `finite`.
 */
const RELIED_ON = /(?<!!)\b(?:is[A-Z]\w+|provably|has|indexable|interval|symmetryBroken)\(/g;

/** Each such test is made true in turn. */
function* guardMutantsOf(snippet) {
  const { text } = snippet;
  if (text.startsWith("!(")) return;
  for (const { index, 0: start } of text.matchAll(RELIED_ON)) {
    let end = index + start.length;
    for (let depth = 1; depth > 0; end++) depth += { "(": 1, ")": -1 }[text[end]] ?? 0;
    const without = `${text.slice(0, index)}true${text.slice(end)}`;
    yield [`when without ${text.slice(index, end)}`, { ...snippet, text: without }];
  }
  for (const [label, mutant] of changesOf(snippet, GUARD_CHANGES)) yield [`when ${label}`, mutant];
}

/** Every way to change one snippet in the data, or to drop one constraint. */
function* mutantsOf(data, key?) {
  if (typeof data !== "object" || !data || ["for", "match", "search", "suits"].includes(key))
    return;
  if (key === "when") return yield* guardMutantsOf(data);
  if ("text" in data) {
    yield* changesOf(data, [...CHANGES, ...CONSTANT_CHANGES]);
    if (key === "defined") yield ["no 'defined'", undefined];
    return;
  }
  for (const [name, child] of Object.entries(data)) {
    if (key === "structure" || key === "symmetry") {
      yield [`no '${child.about ?? child[0]}'`, data.filter((each) => each !== child)];
    }
    if (key === "premises") yield [`no premise ${name}`, data.filter((each) => each !== child)];
    for (const [label, mutant] of mutantsOf(child, name)) {
      yield [
        label,
        Array.isArray(data) ? data.with(Number(name), mutant) : { ...data, [name]: mutant },
      ];
    }
  }
}

const NO_RULES = { rules: [], attributes: [], globals: [], reformulations: [], implied: [] };

/** Most mutants fall to one of these quick checks. Only the others get the usual one. */
const TINY = { ...USUAL_REACH, assignments: 40, effort: 0 };
const SAMPLES_ONLY = { ...USUAL_REACH, assignments: 0, size: 4 };

/** Those of the mutants that the checker does not refute. */
function survivorsOf(file, mutants, reach) {
  const bare = { ...file, ...NO_RULES, streamliners: [], channels: [] };
  const survivors = mutants.filter(({ kind, mutant }) => {
    if (kind !== "representation") return false;
    const [verdict] = checkRuleFile({ ...bare, representation: mutant }, reach);
    return !verdict.failure;
  });
  // The other mutants share one file, so that their representation is listed once. Each has its own place.
  const others = mutants.filter(({ kind }) => kind !== "representation");
  if (others.length === 0) return survivors;
  const mutated = { ...bare };
  for (const [at, { kind, mutant }] of others.entries())
    mutated[kind] = [...mutated[kind], { ...mutant, at }];
  const verdicts = [...checkRuleFile(mutated, reach)].filter(
    ({ kind }) => kind !== "representation",
  );
  expect(verdicts.length).toBe(others.length);
  return [
    ...survivors,
    ...verdicts.flatMap(({ span, failure }) => (failure ? [] : others[span.start])),
  ];
}

const isCapped = ({ label }) => label.includes(CAP);

/** Their steps only rank flags, and every ranking is right. */
const RANKINGS = "rules/given/flags.yaml";

/** Samples are slow, so only the loops of representations are cut short. larger.test.ts has the other kinds. */
const mutantsIn = (file) =>
  ["representation", ...Object.keys(NO_RULES)].flatMap((kind) =>
    [file[kind]]
      .flat()
      .flatMap((entry) =>
        [...mutantsOf(entry)].filter(
          ([, mutant]) => file.path !== RANKINGS || mutant.derived === entry.derived,
        ),
      )
      .map(([label, mutant]) => ({ kind, label: `${file.path}: ${label}`, mutant }))
      .filter((each) => kind === "representation" || !isCapped(each)),
  );

/** Mutants that mean the same as their originals, and why. */
const HARMLESS = {
  "rules/collection/operators.yaml: when without isSet(?c)": "int(…) takes any list of integers",
  "rules/collection/order.yaml: ?b . y .<= x": "the added case y = x follows from the rest",
  "rules/function/as-partition.yaml: l k : int(2..m": "the first label is in use if there is one",
  "rules/function/as-partition.yaml: when le(?A) \\/ i": "the guard only picks where it pays",
  "rules/function/as-partition.yaml: when without indexable(?A)":
    "the guard only picks where it pays",
  "rules/function/as-partition.yaml: when without isInt(?B)": "the guard only picks where it pays",
  "rules/function/as-relation.yaml: when le(?T) \\/ i": "the guard only picks where it pays",
  "rules/function/as-relation.yaml: when without isTuple(?T)": "the guard only picks where it pays",
  "rules/function/as-round-trip.yaml: when without interval(?B)":
    "the guard only picks where it pays",
  "rules/function/as-sequence.yaml: when without interval(?B)":
    "the guard only picks where it pays",
  "rules/function/implied.yaml:  max([1,": "the load's domain grows, and its value is defined",
  "rules/function/implied.yaml: when without isInt(?B)": "the guard only picks where it pays",
  "rules/given/steps.yaml: zes), 1)": "with no sizes the result is undefined",
  "rules/function/inverse.yaml: when without indexable(?A)": "the guard only picks where it pays",
  "rules/function/matrix.yaml: when without indexable(?B)": "the guard only picks where it pays",
  "rules/function/matrix-with-flags.yaml:  i)), 2)": "only the first entry is read",
  "rules/function/pair-matrix.yaml:  j ], 2)": "only the first entry is read",
  "rules/given/indexes.yaml: ies + 2)": "a derived given's domain grows",
  "rules/given/indexes.yaml: ies / 31 ": "any number of rows will do",
  "rules/given/indexes.yaml:  30 * 31 ": "any number of rows will do",
  "rules/given/indexes.yaml:  30 + 32": "any number of rows will do",
  "rules/given/indexes.yaml: int(2..)": "there are at least 31 rows",
  "rules/given/levels.yaml: [?x], 1)": "the helper of a key that is out of range is never read",
  "rules/given/levels.yaml: ies + 2)": "a derived given's domain grows",
  "rules/given/levels.yaml: max([1,": "a derived given's domain grows",
  "rules/given/levels.yaml: s ]), 1)": "a derived given's domain grows",
  "rules/integer/operators.yaml: | i : int(2..?": "a factor of 1 is dropped",
  "rules/matrix/recognise.yaml: i) <= 1 ": "tasks that disjunctive covers are kept apart twice",
  "rules/matrix/recognise.yaml:  ?w(i) > 0": "the other case states the constraint in full",
  "rules/matrix/recognise.yaml:  /\\ ?c > 0": "the other case states the constraint in full",
  "rules/matrix/recognise.yaml: D| >= 2 ": "the other case states the constraint in full",
  "rules/matrix/recognise.yaml: e |?D| > 1": "the other case states the constraint in full",
  "rules/matrix/recognise.yaml: when D| >= 0 ": "the guard grows stricter",
  "rules/matrix/recognise.yaml: when D| >= 0)": "the guard only picks where it pays",
  "rules/matrix/recognise.yaml: ?c >= 1 ": "the other case states the constraint in full",
  "rules/matrix/recognise.yaml: i) >= 1 ": "the other case states the constraint in full",
  "rules/matrix/tasks.yaml:  max([1,": "a larger margin does as well",
  "rules/matrix/tasks.yaml: (?D), 1)": "in an empty period the further task takes no time",
  "rules/matrix/tasks.yaml: j) <= 1 ": "tasks that disjunctive covers are kept apart twice",
  "rules/matrix/tasks.yaml: lap([ 2 ": "any one machine will do",
  "rules/sequence/reformulations.yaml: when without indexable(?T)":
    "the guard only picks where it pays",
  "rules/mset/reformulations.yaml: when without has(?self, maxOccur)":
    "an implied bound of 1 does as well",
  "rules/partition/implied.yaml: .max([1,": "the load's domain grows, and its value is defined",
  "rules/partition/implied.yaml: 1..?hi - 1) ": "the total fixes the load that is left out",
  "rules/partition/implied.yaml: l k : int(2..?": "the total fixes the load that is left out",
  "rules/partition/ranked-number.yaml:  ?w(i) > 0": "the other case states the constraint in full",
  "rules/partition/ranked-number.yaml:  be ?c > 0": "the other case states the constraint in full",
  "rules/partition/ranked-number.yaml: ?c >= 1 ": "the other case states the constraint in full",
  "rules/partition/ranked-number.yaml: i) >= 1 ": "the other case states the constraint in full",
  "rules/partition/running-number.yaml:  ?w(i) > 0": "the other case states the constraint in full",
  "rules/partition/running-number.yaml:  be ?c > 0": "the other case states the constraint in full",
  "rules/partition/running-number.yaml: - 1], 1)": "every part's number is at least 1",
  "rules/partition/running-number.yaml: ?c >= 1 ": "the other case states the constraint in full",
  "rules/partition/running-number.yaml: i) >= 1 ": "the other case states the constraint in full",
  "rules/partition/same-part.yaml:  ?T, i .<= j": "the added case is a tautology",
  "rules/permutation/moves.yaml: when without has(?self, maxSize)":
    "the guard only picks where it pays",
  "rules/permutation/moves.yaml: when without has(?self, size)":
    "the guard only picks where it pays",
  "rules/function/fleet.yaml: no 'moves-on'": "it follows from the positions",
  "rules/function/fleet.yaml: no 'enough-vehicles'": "the routes' vehicles differ",
  "rules/function/fleet.yaml: ?least >= 0": "every route has at least no stops",
  "rules/function/fleet.yaml: ?w(x)) < ?": "the premise is stronger",
  "rules/function/fleet.yaml: (cat([1]": "the domain is wider",
  "rules/function/fleet.yaml: v)| > 1 ": "the premise bounds the load anyway",
  "rules/sequence/cycle.yaml: t(a), 1)": "the conjunct beside it needs each time defined",
  "rules/sequence/cycle.yaml: , b), 1)": "the conjunct beside it needs each leg's gap defined",
  "rules/sequence/cycle.yaml: T| >= 3 ": "it follows from the distinct values",
  "rules/sequence/cycle.yaml: l k : int(2..|": "the circuit fixes the successor that is left out",
  "rules/sequence/cycle.yaml: no 'distinct'": "it follows from the circuit",
  "rules/sequence/cycle.yaml: no 'one-circuit'": "it follows from the distinct values",
  "rules/sequence/cycle.yaml: |?T| > 2": "it follows from the distinct values",
  "rules/set/as-partition.yaml: st <= 1 ": "the partition's attributes say the same",
  "rules/set/explicit-with-empty.yaml: ?least >= 1": "every size is 0 or at least 1",
  "rules/set/occurrence.yaml: when without has(?self, maxSize)":
    "the guard only picks where it pays",
  "rules/set/occurrence.yaml: when without has(?self, size)": "the guard only picks where it pays",
  "rules/mset/operators.yaml: when without isMSet(?a)": "some of these rules hold of sets too",
  "rules/set/operators.yaml: when without isCollection(?a)": "'in' takes no other difference",
  "rules/set/routes.yaml: ce([ (2,": "the list is empty",
  "rules/set/routes.yaml: f, |r| >= 0": "the empty route is ruled out beside it",
  "rules/set/routes.yaml: no 'moves-on'": "it follows from the positions",
  "rules/set/subsets.yaml: l) . j <= k": "no slot is both chosen and not chosen",
  "rules/set/pair-flags.yaml:  ?T, i <= j": "the structure keeps the added flags false",
  "rules/set/pair-flags.yaml: [ [ i <= j": "no member has a repeat",
  "rules/set/small-set-flags.yaml: T)), i <= j": "the structure keeps the added flags false",
  "rules/set/small-set-flags.yaml: ?T), j <= k": "the structure keeps the added flags false",
  "rules/set/triple-flags.yaml:  ?T, i <= j": "the structure keeps the added flags false",
  "rules/set/triple-flags.yaml: < j, j <= k": "the structure keeps the added flags false",
  "rules/set/triple-flags.yaml:  [ [ i <= j": "no member has a repeat",
  "rules/set/triple-flags.yaml: j /\\ j <= k": "no member has a repeat",
};

test("the checker catches every harmful mutant of the built-in rules", () => {
  const { files } = loadRules([]);
  const survivors = [];
  for (const file of everyNth(files, 5)) {
    const mutants = mutantsIn(file);
    const capped = mutants.filter(isCapped);
    const others = mutants.filter((each) => !isCapped(each));
    const left = survivorsOf(file, others, TINY);
    const suspects = [...capped, ...left.filter(({ label }) => !(label in HARMLESS))];
    const hardy = survivorsOf(file, suspects, SAMPLES_ONLY);
    survivors.push(...left.filter(({ label }) => label in HARMLESS));
    survivors.push(...survivorsOf(file, hardy, USUAL_REACH));
  }
  const labels = [...new Set(survivors.map(({ label }) => label))].sort();
  if (IS_FULL) expect(labels).toEqual(Object.keys(HARMLESS).sort());
  else expect(labels.filter((label) => !(label in HARMLESS))).toEqual([]);
  const all = files.flatMap(mutantsIn);
  expect(all.length).toBeGreaterThan(400);
  for (const kind of Object.keys(NO_RULES))
    expect(all.filter((each) => each.kind === kind).length, kind).toBeGreaterThan(3);
});
