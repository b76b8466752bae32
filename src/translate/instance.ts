/** Puts a specification and its parameters together, and checks every condition on the pair. */
import type { ImplicitGiven } from "../check/implicit-givens.js";
import { statementsOf, type Specification, type StatementOf } from "../check/specification.js";
import { evaluate, type Environment } from "../evaluate/evaluate.js";
import { evaluateAtScale } from "../evaluate/loops/plan.js";
import type { EnumMembers } from "../evaluate/literal.js";
import { violation } from "../evaluate/membership.js";
import { hasItems, list } from "../evaluate/values.js";
import { enumSizeName, typeOf } from "../syntax/build.js";
import { onlyOf } from "../syntax/containers.js";
import { collectErrors, didYouMean, fail, InputError, locate } from "../syntax/diagnostic.js";
import type { Diagnostic, Source } from "../syntax/diagnostic.js";
import { contains, isStatic, mapDomain } from "../syntax/traverse.js";
import type { Domain, Expr, Statement } from "../syntax/tree.js";
import {
  checkDeclaredDomain,
  groundDeclared,
  required,
  withinLimits,
  type Conditions,
} from "./conditions.js";
import type { Definition } from "./read/definitions.js";
import { whyFalse, whyOutside } from "./explain.js";
import type { Definitions, Labels } from "./read/value-file.js";
import { openDefinitions } from "./tables/read/workbook.js";

export interface Instance {
  /** The givens, the lettings that need no decision variable, and the sizes of given enums. */
  readonly environment: Environment;
  readonly enums: EnumMembers;
  readonly labels?: Labels;
  /** About definitions in the parameter file that nothing uses. */
  readonly warnings?: readonly Diagnostic[];
}

/** The parameters are in Essence, JSON or tables. Every fault is reported in one `InputError`. */
export function readInstance(spec: Specification, parameters: Source | undefined): Instance {
  return new Instantiation(spec, parameters, true).run();
}

/** Checks the declarations and `where` conditions that need no parameter. */
export function checkConstants(spec: Specification): void {
  constantsOf(spec);
}

/** As much of every instance as the specification fixes. */
export const constantsOf = (spec: Specification): Instance =>
  new Instantiation(spec, undefined, false).run();

type Variable = StatementOf<"given" | "find" | "domain">;

class Instantiation implements Conditions {
  readonly environment: Environment = new Map();
  private readonly enums = new Map<string, readonly string[]>();
  private readonly errors: Diagnostic[] = [];
  /** Names without a value. Whatever depends on one is skipped, so errors do not cascade. */
  private readonly absent = new Set<string>();
  private readonly declared = new Set<string>();
  private readonly file?: Definitions;

  constructor(
    private readonly spec: Specification,
    parameters: Source | undefined,
    private readonly needsGivens: boolean,
  ) {
    const isKnown = (name: string): boolean => {
      // The cause has been reported, so this adds no message.
      if (this.absent.has(name)) throw new InputError([]);
      return this.declared.has(name);
    };
    const { environment, enums } = this;
    this.file =
      parameters &&
      openDefinitions(parameters, { spec, kind: "given", environment, enums, isKnown });
  }

  get dialect(): Specification["dialect"] {
    return this.spec.dialect;
  }

  readonly isReady = (expr: Expr): boolean =>
    this.absent.size === 0 ||
    !contains(expr, (each) => each.kind === "name" && this.absent.has(each.name));

  run(): Instance {
    const { spec, errors, environment, enums } = this;
    // Enums depend on nothing, so any value may use any of them.
    const types = statementsOf(spec, "enum");
    const ordered = [
      ...types.filter(({ members }) => members),
      ...types.filter(({ members }) => !members),
      ...spec.statements.filter(({ kind }) => kind !== "enum"),
    ];
    for (const statement of ordered) {
      const done = collectErrors(errors, () =>
        withinLimits(statement.span, () => this.instantiate(statement)),
      );
      if (!("name" in statement) || statement.kind === "find") continue;
      if (statement.kind === "letting" && !isStatic(statement.value)) continue;
      if (done) this.declared.add(statement.name);
      else this.absent.add(statement.name).add(enumSizeName(statement.name));
    }
    const doubts = this.file?.warnings ?? [];
    const warnings = [
      ...doubts,
      ...(this.file?.unused() ?? []).flatMap((each) => this.unused(each)),
    ];
    if (errors.length === 0) return { environment, enums, labels: this.file?.labels?.(), warnings };
    const key = ({ message, span }: Diagnostic): string => `${span?.start} ${message}`;
    // A column that was ignored may be why a given has no value.
    throw new InputError([...new Map(errors.map((each) => [key(each), each])).values(), ...doubts]);
  }

  private unused({ name, nameSpan: span }: Definition): Diagnostic[] {
    const entity = this.spec.scope.names.get(name);
    // Solutions and parameters written by other tools repeat the specification's types.
    if (entity?.kind === "domain" || this.absent.has(name)) return [];
    const message = `'${name}' is not a parameter of the specification, so it is ignored`;
    return [{ severity: "warning", message, span }];
  }

