/** Opens a model that Tincture wrote, to translate parameters down and solutions up by its manifest. */
import { newContext, throwIfFaulty, type Context } from "../check/context.js";
import {
  check,
  statementsOf,
  type Specification,
  type StatementOf,
} from "../check/specification.js";
import { globalsOf } from "../emit/decompositions.js";
import { damaged, readManifest, type Manifest, type StoredLayout } from "../emit/manifest.js";
import { LimitExceeded } from "../evaluate/arithmetic.js";
import type { Environment } from "../evaluate/evaluate.js";
import { evaluateAtScale } from "../evaluate/loops/plan.js";
import { hasItems, type Value } from "../evaluate/values.js";
import { measureOf } from "../refine/layout/parameters.js";
import { decoder, encode, functionOfMatrix, matrixOfFunction } from "../rules/encoding.js";
import { childrenOf, leavesOf, type Layout } from "../rules/layout.js";
import { checkRenamings } from "../symmetry/renaming.js";
import {
  BOOL_DOMAIN,
  domainAsSet,
  domainOfType,
  enumSizeName,
  isCollectionDomain,
  reference,
  typeOf,
} from "../syntax/build.js";
import { cached, zip } from "../syntax/containers.js";
import { fail, InputError, type Source, type Span } from "../syntax/diagnostic.js";
import { parse } from "../syntax/parse/parser.js";
import type { Domain, Expr } from "../syntax/tree.js";
import { INT } from "../syntax/types.js";
import { groundDeclared } from "./conditions.js";
import { readDerived, storedDomain, storedExpr, storedTemplate } from "./derived.js";
import type { Instance } from "./instance.js";
import { givensOf } from "./prime.js";

export interface OpenedModel {
  /** The specification's declarations and `where` conditions. */
  readonly specification: Specification;
  /** For each Essence′ variable that a solution is read from, the decision variable that it is part of. */
  readonly owners: ReadonlyMap<string, string>;
  readonly manifest: Manifest;
  /** How each decision variable lies in the Essence′ variables. */
  readonly variables: readonly { readonly name: string; readonly layout: Layout }[];
  /** The Essence′ parameters, in the order declared. */
  encode(instance: Instance): Map<string, Value>;
  /** The searched Essence′ variables' values, for those decision variables that the manifest can encode. They may break a symmetry's order. */
  encodeSolution(instance: Instance, values: ReadonlyMap<string, Value>): Map<string, Value>;
  /** The decision variables' values, from those of the Essence′ variables. With `loosely`, see `decoder`. */
  decode(
    instance: Instance,
    assignment: ReadonlyMap<string, Value>,
    loosely?: boolean,
  ): Map<string, Value>;
}

/** The declarations, each on its line of the original, so that errors point there. */
function specificationOf(manifest: Manifest, model: Source): Specification {
  const { name, dialect, declarations } = manifest.specification;
  const lines: string[] = [];
  for (const [line, text] of declarations)
    lines[line - 1] = lines[line - 1] ? `${lines[line - 1]} ${text}` : text;
  const text = Array.from(lines, (line) => line ?? "").join("\n");
  return check(parse({ name, text }, dialect), globalsOf(manifest, model));
}

