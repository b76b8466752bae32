/** Reads `--represent`, which narrows the choices open to a variable. */
import {
  countOf,
  nthChoices,
  parseChoices,
  restricted,
  showChoices,
  type ChoicePattern,
  type Menu,
} from "../refine/layout/options.js";
import type { Variable } from "../refine/layout/variables.js";
import { didYouMean, fail } from "../syntax/diagnostic.js";
import type { Refinement } from "./refinement.js";

const LISTED = 30n;

function listChoices(menus: readonly Menu[], most = LISTED): string[] {
  const count = countOf(menus);
  const shown = Array.from({ length: Number(count < most ? count : most) }, (_, at) =>
    showChoices(nthChoices(menus, BigInt(at))),
  );
  return count > most ? [...shown, `and ${count - most} more`] : shown;
}

export function restrictions(
  refinement: Refinement,
  represent: readonly string[],
): Map<Variable, readonly Menu[]> {
  const { variables } = refinement.declarations;
  const open = [...variables.values()]
    .filter(({ menus }) => menus.length > 0)
    .map(({ name }) => name);
  const alternatives = new Map<Variable, ChoicePattern[][]>();
  for (const text of represent) {
    const [, name = "", choice = ""] = /^\s*(.+?)\s*=(.*)$/s.exec(text) ?? [];
    const patterns =
      parseChoices(choice) ??
      fail(`cannot read --represent '${text}'`, undefined, "write it as 'x=Explicit(Occurrence)'");
    const variable = open.includes(name) ? variables.get(name) : undefined;
    if (!variable) {
      const hint =
        `${didYouMean(name, open) ?? ""} those with representations: ${open.join(", ") || "none"}`.trim();
      fail(`'${name}' is not a variable with a representation`, undefined, hint);
    }
    const fits = (menus: readonly Menu[], each: readonly ChoicePattern[]): boolean =>
      each.length <= menus.length &&
      each.every((pattern, at) =>
        menus[at]?.some(
          (c) => c.representation.name === pattern.name && fits(c.menus, pattern.inner),
        ),
      );
    if (!fits(variable.menus, patterns)) {
      const hint = `its representations are:\n${listChoices(variable.menus)
        .map((each) => `    ${each}`)
        .join("\n")}`;
      fail(`'${name}' cannot be represented as '${choice.trim()}'`, undefined, hint);
    }
    alternatives.set(variable, [...(alternatives.get(variable) ?? []), patterns]);
  }
  return new Map(
    [...alternatives].map(([variable, patterns]) => [
      variable,
      restricted(variable.menus, patterns),
    ]),
  );
}
