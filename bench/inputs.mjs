// The inputs that speed.mjs generates.

const range = (count, item) => Array.from({ length: count }, (_, at) => item(at + 1));
const weightOf = (item) => 1 + ((item * 7919) % 100);
const gainOf = (item) => 1 + ((item * 104729) % 97);

export const knapsack = {
  /** With the names of CSPLib's problem 133, so that these instances serve that one too. */
  specification: `given items new type enum
given gain, weight : function (total) items --> int
given capacity : int
find picked : set of items
maximising sum item in picked . gain(item)
such that (sum item in picked . weight(item)) <= capacity
`,

  parameters(count) {
    const mapping = (value) => range(count, (item) => `a${item} --> ${value(item)}`).join(", ");
    return `letting items be new type enum {${range(count, (item) => `a${item}`).join(", ")}}
letting gain be function(${mapping(gainOf)})
letting weight be function(${mapping(weightOf)})
letting capacity be ${count * 100}
`;
  },

  /** Picks every other item. The model has to hold one flag for each, and at most the total gain. */
  primeSolution(model, count) {
    const picked = range(count, (item) => item % 2 === 0);
    const gain = picked.reduce((sum, flag, at) => sum + (flag ? gainOf(at + 1) : 0), 0);
    const lettings = [...model.matchAll(/^find (\w+)\s*:\s*(\w+)/gm)].map(
      ([, name, kind]) =>
        `letting ${name} be ${kind === "matrix" ? `[${picked.join(", ")}]` : gain}\n`,
    );
    return `language ESSENCE' 1.0\n${lettings.join("")}`;
  },
};

/** Different constraints on a set, a function and an integer. */
export function constraints(count) {
  const forms = [
    (k) => `${k} in s -> x != ${k}`,
    (k) => `f(${k}) + x <= n + ${k}`,
    (k) => `forAll e in s . f(e) != e + ${k}`,
    (k) => `|s intersect {${k}, ${k + 1}}| <= f(${k})`,
  ];
  return `given n : int(1..)
find s : set of int(1..n)
find f : function (total) int(1..n) --> int(1..n)
find x : int(1..n)
such that ${["x >= 1", ...range(count, (k) => forms[k % forms.length](k))].join(",\n    ")}
`;
}

export function union(count) {
  const sets = range(count, (at) => `s${at}`);
  return `find ${sets.join(", ")} : set of int(1..10)\nsuch that |${sets.join(" union ")}| = 7\n`;
}

export const brackets = (depth) =>
  `find x : int(1..9)\nsuch that ${"(1 + ".repeat(depth)}x${")".repeat(depth)} = ${depth + 2}\n`;
