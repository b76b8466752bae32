/** How one model was derived, spelt for people to read. `explain` prints it, and the playground shows it. */
import { isTrue } from "../../algebra/scalars.js";
import { nthChoices, type Choice } from "../../refine/layout/options.js";
import { isRepresented, type Encoding } from "../../refine/layout/variables.js";
import { derive, type Derivation } from "../../space/derivation.js";
import type { Point } from "../../space/point.js";
import type { Space } from "../../space/space.js";
import type { Assumed } from "../../streamline/streamliners.js";
import { locate, type Span } from "../../syntax/diagnostic.js";
import { showDomain } from "../../syntax/print/printer.js";
import type { Expr } from "../../syntax/tree.js";
import { neat } from "../contents.js";
import { Speller } from "./spelling.js";

/** A representation, at one level of one variable. */
export interface Chosen {
  readonly name: string;
  readonly variable: string;
  /** Where the variable is declared, and where the representation is. */
  readonly span: Span;
  readonly rule: Span;
  /** The domain, and then each part with its own. */
  readonly before: string;
  readonly after: readonly string[];
  /** The constraints that it needs. */
  readonly given: readonly Span[];
}

export interface Account {
  readonly representations: readonly Chosen[];
  readonly pieces: readonly (Omit<Derivation, "result"> & { readonly result: Expr })[];
}

export const place = (span: Span): string => `${span.source.name}:${locate(span).line}`;

export const flatten = (choices: readonly Choice[]): Choice[] =>
  choices.flatMap((each) => [each, ...flatten(each.inner)]);

export const spelt = (expr: Expr): Expr => new Speller().spell([expr])[0] ?? expr;

function chosenIn({ refinement }: Space, { variable, number }: Encoding): Chosen[] {
  if (!isRepresented({ variable, number })) return [];
  return flatten(nthChoices(variable.menus, number)).map(({ candidate }) => {
    const { representation, domain, parts, sources = [] } = candidate;
    const sites = new Set(sources.flatMap((piece) => refinement.siteStating(piece) ?? []));
    return {
      name: representation.name,
      variable: variable.name,
      span: variable.span,
      rule: representation.span,
      before: showDomain(domain),
      after: [...parts].map(
        ([name, part]) => `${representation.back ? variable.name : name} : ${showDomain(part)}`,
      ),
      given: [...sites].map(({ span }) => span),
    };
  });
}

export function accountOf(
  space: Space,
  point: Point,
  streamliners: readonly Assumed[] = [],
): Account {
  const scope = space.refinement.declarations.scope();
  const pieces = derive(space, point, streamliners)
    .filter(({ result, steps }) => !isTrue(result) || steps.length > 0)
    .map((piece) => {
      const speller = new Speller();
      const steps = piece.steps.map((step) => {
        const [before = step.before, after = step.after] = speller.spell([step.before, step.after]);
        return { ...step, before, after };
      });
      return { ...piece, steps, result: spelt(neat(piece.result, scope)) };
    });
  const encodings = space.encodingsAt(point).flat();
  return { representations: encodings.flatMap((each) => chosenIn(space, each)), pieces };
}
