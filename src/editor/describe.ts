/** What a declared name is: its category, its type, and the representations on offer. */
import { newContext, withGlobals } from "../check/context.js";
import { checkIn, type Specification } from "../check/specification.js";
import { spaceOf, USUAL_OPTIONS } from "../emit/models.js";
import { givensIn } from "../instances/givens.js";
import { countOf } from "../refine/layout/options.js";
import type { RuleSet } from "../rules/rule-set.js";
import { numberedChoices } from "../space/restrictions.js";
import { domainAsSet, typeOf } from "../syntax/build.js";
import { cached } from "../syntax/containers.js";
import { textOf } from "../syntax/diagnostic.js";
import { showDomain } from "../syntax/print/printer.js";
import { asWritten } from "../syntax/print/written.js";
import type { Statement } from "../syntax/tree.js";
import { showType } from "../syntax/types.js";
import { touches, type Analysis, type Declaration } from "./analysis.js";
import { diagnosticsOf } from "./problems.js";

export type Category = "constant" | "parameter" | "decision variable" | "quantified variable";

export interface Description {
  /** Absent where the declaration does not parse. */
  readonly category?: Category;
  /** It names a domain or a type, and not a value. */
  readonly isDomain: boolean;
  readonly isMember: boolean;
  readonly type?: string;
  /** As in `find s : set of int(1..n)`. */
  readonly signature: string;
}

/** The statement that declares a name, or the enum that it is a member of. */
export const statementOf = (
  { program }: Analysis,
  { start, name }: Declaration,
): Statement | undefined => {
  const around = program.statements.filter(({ span }) => touches(span, start));
  return around.find((each) => "name" in each && each.name === name) ?? around[0];
};

function categoryOf({ spec }: Analysis, { entity, isLocal }: Declaration): Category | undefined {
  if (isLocal) return "quantified variable";
  if (!entity || !spec) return undefined;
  if (entity.kind === "value" && entity.expr.kind === "name" && entity.expr.decision)
    return "decision variable";
  const meaning = entity.kind === "domain" ? domainAsSet(entity.domain) : entity.expr;
  return givensIn(spec, meaning).length > 0 ? "parameter" : "constant";
}

const LONGEST = 200;

function signatureOf(
  declaration: Declaration,
  statement: Statement | undefined,
  type?: string,
): string {
  const { name, entity, isLocal } = declaration;
  const own =
    !isLocal && statement && "name" in statement && statement.name === name ? statement : undefined;
  if (own?.kind === "given" || own?.kind === "find")
    return `${own.auxiliary ? "findAux" : own.kind} ${name} : ${showDomain(own.domain)}`;
  if (own) {
    const text = `${own.kind === "enum" && !own.members ? "given" : "letting"} ${textOf(own.span)}`;
    return text.length > LONGEST ? `${text.slice(0, LONGEST)} …` : text;
  }
  const known = entity?.domain ? showDomain(asWritten(entity.domain)) : type;
  return known ? `${name} : ${known}` : name;
}

export function describe(analysis: Analysis, declaration: Declaration): Description {
  const { entity, isLocal } = declaration;
  const type = entity && showType(typeOf(entity.kind === "domain" ? entity.domain : entity.expr));
  const statement = statementOf(analysis, declaration);
  return {
    category: categoryOf(analysis, declaration),
    isDomain: entity?.kind === "domain",
    isMember: !isLocal && entity?.kind === "value" && statement?.kind === "enum",
    type,
    signature: signatureOf(declaration, statement, type),
  };
}

/** The specification without its faulty statements, nor those that need them. */
function soundPartOf({ program, globals }: Analysis): Specification | undefined {
  for (let { statements } = program; statements.length > 0;) {
    const context = withGlobals(newContext(program.dialect), globals);
    const spec = checkIn({ ...program, statements }, context);
    const errors = context.diagnostics.filter(({ severity }) => severity === "error");
    if (errors.length === 0) return spec;
    const rest = statements.filter(
      ({ span }) => !errors.some((each) => each.span && touches(span, each.span.start)),
    );
    if (rest.length === statements.length) break;
    statements = rest;
  }
  return undefined;
}

export interface Offer {
  /** As `--represent` takes them. A long list is cut short. */
  readonly choices: readonly string[];
  readonly count: bigint;
}

const offers = new WeakMap<Analysis, Map<string, Offer>>();

/** By variable. One that needs no representation, or cannot be refined, has no entry. */
export function offersIn(analysis: Analysis, rules: () => RuleSet): ReadonlyMap<string, Offer> {
  return cached(offers, analysis, () => {
    const found = new Map<string, Offer>();
    diagnosticsOf(analysis.source, () => {
      const spec = analysis.isSound ? analysis.spec : soundPartOf(analysis);
      if (!spec) return;
      const { variables } = spaceOf(spec, rules(), {
        ...USUAL_OPTIONS,
        channelling: false,
      }).refinement.declarations;
      for (const [name, variable] of variables)
        if (variable.menus.length > 0 && variable.constant === undefined)
          found.set(name, { choices: numberedChoices(variable), count: countOf(variable.menus) });
    });
    return found;
  });
}
