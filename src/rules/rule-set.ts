/** The rules in force, found by operator or kind of domain. A rule is parsed when first needed. */
import { isCollectionDomain } from "../syntax/build.js";
import { cached } from "../syntax/containers.js";
import { fail, type Source, type Span } from "../syntax/diagnostic.js";
import type { CollectionDomain, Domain, Expr, Operation } from "../syntax/tree.js";
import type { Derived } from "./derived.js";
import {
  representationsIn,
  type AttributeData,
  type ChannelData,
  type ImpliedData,
  type Named,
  type PremiseData,
  type RepresentationData,
  type RewriteData,
  type RuleFile,
  type SearchData,
  type Snippet,
  type StreamlinerData,
  type SymmetryData,
  type Traits,
} from "./format.js";
import { parseDomainSnippet, parsePattern, parseSnippet } from "./snippets.js";
import { helpersOf, Template } from "./templates.js";

function lazily<T>(make: () => T): () => T {
  let made: { value: T } | undefined;
  return () => (made ??= { value: make() }).value;
}

export interface Rewrite {
  readonly name: string;
  readonly span: Span;
  readonly data: RewriteData;
  /** The representation whose file states it. There `?self` matches only that representation. */
  readonly owner?: Representation;
  /** It is one of a file's `globals`, which see finished Essence′. */
  readonly isGlobal?: boolean;
  readonly pattern: () => Operation;
  /** The pattern again, for one with loops, which has to be checked. */
  readonly match: Template;
  readonly guard: () => Expr | undefined;
  readonly into: Template;
  readonly defined?: Template;
  readonly derived: readonly Derived[];
  readonly helpers: ReturnType<typeof helpersOf>;
}

/** A rewrite that is compiled only once it may match. Most never do. */
export interface ListedRewrite {
  readonly data: RewriteData;
  /** The name of the representation whose file states it. */
  readonly owner?: string;
  readonly rule: () => Rewrite;
}

/** A `for:` line. */
export interface DomainPattern<D extends Domain = CollectionDomain> {
  readonly pattern: D;
  /** The metavariables that stand for domains. */
  readonly domains: ReadonlySet<string>;
}

export interface AttributeRule extends DomainPattern {
  readonly attribute: string;
  readonly span: Span;
  readonly data: AttributeData;
  readonly means: Template;
}

export interface Symmetry extends Omit<SymmetryData, "break"> {
  readonly break: Template;
}

/** A constraint that the specification must state, in any one of these phrasings. */
export type Premise = readonly {
  readonly shape: string;
  readonly says?: string;
  readonly traits?: Traits;
  readonly template: Template;
}[];

export interface Representation extends DomainPattern {
  readonly name: string;
  readonly span: Span;
  readonly data: RepresentationData;
  readonly guard: () => Expr | undefined;
  readonly premises: readonly Premise[];
  /** The derived ones come last. */
  readonly parts: ReadonlyMap<string, Template>;
  readonly derived: ReadonlySet<string>;
  readonly choices?: RepresentationData["choices"];
  readonly members: Template;
  /** In a reformulation, the old variable's value in terms of the new one. */
  readonly back?: Template;
  /** In a reformulation fitted to a relation, the places of the components that each of two stands for. */
  readonly grouping?: readonly (readonly number[])[];
  readonly order?: Template;
  readonly encode: ReadonlyMap<string, Template>;
  readonly structure: ReadonlyMap<string, Template>;
  readonly symmetry: readonly Symmetry[];
  readonly search: readonly ({ readonly on: Template } | Exclude<SearchData, { on: unknown }>)[];
}

export interface ImpliedRule extends DomainPattern<Domain> {
  readonly name: string;
  readonly span: Span;
  readonly data: ImpliedData;
  /** On the domain alone. It is that of the representation whose file states the rule. */
  readonly domainGuard: () => Expr | undefined;
  readonly guard: () => Expr | undefined;
  /** Those of that representation, which `replaces` does not speak of. */
  readonly inherited: readonly Premise[];
  readonly premises: readonly Premise[];
  readonly derived: ReadonlyMap<string, Template>;
  readonly holds: readonly Template[];
}

export interface StreamlinerRule extends DomainPattern<Domain> {
  readonly name: string;
  readonly span: Span;
  readonly data: StreamlinerData;
  readonly isBuiltIn: boolean;
  readonly guard: () => Expr | undefined;
  readonly lifts?: Template;
  readonly assume: Template;
}

export interface ChannelRule extends DomainPattern {
  readonly name: string;
  readonly span: Span;
  readonly data: ChannelData;
  /** The representation whose file states it, which `?self` then has. */
  readonly owner?: Representation;
  readonly with?: string;
  readonly guard: () => Expr | undefined;
  readonly ties: readonly Template[];
}

/** It is offered only for a whole decision variable, and not for a collection inside another. */
export const isForVariables = ({ premises, back, data }: Representation): boolean =>
  premises.length > 0 || back !== undefined || data.blind === true || data.ranked === true;

