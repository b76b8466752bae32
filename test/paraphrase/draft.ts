/** A specification on its way to a paraphrase, with every expression that a rewrite may replace. */
import { check } from "../../src/check/specification.js";
import type { Span } from "../../src/syntax/diagnostic.js";
import { parse } from "../../src/syntax/parse/parser.js";
import { render } from "../../src/syntax/print/layout.js";
import { statementDoc } from "../../src/syntax/print/printer.js";
import { operation } from "../../src/syntax/build.js";
import {
  mapChildren,
  mapDomain,
  mapQualifier,
  patternNames,
  visit,
} from "../../src/syntax/traverse.js";
import type { Expr, Name, Qualifier, Statement } from "../../src/syntax/tree.js";
import type { Random } from "../property/random.js";
import { after, within, type Names } from "./knowledge.js";
import { named, when } from "./writing.js";

export interface Site {
  readonly expr: Expr;
  readonly names: Names;
  /** The place of its statement. */
  readonly at: number;
}

/** The changed statements, and the text that changed, for a report. */
export interface Change {
  readonly statements: readonly Statement[];
  readonly before: string;
  readonly after: string;
}

export interface Setting {
  readonly draft: Draft;
  readonly names: Names;
  readonly random: Random;
}

/** Another way to write an expression, or nothing if the rewrite is not for it. */
export type Rewrite = (expr: Expr, setting: Setting) => Expr | undefined | false;

/** One change to a whole specification, or nothing if there is no place for it. */
export type Edit = (draft: Draft, random: Random) => Change | undefined;

/** Maps the expressions that a paraphrase may change. */
export function mapStatement(statement: Statement, map: (expr: Expr) => Expr): Statement {
  if (statement.kind === "where" || statement.kind === "given") return statement;
  if ("value" in statement) return { ...statement, value: map(statement.value) };
  if (statement.kind !== "find" && statement.kind !== "domain") return statement;
  return { ...statement, domain: mapDomain(statement.domain, map) };
}

export const showStatement = (statement: Statement): string =>
  render(statementDoc(statement), Infinity);

/** After a quantifier's first qualifier, `x in S` is a guard if `x` is in scope. So is a Boolean before a binder. */
function disambiguated(qualifier: Qualifier, names: Names): Qualifier[] {
  if (qualifier.kind !== "binder") return [qualifier];
  const { patterns, relation, domain, source } = qualifier;
  const isKnown = (pattern: Expr): boolean =>
    patternNames(pattern).some(({ name }) => names.has(name));
  const isPattern = (each: Expr): boolean =>
    each.kind === "name" ||
    (each.kind === "op" && ["tuple", "set"].includes(each.op) && each.args.every(isPattern)) ||
    (each.kind === "matrix" && each.items.every(isPattern));
  const [first, ...rest] = patterns;
  if (rest.length > 0 && first?.kind === "name" && isKnown(first))
    return [when(first), ...disambiguated({ ...qualifier, patterns: rest }, names)];
  const tests = patterns.some((each) => isKnown(each) || !isPattern(each));
  if (!tests || domain || !source || !relation || relation === "<-") return [qualifier];
  return patterns.map((each) => when(operation(relation, [each, source])));
}

export class Draft {
  readonly statements: readonly Statement[];
  readonly sites: Site[] = [];
  private readonly header: string;
  private readonly kinds = new Map<Span, string | undefined>();
  private readonly words: Set<string>;

  /** It throws if the text is not a valid specification. */
  constructor(readonly text: string) {
    const program = parse({ name: "paraphrase.essence", text });
    this.header = `language Essence ${program.dialect}`;
    this.words = new Set(text.match(/\w+/g));
    for (const statement of check(program).statements) {
      mapStatement(statement, (whole) => {
        visit(whole, (each) => this.noteKind(each));
        return whole;
      });
    }
    let names: Names = new Map();
    this.statements = program.statements.map((statement, at) => {
      const walked = mapStatement(statement, (expr) => this.walk(expr, names, at));
      names = after(names, statement);
      return walked;
    });
  }

  /** The checker keeps each expression's span. Where it gives one to two kinds of value, neither counts. */
  private noteKind({ kind, span, type }: Expr): void {
    // A quantifier shares its span with its list.
    if (!span || kind === "comprehension") return;
    const clashes = this.kinds.has(span) && this.kinds.get(span) !== type?.kind;
    this.kinds.set(span, clashes ? undefined : type?.kind);
  }

  private walk(expr: Expr, names: Names, at: number): Expr {
    let walked: Expr;
    if (expr.kind === "comprehension") {
      const qualifiers: Qualifier[] = [];
      let inner = names;
      for (const [place, written] of expr.qualifiers.entries()) {
        for (const qualifier of place === 0 ? [written] : disambiguated(written, inner)) {
          qualifiers.push(mapQualifier(qualifier, (each) => this.walk(each, inner, at)));
          inner = within(inner, qualifier);
        }
      }
      walked = { ...expr, qualifiers, body: this.walk(expr.body, inner, at) };
    } else walked = mapChildren(expr, (child) => this.walk(child, names, at));
    this.sites.push({ expr: walked, names, at });
    return walked;
  }

  /** The kind of its type, such as "int" or "set", if that is known. */
  kindOf({ kind, span }: Expr): string | undefined {
    return kind === "comprehension" ? "matrix" : span && this.kinds.get(span);
  }

  /** A name that the specification does not have, nor any earlier call gave. */
  fresh(stem: string): Name {
    let name = stem;
    for (let number = 2; this.words.has(name); number++) name = `${stem}${number}`;
    this.words.add(name);
    return named(name);
  }

  /** The statements, with another expression at a site. */
  replaced({ expr, at }: Site, replacement: Expr): Statement[] {
    const replace = (each: Expr): Expr =>
      each === expr ? replacement : mapChildren(each, replace);
    return this.statements.with(at, mapStatement(this.statements[at]!, replace));
  }

  show(statements = this.statements): string {
    return [this.header, ...statements.map(showStatement)].map((line) => `${line}\n`).join("");
  }
}
