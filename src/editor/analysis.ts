/** One reading of a file, however faulty: its problems, and what each name in it stands for. */
import { FAULTY, newContext, type Context, type Entity } from "../check/context.js";
import { dialectsOf } from "../check/dialects.js";
import { checkIn, type Specification } from "../check/specification.js";
import { cached } from "../syntax/containers.js";
import { collectErrors, type Diagnostic, type Source } from "../syntax/diagnostic.js";
import { NO_GLOBALS, type GlobalFile } from "../syntax/globals.js";
import { Lexer, type Token } from "../syntax/parse/lexer.js";
import { parseRecovering, wholeOf, type Gap } from "../syntax/parse/parser.js";
import { visit } from "../syntax/traverse.js";
import type { Dialect, Expr, Program, Statement } from "../syntax/tree.js";
import { withinLimits } from "../translate/conditions.js";
import { checkConstants } from "../translate/instance.js";
import { boundIn, declaredIn } from "./gaps.js";
import { diagnosticsOf, problemsIn, type Problem, type Range } from "./problems.js";

/** Its range is that of the name where it is declared. */
export interface Declaration extends Range {
  readonly name: string;
  /** A quantifier or a comprehension binds it. */
  readonly isLocal: boolean;
  /** Absent where the declaration does not parse. */
  readonly entity?: Entity;
}

export interface Occurrence extends Range {
  readonly declaration: Declaration;
}

export const touches = ({ start, end }: Range, offset: number): boolean =>
  start <= offset && offset <= end;

const isError = ({ severity }: Diagnostic): boolean => severity === "error";

function expressionsOf(statement: Statement): readonly Expr[] {
  if (statement.kind === "branching") return statement.items;
  if (statement.kind === "unnamed") return [statement.size];
  const roots: Expr[] = "value" in statement ? [statement.value] : [];
  if ("domain" in statement && statement.domain)
    roots.push({ kind: "domain", domain: statement.domain });
  return roots;
}

export class Analysis {
  program: Program;
  gaps: readonly Gap[] = [];
  /** As far as it could be checked. Only if the file `isSound` is it fit for more than looking up names. */
  spec?: Specification;
  readonly diagnostics: Diagnostic[] = [];
  private unparsed: readonly Token[] = [];
  private resolved?: readonly Occurrence[];

  constructor(
    readonly source: Source,
    dialect: Dialect,
    /** The user's own. */
    readonly globals: readonly GlobalFile[] = NO_GLOBALS,
  ) {
    this.program = { source, dialect, statements: [], comments: [] };
    collectErrors(this.diagnostics, () => withinLimits(wholeOf(source), () => this.read(dialect)));
  }

  get isSound(): boolean {
    return !this.diagnostics.some(isError);
  }

  /** Everything that `type-check` would report, and with errors of syntax, those of types too. */
  get problems(): Problem[] {
    const { source, spec } = this;
    const constants = spec && this.isSound ? diagnosticsOf(source, () => checkConstants(spec)) : [];
    return problemsIn(source, [...this.diagnostics, ...constants]).sort(
      (a, b) => a.start - b.start,
    );
  }

  /** In the order of the text. Declarations are among them. */
  get occurrences(): readonly Occurrence[] {
    return (this.resolved ??= this.resolve());
  }

  get declarations(): Declaration[] {
    return this.occurrences.flatMap(({ start, declaration }) =>
      start === declaration.start ? declaration : [],
    );
  }

  occurrenceAt(offset: number): Occurrence | undefined {
    return this.occurrences.findLast((each) => touches(each, offset));
  }

  occurrencesOf(declaration: Declaration): Occurrence[] {
    return this.occurrences.filter((each) => each.declaration === declaration);
  }