export interface RuleSet {
  readonly files: readonly RuleFile[];
  /** In the order of their files, with the reformulations among them. */
  representations(kind: string): readonly Representation[];
  /** In the order tried: a representation's own first, then the more specific, then by file. */
  rewrites(op: string): readonly ListedRewrite[];
  /** Likewise, those whose patterns have loops. */
  loopRewrites(op: string): readonly ListedRewrite[];
  globals(): readonly Rewrite[];
  implied(kind: string): readonly ImpliedRule[];
  normalisations(op: string): readonly Rewrite[];
  lemmas(kind: string): readonly ImpliedRule[];
  streamliners(): readonly StreamlinerRule[];
  /** Those for two named representations first, then those for one, then the rest. */
  channels(kind: string): readonly ChannelRule[];
  /** The more specific first. */
  attributes(kind: string): readonly AttributeRule[];
}

export function anyDomainPattern(file: Source, snippet: Snippet): DomainPattern<Domain> {
  const pattern = parseDomainSnippet(file, snippet);
  const domains = new Set<string>();
  const collect = (domain: Domain): void => {
    if (domain.kind === "named") domains.add(domain.name);
    else if ("items" in domain) domain.items.forEach(collect);
  };
  collect(pattern);
  return { pattern, domains };
}

export function domainPattern(file: Source, snippet: Snippet): DomainPattern {
  const { pattern, domains } = anyDomainPattern(file, snippet);
  if (!isCollectionDomain(pattern))
    fail("'for' needs a collection's domain, such as 'set of ?T'", pattern.span);
  return { pattern, domains };
}

const lineAt = (source: Source, start: number): Span => ({ source, start, end: start + 1 });

const guardOf = (source: Source, when: Snippet | undefined) =>
  lazily(() => when && parseSnippet(source, when));

const templatesOf = (source: Source, named: Named, reading?: "domain"): Map<string, Template> =>
  new Map(named.map(([name, snippet]) => [name, new Template(source, snippet, reading)]));

const premisesOf = (source: Source, premises: PremiseData): Premise[] =>
  premises.map((phrasings) =>
    phrasings.map((each) => ({
      shape: each.shape,
      says: each.says,
      traits: each.traits,
      template: new Template(source, each),
    })),
  );

function compileRepresentation(source: Source, data: RepresentationData): Representation {
  const template = (snippet: Snippet): Template => new Template(source, snippet);
  // Every rule of an operator has its owner made, and few of those are ever matched.
  const domain = lazily(() => domainPattern(source, data.for));
  return {
    get pattern() {
      return domain().pattern;
    },
    get domains() {
      return domain().domains;
    },
    name: data.name,
    span: lineAt(source, data.at),
    data,
    guard: guardOf(source, data.when),
    premises: premisesOf(source, data.premises),
    parts: templatesOf(source, [...data.parts, ...data.derived], "domain"),
    derived: new Set(data.derived.map(([name]) => name)),
    choices: data.choices,
    members: new Template(source, data.members, data.reformulates ? "members" : "value"),
    back: data.reformulates ? template(data.members) : undefined,
    order: data.order && template(data.order),
    encode: templatesOf(source, data.encode),
    structure: templatesOf(source, data.structure),
    symmetry: data.symmetry.map((each) => ({ ...each, break: template(each.break) })),
    search: data.search.map((each) => ("on" in each ? { on: template(each.on) } : each)),
  };
}

function compileRewrite(source: Source, data: RewriteData, owner?: Representation): Rewrite {
  return {
    name: data.name,
    span: lineAt(source, data.at),
    data,
    owner,
    pattern: lazily(() => parsePattern(source, data.match)),
    match: new Template(source, data.match),
    guard: guardOf(source, data.when),
    into: new Template(source, data.into),
    defined: data.defined && new Template(source, data.defined),
    helpers: helpersOf(source, data.helpers ?? []),
    derived: (data.derived ?? []).map(({ name, value, domain, repeat }) => ({
      repeat: repeat && {
        from: new Template(source, repeat.from),
        times: new Template(source, repeat.times),
      },
      name,
      value: new Template(source, value),
      domain: domain && new Template(source, domain, "domain"),
    })),
  };
}

function compileImplied(
  source: Source,
  data: ImpliedData,
  setting: Pick<RepresentationData, "for" | "when" | "premises">,
): ImpliedRule {
  return {
    ...anyDomainPattern(source, setting.for),
    name: data.name,
    span: lineAt(source, data.at),
    data,
    domainGuard: guardOf(source, setting.when),
    guard: guardOf(source, data.when),
    inherited: premisesOf(source, setting.premises),
    premises: premisesOf(source, data.premises),
    derived: templatesOf(source, data.derived, "domain"),
    holds: data.holds.map((each) => new Template(source, each)),
  };
}

function compileStreamliner(
  source: Source,
  data: StreamlinerData,
  isBuiltIn: boolean,
): StreamlinerRule {
  return {
    ...anyDomainPattern(source, data.for),
    name: data.name,
    span: lineAt(source, data.at),
    data,
    isBuiltIn,
    guard: guardOf(source, data.when),
    lifts: data.lifts && new Template(source, data.lifts, "domain"),
    assume: new Template(source, data.assume),
  };
}

