/** Names without the representations in them: `plan_part` for `plan_RankedNumber_part`, and `s` for `s_Occurrence`. */
import type { Encoding } from "../refine/layout/variables.js";
import type { Layout } from "../rules/layout.js";
import { displayName } from "../syntax/build.js";
import { withFields } from "../syntax/types.js";

type Branch = readonly [word: string, layout: Layout];

function branchesOf(layout: Layout): Branch[] {
  switch (layout.kind) {
    case "leaf":
    case "constant":
      return [];
    case "tuple":
      return layout.items.map((item, at) => [`${at + 1}`, item]);
    case "variant":
      return [["tag", layout.tag], ...withFields(layout, layout.items)];
    case "matrix":
      return layout.has
        ? [
            ["has", layout.has],
            ["", layout.entry],
          ]
        : [["", layout.entry]];
    case "collection":
      return [...layout.parts];
  }
}

/** Each leaf, with the words that tell it from the others. */
function pathsOf(layout: Layout): { leaf: string; words: string[] }[] {
  if (layout.kind === "leaf") return [{ leaf: layout.name.name, words: [] }];
  const branches = branchesOf(layout)
    .map(([word, inner]) => ({ word, paths: pathsOf(inner) }))
    .filter(({ paths }) => paths.length > 0);
  return branches.flatMap(({ word, paths }) =>
    branches.length > 1 && word
      ? paths.map(({ leaf, words }) => ({ leaf, words: [word, ...words] }))
      : paths,
  );
}

/**
 * The short name of each leaf that can have one. A leaf keeps its long name if the short one is the user's for
 * something else, or an earlier leaf's, as where two encodings of a variable have one matrix each.
 */
export function shortNames(
  encodings: readonly Encoding[],
  declared: Iterable<string>,
): Map<string, string> {
  const users = new Set(declared);
  const taken = new Set<string>();
  const names = new Map<string, string>();
  for (const { variable, laid } of encodings) {
    const own = displayName(variable.name);
    for (const { leaf, words } of pathsOf(laid.layout)) {
      const short = words.length > 0 ? [own.replaceAll('"', ""), ...words].join("_") : own;
      if (taken.has(short) || (users.has(short) && short !== variable.name)) continue;
      taken.add(short);
      names.set(leaf, short);
    }
  }
  return names;
}
