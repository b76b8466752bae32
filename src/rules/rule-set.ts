/** The rules in force, found by operator or kind of domain. A rule is parsed when first needed. */
import { isCollectionDomain } from "../syntax/build.js";
import { cached } from "../syntax/containers.js";
import { fail, type Source, type Span } from "../syntax/diagnostic.js";
import type { CollectionDomain, Domain, Expr, Operation } from "../syntax/tree.js";
import type {
  AttributeData,
  RepresentationData,
  RewriteData,
  RuleFile,
  Snippet,
} from "./format.js";
import { parseDomainSnippet, parsePattern, parseSnippet } from "./snippets.js";
import { Template } from "./templates.js";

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
  readonly pattern: () => Operation;
  readonly guard: () => Expr | undefined;
  readonly into: Template;
  readonly defined?: Template;
}

/** A `for:` line. */
export interface DomainPattern {
  readonly pattern: CollectionDomain;
  /** The metavariables that stand for domains. */
  readonly domains: ReadonlySet<string>;
}

export interface AttributeRule extends DomainPattern {
  readonly attribute: string;
  readonly span: Span;
  readonly data: AttributeData;
  readonly means: Template;
}

export interface Symmetry {
  readonly about: string;
  readonly break: Template;
  readonly replaces?: string;
}

export interface Representation extends DomainPattern {
  readonly name: string;
  readonly span: Span;
  readonly data: RepresentationData;
  readonly guard: () => Expr | undefined;
  readonly parts: ReadonlyMap<string, Template>;
  readonly members: Template;
  readonly order?: Template;
  readonly encode: ReadonlyMap<string, Template>;
  readonly structure: ReadonlyMap<string, Template>;
  readonly symmetry: readonly Symmetry[];
}

export interface RuleSet {
  readonly files: readonly RuleFile[];
  /** In the order of their files. */
  representations(kind: string): readonly Representation[];
  /** In the order tried: a representation's own first, then the more specific, then by file. */
  rewrites(op: string): readonly Rewrite[];
  /** The more specific first. */
  attributes(kind: string): readonly AttributeRule[];
}

export function domainPattern(file: Source, snippet: Snippet): DomainPattern {
  const pattern = parseDomainSnippet(file, snippet);
  if (!isCollectionDomain(pattern))
    fail("'for' needs a collection's domain, such as 'set of ?T'", pattern.span);
  const domains = new Set<string>();
  const collect = (domain: Domain): void => {
    if (domain.kind === "named") domains.add(domain.name);
    else if ("items" in domain) domain.items.forEach(collect);
  };
  collect(pattern);
  return { pattern, domains };
}

const lineAt = (source: Source, start: number): Span => ({ source, start, end: start + 1 });

export function compileRepresentation(source: Source, data: RepresentationData): Representation {
  const template = (snippet: Snippet): Template => new Template(source, snippet);
  return {
    ...domainPattern(source, data.for),
    name: data.name,
    span: lineAt(source, data.at),
    data,
    guard: lazily(() => data.when && parseSnippet(source, data.when)),
    parts: new Map(data.parts.map(([name, domain]) => [name, new Template(source, domain, true)])),
    members: template(data.members),
    order: data.order && template(data.order),
    encode: new Map(data.encode.map(([name, value]) => [name, template(value)])),
    structure: new Map(data.structure.map(([name, value]) => [name, template(value)])),
    symmetry: data.symmetry.map((each) => ({ ...each, break: template(each.break) })),
  };
}

function memoised<T>(make: (key: string) => T): (key: string) => T {
  const made = new Map<string, T>();
  return (key) => cached(made, key, () => make(key));
}

/** Where two files are otherwise level, the rules of the earlier one are tried first. */
export function ruleSet(files: readonly RuleFile[]): RuleSet {
  const loaded = files.map((file) => {
    const source: Source = { name: file.path, text: file.text };
    const data = file.representation;
    return {
      file,
      source,
      representation: lazily(() => data && compileRepresentation(source, data)),
    };
  });
  const isFor = (kind: string, { text }: Snippet): boolean =>
    kind.startsWith(/\w+/.exec(text)?.[0] ?? "?");

  const representations = memoised((kind) =>
    loaded
      .filter(({ file }) => file.representation && isFor(kind, file.representation.for))
      .flatMap(({ representation }) => representation() ?? []),
  );

  const rewrites = memoised((op) => {
    const found = loaded.flatMap(({ file, source, representation }) =>
      file.rules
        .filter((data) => data.op === op)
        .map((data): Rewrite => ({
          name: data.name,
          span: lineAt(source, data.at),
          data,
          owner: representation(),
          pattern: lazily(() => parsePattern(source, data.match)),
          guard: lazily(() => data.when && parseSnippet(source, data.when)),
          into: new Template(source, data.into),
          defined: data.defined && new Template(source, data.defined),
        })),
    );
    const rank = (rule: Rewrite): number =>
      (rule.owner ? 1000 : 0) + 2 * rule.data.specificity + (rule.data.when ? 1 : 0);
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
  return { files, representations, rewrites, attributes };
}