function compileChannel(
  source: Source,
  data: ChannelData,
  pattern: Snippet,
  owner?: Representation,
): ChannelRule {
  return {
    ...domainPattern(source, pattern),
    name: data.name,
    span: lineAt(source, data.at),
    data,
    owner,
    with: data.with,
    guard: guardOf(source, data.when),
    ties: data.ties.map((each) => new Template(source, each)),
  };
}

function memoised<T>(make: (key: string) => T): (key: string) => T {
  const made = new Map<string, T>();
  return (key) => cached(made, key, () => make(key));
}

/** Where two files are otherwise level, the rules of the earlier one are tried first. */
export function ruleSet(files: readonly RuleFile[]): RuleSet {
  const loaded = files.map((file) => ({
    file,
    source: { name: file.path, text: file.text, globals: file.beside },
  }));
  const compiled = new Map<RepresentationData, Representation>();
  const representationOf = (source: Source, data: RepresentationData): Representation =>
    cached(compiled, data, () => compileRepresentation(source, data));
  const isFor = (kind: string, { text }: Snippet): boolean =>
    kind.startsWith(/\w+/.exec(text)?.[0] ?? "?");

  /** Of the rules in one section of every file, those for an operator. */
  const byOperator = (section: (file: RuleFile) => readonly RewriteData[]) => {
    const found = new Map<string, { data: RewriteData; file: RuleFile; source: Source }[]>();
    for (const { file, source } of loaded) {
      for (const data of section(file))
        cached(found, data.op, () => []).push({ data, file, source });
    }
    return (op: string) => found.get(op) ?? [];
  };

  const representations = memoised((kind) =>
    loaded.flatMap(({ file, source }) =>
      representationsIn(file)
        .filter((data) => isFor(kind, data.for))
        .map((data) => representationOf(source, data)),
    ),
  );

  const rulesFor = byOperator((file) => file.rules);
  const rewritesWith = (loops: boolean, op: string): ListedRewrite[] => {
    const found = rulesFor(op)
      .filter(({ data }) => (data.shape !== undefined) === loops)
      .map(({ data, file: { representation }, source }) => ({
        data,
        owner: representation?.name,
        rule: lazily(() =>
          compileRewrite(source, data, representation && representationOf(source, representation)),
        ),
      }));
    const rank = ({ owner, data }: ListedRewrite): number =>
      (owner ? 1000 : 0) + 2 * data.specificity + (data.when ? 1 : 0);
    return found.sort((a, b) => rank(b) - rank(a));
  };

  const globals = lazily(() =>
    loaded.flatMap(({ file, source }) =>
      file.globals.map((data) => ({ ...compileRewrite(source, data), isGlobal: true })),
    ),
  );

  const implied = memoised((kind) =>
    loaded.flatMap(({ file, source }) =>
      file.implied.flatMap((data) => {
        const setting = data.for ? { for: data.for, premises: [] } : file.representation;
        return setting && isFor(kind, setting.for) ? compileImplied(source, data, setting) : [];
      }),
    ),
  );

  const normalisationsFor = byOperator((file) => file.normalisations);
  const normalisations = memoised((op) =>
    normalisationsFor(op).map(({ data, source }) => compileRewrite(source, data)),
  );

  const lemmas = memoised((kind) =>
    loaded.flatMap(({ file, source }) =>
      file.lemmas.flatMap((data) =>
        data.for && isFor(kind, data.for)
          ? compileImplied(source, data, { for: data.for, premises: [] })
          : [],
      ),
    ),
  );

  const streamliners = lazily(() =>
    loaded.flatMap(({ file, source }) =>
      file.streamliners.map((data) => compileStreamliner(source, data, !!file.isBuiltIn)),
    ),
  );

  const channels = memoised((kind) => {
    const found = loaded.flatMap(({ file: { channels: own, representation }, source }) =>
      own.flatMap((data) => {
        const pattern = data.for ?? representation?.for;
        if (!pattern || !isFor(kind, pattern)) return [];
        const owner = representation && representationOf(source, representation);
        return compileChannel(source, data, pattern, owner);
      }),
    );
    const rank = (rule: ChannelRule): number => (rule.with ? 2 : rule.owner ? 1 : 0);
    return found.sort((a, b) => rank(b) - rank(a));
  });

  const attributes = memoised((kind) =>
    loaded
      .flatMap(({ file, source }) =>
        file.attributes
          .filter((data) => isFor(kind, data.for))
          .map((data): AttributeRule => {
            const parsed = domainPattern(source, data.for);
            const attribute = parsed.pattern.attributes[0]?.name ?? "";
            const means = new Template(source, data.means);
            return { ...parsed, attribute, span: lineAt(source, data.at), data, means };
          }),
      )
      .sort((a, b) => b.pattern.attributes.length - a.pattern.attributes.length),
  );
  const rewrites = memoised((op) => rewritesWith(false, op));
  const loopRewrites = memoised((op) => rewritesWith(true, op));
  return {
    files,
    representations,
    rewrites,
    loopRewrites,
    globals,
    implied,
    normalisations,
    lemmas,
    streamliners,
    channels,
    attributes,
  };
}