  private read(dialect: Dialect): void {
    const { program, errors, gaps } = parseRecovering(this.source, dialect);
    [this.program, this.gaps, this.unparsed] = [program, gaps, gaps.flatMap(declaredIn)];
    this.diagnostics.push(...errors);
    const context = this.newContext();
    this.spec = checkIn(program, context);
    const standIns = new Set(this.unparsed.map(({ text }) => text));
    // What uses a name whose declaration does not parse cannot be judged.
    const doubtful =
      standIns.size > 0
        ? program.statements.filter(({ span }) =>
            this.wordsIn(span).some(({ text }) => standIns.has(text)),
          )
        : [];
    const isDoubtful = ({ span }: Diagnostic): boolean =>
      doubtful.some((each) => span && touches(each.span, span.start));
    const isMoot = (each: Diagnostic): boolean =>
      !isError(each) && program.statements.length === 0 && gaps.length > 0;
    this.diagnostics.push(
      ...context.diagnostics.filter((each) => !isDoubtful(each) && !isMoot(each)),
    );
  }

  /** A name whose declaration does not parse fits anywhere. */
  private newContext(): Context {
    const standIn: Entity = { kind: "value", expr: FAULTY };
    return newContext(this.program.dialect, {
      names: new Map(this.unparsed.map(({ text }) => [text, standIn])),
      globals: this.globals,
    });
  }

  /** The expressions, as written, that hold all of the range. The innermost is last. */
  expressionsAround({ start, end }: Range): Expr[] {
    const holds = (span?: Range): boolean => !!span && span.start <= start && end <= span.end;
    const found: Expr[] = [];
    const statement = this.program.statements.find(({ span }) => holds(span));
    for (const root of statement ? expressionsOf(statement) : [])
      visit(root, (each) => void (holds(each.span) && found.push(each)));
    return found;
  }

  private wordsIn({ start, end }: Range, until?: string): Token[] {
    const words: Token[] = [];
    let token = new Lexer(this.source, this.program.dialect, end).read(start);
    for (; token.kind !== "end" && words.at(-1)?.text !== (until ?? ""); token = token.next)
      if (token.kind === "word") words.push(token);
    return words;
  }

  /** A name's span may take in brackets or arguments. */
  private tokenOf(name: string, span: Range): Token | undefined {
    return this.wordsIn(span, name).find(({ text }) => text === name);
  }

  private resolve(): Occurrence[] {
    const found = new Map<number, Occurrence>();
    const declarations = new Map<number, Declaration>();
    const add = ({ start, end }: Range, declaration: Declaration | undefined): void => {
      if (declaration && !found.has(start)) found.set(start, { start, end, declaration });
    };
    const declare = (
      { text: name, start, end }: Token,
      isLocal: boolean,
      entity?: Entity,
    ): Declaration => cached(declarations, start, () => ({ name, start, end, isLocal, entity }));

    // Diagnostics need none of this, so the checker is run again only now.
    const context = this.newContext();
    const onName: Context["onName"] = (name, span, entity) => {
      const own = this.tokenOf(name, span);
      const first = entity.span && this.tokenOf(name, entity.span);
      if (own && first) add(own, declare(first, context.scope.names.get(name) !== entity, entity));
    };
    if (this.spec) checkIn(this.program, { ...context, onName });
    for (const token of this.unparsed) add(token, declare(token, false));

    // The checker has not seen the gaps, and may have passed over parts of what has an error.
    const globals = new Map(
      [...declarations.values()].flatMap((each) => (each.isLocal ? [] : [[each.name, each]])),
    );
    for (const gap of this.gaps) {
      const locals = new Map(boundIn(gap).map((token) => [token.text, declare(token, true)]));
      for (const token of gap.tokens) add(token, locals.get(token.text) ?? globals.get(token.text));
    }
    for (const { span } of this.isSound ? [] : this.program.statements) {
      const isFaulty = this.diagnostics.some(
        (each) => each.span && isError(each) && touches(span, each.span.start),
      );
      for (const token of this.wordsIn(span)) {
        const declaration = globals.get(token.text);
        if (isFaulty || !declaration?.entity) add(token, declaration);
      }
    }
    return [...found.values()].sort((a, b) => a.start - b.start);
  }
}

/** The file's name and header decide its dialect, as they do for every command. */
export function analyse(source: Source, globals?: readonly GlobalFile[]): Analysis {
  const [likely = "1.3", other] = collectErrors([], () => dialectsOf(source, {})) ?? [];
  const first = new Analysis(source, likely, globals);
  const second = other && !first.isSound ? new Analysis(source, other, globals) : undefined;
  return second?.isSound ? second : first;
}