function readLayout(stored: StoredLayout, manifest: Manifest, context: Context): Layout {
  const read = (part: StoredLayout): Layout => readLayout(part, manifest, context);
  const expr = (text: string): Expr => storedExpr(text, context);
  const domain = (text: string): Domain => storedDomain(text, context);
  if ("leaf" in stored) {
    return {
      kind: "leaf",
      name: reference(stored.leaf),
      domain: stored.bool ? BOOL_DOMAIN : domainOfType(INT),
      fill: expr(stored.fill ?? "0"),
    };
  }
  if ("constant" in stored) return { kind: "constant", value: expr(stored.constant) };
  if ("tuple" in stored) return { kind: "tuple", items: stored.tuple.map(read) };
  if ("matrix" in stored) {
    const has = stored.has && read(stored.has);
    return { kind: "matrix", index: domain(stored.matrix), has, entry: read(stored.entry) };
  }
  if ("variant" in stored) {
    return {
      kind: "variant",
      tag: read(stored.tag),
      fields: Object.keys(stored.variant),
      items: Object.values(stored.variant).map(read),
    };
  }
  const { members, encode = {}, choices } = manifest.representations[stored.representation]!;
  const whole = domain(stored.domain);
  if (!isCollectionDomain(whole)) throw new TypeError("a representation is of a collection");
  return {
    kind: "collection",
    representation: {
      name: stored.representation,
      members: storedTemplate(members),
      encode: new Map(Object.entries(encode).map(([part, text]) => [part, storedTemplate(text)])),
      domains: new Set(Object.keys(stored.domains)),
      derived: new Set(),
      choices,
    },
    domain: whole,
    bindings: new Map([
      ...Object.entries(stored.domains).map(
        ([name, text]) => [name, domainAsSet(domain(text))] as const,
      ),
      ...Object.entries(stored.values).map(([name, text]) => [name, expr(text)] as const),
    ]),
    parts: new Map(Object.entries(stored.parts).map(([name, part]) => [name, read(part)])),
    searched: new Map(
      Object.entries(stored.derived ?? {}).map(([name, part]) => [name, read(part)]),
    ),
  };
}

function readContents(source: Source, manifest: Manifest, head: Specification) {
  try {
    const context = newContext("rule", head.scope);
    const read = (layout: StoredLayout): Layout => readLayout(layout, manifest, context);
    const parameters = manifest.parameters.map((each) => ({
      ...each,
      layouts: each.layouts.map(read),
    }));
    const variables = manifest.variables.map(({ name, layout }) => ({
      name,
      layout: read(layout),
    }));
    for (const [name, domain] of manifest.unwritten ?? []) {
      const expr = reference(name, typeOf(storedDomain(domain, context)));
      context.scope.names.set(name, { kind: "value", expr });
    }
    const derived = (manifest.derived ?? []).map((each) => readDerived(each, context));
    throwIfFaulty(context);
    return {
      derived,
      specification: specificationOf(manifest, source),
      enums: new Map(manifest.enums.map(([type, given]) => [given, type])),
      parameters,
      variables,
    };
  } catch (error) {
    // JSON of the wrong shape fails somewhere in here.
    if (error instanceof InputError || error instanceof TypeError) damaged(source);
    throw error;
  }
}

/** A fault in a rule that the manifest holds is reported at the given, where the user can act on it. */
function encodeGiven(
  { name, nameSpan }: StatementOf<"given">,
  layout: Layout,
  value: Value,
  known: Environment,
): Map<string, Value> {
  try {
    return encode(layout, value, known);
  } catch (error) {
    if (!(error instanceof InputError || error instanceof LimitExceeded)) throw error;
    const reason = error instanceof InputError ? error.diagnostics[0]?.message : error.message;
    const chosen =
      layout.kind === "collection"
        ? `as ${layout.representation.name.replace(/^\S+ /, "")}`
        : "in this model";
    const hint = `choose its representation with --represent, or the model with --for-instance`;
    return fail(`'${name}' cannot be represented ${chosen}: ${reason}`, nameSpan, hint);
  }
}

/** Nothing where the layout has no place for the value, or is from a release that stored no way to encode it. */
function encodeFound(
  layout: Layout,
  value: Value | undefined,
  known: Environment,
): Map<string, Value> {
  const isEncodable = (part: Layout): boolean =>
    (part.kind !== "collection" ||
      [...part.parts.keys()].every((name) => part.representation.encode.has(name))) &&
    childrenOf(part).every(isEncodable);
  if (value === undefined || !isEncodable(layout)) return new Map();
  const isRetyped = layout.kind === "collection" && hasItems(value) && value.kind === "matrix";
  try {
    return encode(layout, isRetyped ? functionOfMatrix(value) : value, known);
  } catch (error) {
    if (error instanceof InputError || error instanceof LimitExceeded) return new Map();
    throw error;
  }
}