  /** False where the statement needs a name that has no value. */
  private instantiate(statement: Statement): boolean {
    const { environment } = this;
    switch (statement.kind) {
      case "enum": {
        const { name, members } = statement;
        const definition = members ? undefined : this.definitionOf(statement);
        const names = definition ? this.file?.members(definition) : members?.map((m) => m.name);
        if (names) this.enums.set(name, names);
        if (names && !members) environment.set(enumSizeName(name), names.length);
        return names !== undefined;
      }
      case "unnamed": {
        const { name, size } = statement;
        if (!this.isReady(size)) return false;
        required(`the size of '${name}'`, size, environment);
        const value = Number(evaluate(size, environment));
        const least = this.dialect === "1.2" ? 1 : 0;
        if (value >= least) return true;
        return fail(`the size of '${name}' is ${value}, but must be at least ${least}`, size.span);
      }
      case "find":
      case "domain":
        return !this.absent.has(statement.name) && this.admits(statement.name, statement.domain);
      case "given":
        return this.readGiven(statement);
      case "letting":
        return this.evaluateLetting(statement);
      case "where": {
        if (!this.isReady(statement.value)) return true;
        if (evaluateAtScale(statement.value, environment) === true) return true;
        const { span, bindings, values } = whyFalse(statement.value, environment, this.enums);
        return fail(`this 'where' condition is false${bindings}`, span ?? statement.span, values);
      }
      default:
        return true;
    }
  }

  private admits(name: string, domain: Domain): boolean {
    // A named domain's fault is reported where it is declared.
    const known = new Set(this.errors.map(({ span }) => span?.start));
    const faults: Diagnostic[] = [];
    collectErrors(faults, () => checkDeclaredDomain(name, domain, this));
    if (faults.length > 0)
      throw new InputError(faults.filter(({ span }) => !known.has(span?.start)));
    return this.isReady({ kind: "domain", domain });
  }

  private definitionOf({
    name,
    nameSpan,
  }: StatementOf<"given" | "find" | "domain" | "enum">): Definition | undefined {
    const definition = this.file?.find(name);
    if (definition || !this.needsGivens) return definition;
    const others = this.file?.names().filter((each) => !this.spec.scope.names.has(each)) ?? [];
    const near = didYouMean(name, others)?.replace(/did you mean (.*)\?/, "is $1 meant for it?");
    const hint = this.file ? (near ?? this.file.advice) : "give a parameter file that defines it";
    // A name of one or two letters is near to no other.
    const meant = others.find((each) => near?.includes(`'${each}'`)) ?? onlyOf(others);
    const cause = meant === undefined ? undefined : this.file?.find(meant)?.nameSpan;
    const message = `the parameter '${name}' has no value`;
    throw new InputError([{ severity: "error", message, span: nameSpan, cause, hint }]);
  }

  private readGiven(statement: Variable): boolean {
    const { name, domain } = statement;
    const implicit = this.spec.implicit?.get(name);
    if (implicit && !this.file?.find(name)) return this.inferGiven(statement, implicit);
    const definition = this.definitionOf(statement);
    if (!this.admits(name, domain) || !definition) return false;
    const file = this.file!;
    const type = typeOf(domain);
    mapDomain(
      domain,
      (each) => (required(`the domain of '${name}'`, each, this.environment), each),
    );
    const values = groundDeclared(domain, this.environment);
    const value = file.value(definition, type, values);
    const fault = violation(value, values);
    if (fault) {
      const message = whyOutside(name, value, type, fault, this.enums);
      const { line } = locate(statement.nameSpan);
      const hint = `'${name}' is declared at ${this.spec.source.name}:${line}`;
      fail(message, file.placeOf(definition, type, values, fault), hint);
    }
    this.environment.set(name, value);
    return true;
  }

  /** Finds the value at which the matrix's index range has as many values as the matrix has rows. */
  private inferGiven(statement: Variable, { matrix, dimension }: ImplicitGiven): boolean {
    const { name, nameSpan } = statement;
    const definition = this.file?.find(matrix);
    const entity = this.spec.scope.names.get(matrix);
    if (!definition || !entity?.domain) return false;
    let domain = entity.domain;
    let rows = this.file!.value(definition, typeOf(entity.domain));
    for (let at = 0; at < dimension && domain.kind === "matrix"; at++) {
      [domain, rows] = [domain.items[1], (hasItems(rows) && rows.items[0]) || list([])];
    }
    const index = domain.kind === "matrix" ? domain.items[0] : domain;
    const [range] = (index.kind === "int" && index.ranges) || [];
    if (!this.isReady({ kind: "domain", domain: index })) return false;
    const lengthAt = (value: number): number => {
      this.environment.set(name, value);
      const end = (bound?: Expr): number => Number(bound && evaluate(bound, this.environment));
      return range?.kind === "interval" ? end(range.high) - end(range.low) + 1 : NaN;
    };
    const length = hasItems(rows) ? rows.items.length : NaN;
    const value = (length - lengthAt(0)) / (lengthAt(1) - lengthAt(0)) || 0;
    if (Number.isInteger(value) && lengthAt(value) === length) return true;
    const message = `'${name}' is not declared, and does not follow from the size of '${matrix}'`;
    return fail(message, nameSpan);
  }

  private evaluateLetting({ name, value, domain, span }: StatementOf<"letting">): boolean {
    if (domain && !this.admits(name, domain)) return false;
    if (!isStatic(value) || !this.isReady(value)) return false;
    const result = evaluateAtScale(value, this.environment);
    this.environment.set(name, result);
    if (result === undefined || !domain) return true;
    const fault = violation(result, groundDeclared(domain, this.environment));
    return !fault || fail(whyOutside(name, result, typeOf(domain), fault, this.enums), span);
  }
}
