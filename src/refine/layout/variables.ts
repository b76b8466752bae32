/** A declared variable or parameter, with its choices of representation. */
import { cellsOf } from "../../algebra/estimate.js";
import type { Value } from "../../evaluate/values.js";
import { cached } from "../../syntax/containers.js";
import { fail, type Span } from "../../syntax/diagnostic.js";
import { showDomain } from "../../syntax/print/printer.js";
import type { Domain, Expr } from "../../syntax/tree.js";
import type { Scope } from "../scope.js";
import { declareLeaves, layOut, valueOfLayout, type Laid } from "./layouts.js";
import { lightest } from "./lightest.js";
import { menusFor, nthChoices, numberOf, outerCollections, type Menu } from "./options.js";
import type { Measure } from "./parameters.js";

/** A variable under one choice of representations. */
export interface Encoding {
  readonly variable: Variable;
  /** The choice's number among the variable's menus. */
  readonly number: bigint;
  readonly laid: Laid;
  readonly value: Expr;
  /** The number of Essence′ scalars, at nominal parameter values. */
  readonly cells: number;
}

/** A decision variable, a given, or a constant letting that is laid out like a given. */
export interface Variable {
  readonly name: string;
  readonly span: Span;
  readonly role: "find" | "given";
  readonly domain: Domain;
  readonly menus: readonly Menu[];
  /** The choice with the fewest scalars. */
  readonly initial: bigint;
  readonly measures: readonly Measure[];
  readonly constant?: Value;
  encoding(number: bigint): Encoding;
}

export function variableOf(
  declared: Omit<Variable, "menus" | "initial" | "encoding">,
  breaksSymmetry: boolean,
  scope: Scope,
): Variable {
  const { name, span, role, domain } = declared;
  const menus = menusFor(domain, role, scope);
  const unfit = outerCollections(domain).find((_, at) => menus[at]?.length === 0);
  if (unfit)
    fail(`no representation fits ${showDomain(unfit)}`, span, "a rule file may be missing");
  const encodings = new Map<bigint, Encoding>();
  const encoding = (number: bigint): Encoding =>
    cached(encodings, number, () => {
      const laid = layOut(domain, nthChoices(menus, number), { name, role, breaksSymmetry }, scope);
      declareLeaves(laid, scope);
      const cells = [...laid.declared.values()].reduce(
        (sum, each) => sum + cellsOf(each, scope),
        0,
      );
      return { variable, number, laid, value: valueOfLayout(laid, scope), cells };
    });
  const variable = {
    ...declared,
    menus,
    initial: numberOf(menus, lightest(menus, scope)),
    encoding,
  };
  return variable;
}
