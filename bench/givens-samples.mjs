// The specifications that givens.mjs runs. Each has a given g, and an instance for any number of entries.

const range = (count, item) => Array.from({ length: count }, (_, at) => item(at + 1));

/** Distinct pairs from 1..n, the lesser first. Each number is the first of about as many. */
function pairs(entries, n) {
  const found = new Map();
  for (let turn = 0; found.size < entries; turn++) {
    const u = 1 + (turn % n);
    const v = 1 + ((u * 7919 + Math.floor(turn / n) * 104729 + 13) % n);
    if (u !== v)
      found.set(Math.min(u, v) * (n + 1) + Math.max(u, v), [Math.min(u, v), Math.max(u, v)]);
  }
  return [...found.values()];
}

const tuple = (items) => `(${items.join(", ")})`;
const set = (items) => `{${items.join(", ")}}`;
const weight = ([u, v]) => 1 + ((u + v) % 3);

/** Five entries for each vertex, so 10,000 are on 1..2000. */
const graph = (write) => (entries) => ({
  n: entries / 5,
  g: write(pairs(entries, entries / 5), entries / 5),
});

const edges = graph((all) => set(all.map(set)));
const arcs = graph((all) => set(all.map(tuple)));
const relation = graph((all) => `relation(${all.map(tuple).join(", ")})`);
const triples = graph(
  (all) => `relation(${all.map((pair) => tuple([...pair, pair[0]])).join(", ")})`,
);
const weights = graph(
  (all) => `function(${all.map((pair) => `${tuple(pair)} --> ${weight(pair)}`).join(", ")})`,
);
const listed = (word) => graph((all) => `${word}(${all.map(tuple).join(", ")})`);

function rows(all, n) {
  const found = range(n, () => []);
  for (const [u, v] of all) found[u - 1].push(v);
  return found;
}

const mapping = (values) =>
  `function(${values.map((value, at) => `${at + 1} --> ${value}`).join(", ")})`;
const neighbours = graph((all, n) => mapping(rows(all, n).map(set)));

/** One set has half of the entries. */
const hub = (entries) => {
  const n = entries / 2;
  return { n, g: mapping(range(n, (u) => set(u === 1 ? range(n - 1, (v) => v + 1) : [u - 1]))) };
};

const fives = (n) => ({
  n,
  g: `partition(${range(n / 5, (k) => set(range(5, (i) => 5 * k - 5 + i))).join(", ")})`,
});
const lopsided = (n) => ({
  n,
  g: `partition(${[range(n / 2, (i) => i), ...range(n / 2, (i) => [n / 2 + i])].map(set).join(", ")})`,
});
const owners = (n) => ({ n, g: mapping(range(n, (u) => 1 + ((u * 7919) % (n / 5)))) });

const HEAD = "given n : int(1..)\nletting V be domain int(1..n)";
const COLOURS = "find c : function (total) V --> int(1..40)";

const sample = (domain, constraint, instance, more = {}) => ({
  specification: `${more.head ?? HEAD}\ngiven g : ${domain}\n${more.find ?? COLOURS}\nsuch that ${constraint}\n`,
  parameters(entries) {
    const { n, g } = instance(entries);
    return more.parameters?.(n, g) ?? `letting n be ${n}\nletting g be ${g}\n`;
  },
  /** If there is one, it is validated, and nothing is solved. */
  solution:
    more.validates &&
    ((entries) => `letting c be ${mapping(range(instance(entries).n, () => 1))}\n`),
});

const EDGES = "set of set (size 2) of V";
const RELATION = "relation of (V * V)";
const PARTITION = "partition from V";
const WEIGHTS = "function (V, V) --> int(1..3)";
const SETS = "function (total) V --> set of V";
const OWNERS = "function (total) V --> V";
const apart = (test) => `forAll u, v : V . ${test} -> c(u) != c(v)`;
const next = (test) => `forAll u : int(1..n - 1) . ${test} -> c(u) != c(u + 1)`;
const VALIDATES = { validates: true };

export const SAMPLES = {
  edges: sample(EDGES, apart("{u, v} in g"), edges),
  together: sample(PARTITION, next("together({u, u + 1}, g)"), fives),
  party: sample(PARTITION, "forAll u : V . forAll v in party(u, g) . u < v -> c(u) != c(v)", fives),
  partial: sample(WEIGHTS, "forAll e in defined(g) . c(e[1]) != c(e[2]) + g(e)", weights),
  relation: sample(RELATION, apart("g(u, v)"), relation),
  projection: sample(
    RELATION,
    "forAll u : V . forAll t in g(u, _) . c(u) <= c(t[1])",
    relation,
    VALIDATES,
  ),
};