export function openModel(source: Source): OpenedModel {
  const manifest = readManifest(source);
  const end = source.text.search(/^(?:branching on|heuristic|minimising|maximising|such that)\b/m);
  const head = check(
    parse({ ...source, text: source.text.slice(0, end < 0 ? undefined : end) }, "prime"),
  );
  const { specification, enums, parameters, variables, derived } = readContents(
    source,
    manifest,
    head,
  );

  /** For each of the model's givens, a way to compute it, and perhaps others with it. */
  const sources = new Map<
    string,
    (instance: Instance, known: Environment) => Iterable<[string, Value]>
  >();
  for (const [given, type] of enums)
    sources.set(given, ({ environment }) => [[given, environment.get(enumSizeName(type))!]]);
  for (const { name, measures = [], layouts } of parameters) {
    const declared =
      statementsOf(specification, "given").find((each) => each.name === name) ?? damaged(source);
    for (const { name: given, path, quantity } of measures) {
      sources.set(given, ({ environment }) => {
        const value = measureOf(environment.get(name)!, typeOf(declared.domain), {
          path,
          quantity,
        });
        const message = `this model needs the matrices in '${name}' to have one range of index values, without gaps`;
        const hint = "generate it again with no --for-instance, or with this instance";
        return [[given, value ?? fail(message, declared.nameSpan, hint)]];
      });
    }
    for (const layout of layouts) {
      for (const leaf of leavesOf(layout)) {
        sources.set(leaf.name.name, ({ environment }, known) =>
          encodeGiven(declared, layout, environment.get(name)!, known),
        );
      }
    }
  }

  const supply = (name: string, instance: Instance, known: Environment, span?: Span): void => {
    if (known.has(name)) return;
    const compute =
      sources.get(name) ?? fail(`the manifest does not say how to compute '${name}'`, span);
    for (const [leaf, value] of compute(instance, known)) known.set(leaf, value);
  };
  for (const { givens, inputs, compute } of derived) {
    for (const given of givens) {
      sources.set(given, (instance, known) => {
        for (const input of inputs) supply(input, instance, known);
        return compute(known);
      });
    }
  }

  const prepared = new WeakMap<Instance, Environment>();
  const environmentOf = (instance: Instance): Environment => {
    const known: Environment = prepared.get(instance) ?? new Map();
    if (prepared.has(instance)) return known;
    const broken = manifest.symmetries
      .filter((each) => each.brokenBy && !each.representation)
      .map(({ of }) => of);
    checkRenamings(specification, manifest.unnamedSymmetryBreaking, broken, instance.environment);
    for (const statement of statementsOf(head, "given", "letting")) {
      const { name, nameSpan } = statement;
      if (statement.kind === "letting") known.set(name, evaluateAtScale(statement.value, known));
      else supply(name, instance, known, nameSpan);
    }
    prepared.set(instance, known);
    return known;
  };

  const decoders = new WeakMap<Instance, ReturnType<typeof decoder>[]>();
  return {
    specification,
    manifest,
    variables,
    owners: new Map(
      variables.flatMap(({ name, layout }) =>
        leavesOf(layout).map((leaf) => [leaf.name.name, name]),
      ),
    ),
    encode(instance) {
      return givensOf(head, environmentOf(instance));
    },
    encodeSolution(instance, values) {
      return new Map(
        variables.flatMap(({ name, layout }) => [
          ...encodeFound(layout, values.get(name), environmentOf(instance)),
        ]),
      );
    },
    decode(instance, assignment, loosely) {
      const own = cached(decoders, instance, () =>
        variables.map(({ name, layout }) => {
          const decode = decoder(layout, environmentOf(instance));
          const domain = specification.scope.names.get(name)?.domain;
          if (domain?.kind !== "matrix" || layout.kind !== "collection") return decode;
          const shape = groundDeclared(domain, instance.environment);
          return (...args) => matrixOfFunction(decode(...args), shape);
        }),
      );
      return new Map(
        zip(variables, own).map(([{ name, layout }, decode]) => {
          const missing = leavesOf(layout).find((leaf) => !assignment.has(leaf.name.name));
          if (missing)
            fail(
              `the solution has no value for '${missing.name.name}'`,
              undefined,
              `is it a solution of ${source.name}?`,
            );
          const value = decode(assignment, loosely);
          return [
            name,
            value ??
              fail(
                `the solution encodes no value for '${name}'`,
                undefined,
                `is it a solution of ${source.name}, for these parameters?`,
              ),
          ];
        }),
      );
    },
  };
}
