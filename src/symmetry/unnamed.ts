/** Which unnamed types are really symmetric: nothing in the specification tells their members apart. */
import { statementsOf, type Specification } from "../check/specification.js";
import { typeOf } from "../syntax/build.js";
import type { Diagnostic, Span } from "../syntax/diagnostic.js";
import type { Expr } from "../syntax/tree.js";
import { mentionsType, type Type } from "../syntax/types.js";
import { firstOrderedUse } from "./blindness.js";

export interface UnnamedType {
  readonly name: string;
  readonly size: Expr;
  readonly span: Span;
}

export const involves = (type: Type, names: { has(name: string): boolean }): boolean =>
  mentionsType(type, (each) => each.kind === "unnamed" && names.has(each.name));

/** The unnamed types that decision variables use. */
export function unnamedTypes(spec: Specification): UnnamedType[] {
  const finds = statementsOf(spec, "find");
  return statementsOf(spec, "unnamed").filter(({ name }) =>
    finds.some(({ domain }) => involves(typeOf(domain), new Set([name]))),
  );
}

/** The types whose symmetry may be broken, and a warning for each of the others. */
export function symmetricTypes(spec: Specification): {
  types: UnnamedType[];
  warnings: Diagnostic[];
} {
  const warnings: Diagnostic[] = [];
  const types = unnamedTypes(spec).filter(({ name }) => {
    const leave = (reason: string, span: Span | undefined): false => {
      warnings.push({
        severity: "warning",
        message: `the symmetry of '${name}' is left unbroken, since ${reason}`,
        span,
      });
      return false;
    };
    const given = statementsOf(spec, "given").find(({ domain }) =>
      involves(typeOf(domain), new Set([name])),
    );
    if (given)
      return leave(`the parameter '${given.name}' may tell its members apart`, given.nameSpan);
    const use = firstOrderedUse(spec, (type) => involves(type, new Set([name])));
    return use ? leave("this may depend on the order of its members", use) : true;
  });
  return { types, warnings };
}