/** Other wordings, and neighbouring types. */
export const VARIANTS = {
  "edges-next": sample(EDGES, next("{u, u + 1} in g"), edges),
  "edges-ordered": sample(EDGES, "forAll u, v : V, u < v, {u, v} in g . c(u) != c(v)", edges),
  "edges-above": sample(
    EDGES,
    "forAll u : V . forAll v : int(u + 1..n) . {u, v} in g -> c(u) != c(v)",
    edges,
  ),
  "edges-or": sample(EDGES, "forAll u, v : V . !({u, v} in g) \\/ c(u) != c(v)", edges),
  "edges-at": sample(EDGES, "forAll u : V . forAll e in g . u in e -> c(u) <= c(max(e))", edges),
  "edges-subset": sample("set of set of V", next("(exists e in g . {u, u + 1} subsetEq e)"), edges),
  "edges-pairs": sample(
    EDGES,
    "forAll {u, v} subsetEq toSet([i | i : V]) . {u, v} in g -> c(u) != c(v)",
    edges,
  ),
  "edges-degree": sample(EDGES, "forAll u : V . c(u) <= 1 + sum e in g . toInt(u in e)", edges),
  "edges-enum": sample(EDGES, apart("{u, v} in g"), edges, {
    head: "given V new type enum",
    parameters: (n, g) =>
      `letting V be new type enum ${set(range(n, (u) => `v${u}`))}\nletting g be ${g.replace(/\d+/g, "v$&")}\n`,
  }),
  arcs: sample("set of (V, V)", apart("(u, v) in g"), arcs),
  "arcs-either": sample("set of (V, V)", apart("(u, v) in g \\/ (v, u) in g"), arcs),
  "arcs-back": sample("set of (V, V)", "forAll (u, v) in g . !((v, u) in g) -> c(u) != c(v)", arcs),
  "arcs-open": sample("set of (int, int)", apart("(v, u) in g"), arcs),
  "arcs-paths": sample(
    "set of (V, V)",
    "forAll (u, v), (w, x) in g, v = w, u % 9 = 0 . c(u) != c(x)",
    arcs,
  ),
  "arcs-subset": sample("set of (V, V)", next("{(u, u + 1)} subsetEq g"), arcs),
  mset: sample("mset of (V, V)", apart("freq(g, (u, v)) > 0"), listed("mset")),
  "mset-in": sample("mset of (V, V)", apart("(u, v) in g"), listed("mset")),
  sequence: sample("sequence of (V, V)", apart("(u, v) in range(g)"), listed("sequence")),
  row: sample(RELATION, "forAll u : V . forAll t in g(u, _) . c(u) != c(t[1])", relation),
  column: sample(RELATION, "forAll v : V . forAll t in toSet(g(_, v)) . c(t[1]) != c(v)", relation),
  "row-size": sample(RELATION, "forAll u : V . c(u) <= 1 + |g(u, _)|", relation),
  "row-sum": sample(
    RELATION,
    "forAll u : V . (sum v : V . toInt(g(u, v)) * c(v)) <= 40 * c(u) + 900",
    relation,
  ),
  ternary: sample(
    "relation of (V * V * V)",
    "forAll u, v, w : V . g(u, v, w) -> c(v) != c(w)",
    triples,
  ),
  "ternary-row": sample(
    "relation of (V * V * V)",
    "forAll v : V . forAll (u, w) in g(_, v, _) . c(v) != c(w)",
    triples,
  ),
  "partial-defined": sample(
    WEIGHTS,
    "forAll u, v : V . (u, v) in defined(g) -> c(u) != c(v) + g((u, v))",
    weights,
  ),
  "partial-pairs": sample(WEIGHTS, "forAll ((u, v), w) in g . c(u) != c(v) + w", weights),
  sets: sample(SETS, apart("v in g(u)"), neighbours),
  "sets-inverse": sample(SETS, apart("u in g(v)"), neighbours),
  "sets-hub": sample(SETS, "forAll u : V . forAll v in g(u) . c(u) != c(v)", hub),
  "sets-hub-inverse": sample(SETS, apart("u in g(v)"), hub),
  "pre-image": sample(OWNERS, "forAll v : V . allDiff([c(u) | u <- preImage(g, v)])", owners),
  "same-image": sample(OWNERS, "forAll u, v : V . u < v /\\ g(u) = g(v) -> c(u) != c(v)", owners),
  "together-all": sample(PARTITION, apart("u < v /\\ together({u, v}, g)"), fives),
  "together-lopsided": sample(PARTITION, next("together({u, u + 1}, g)"), lopsided),
  apart: sample(PARTITION, next("apart({u, u + 1}, g)"), fives),
  "party-size": sample(PARTITION, "forAll u : V . c(u) >= |party(u, g)|", fives),
  "party-in": sample(PARTITION, next("u + 1 in party(u, g)"), fives),
  "party-open": sample(
    "partition from int",
    "forAll u : V . forAll v in party(u, g) . u < v -> c(u) != c(v)",
    fives,
  ),
  parts: sample(PARTITION, "forAll p in parts(g) . allDiff([c(u) | u <- p])", fives),
  letting: sample(
    RELATION,
    "forAll (u, v) in g . degree[u] < degree[v] -> c(u) != c(v)",
    relation,
    {
      find: `letting degree be [ |g(u, _)| + |g(_, u)| | u : V ]\n${COLOURS}`,
    },
  ),
  "valid-column": sample(RELATION, "forAll v : V . |g(_, v)| >= c(v) - 1", relation, VALIDATES),
  "valid-party": sample(
    PARTITION,
    "forAll u : V . |party(u, g)| >= c(u) /\\ (together({u, 1}, g) \\/ u > 5)",
    fives,
    VALIDATES,
  ),
  "valid-pre-image": sample(
    OWNERS,
    "forAll v : V . |preImage(g, v)| >= c(v) - 1 /\\ v in defined(g)",
    owners,
    VALIDATES,
  ),
};
