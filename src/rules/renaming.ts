/** Which scalars of a representation's parts are members of its element domains, and so are renamed with them. */
import { zip } from "../syntax/containers.js";
import type { Domain } from "../syntax/tree.js";
import { BOOL, INT, type Type } from "../syntax/types.js";
import type { Representation } from "./rule-set.js";

/** The type of each metavariable that stands for a domain. */
export type ElementTypes = ReadonlyMap<string, Type>;

/** The metavariables of a pattern that matches a domain of this type. */
export function elementTypes(pattern: Domain, type: Type): [string, Type][] {
  if (pattern.kind === "named") return [[pattern.name, type]];
  if (!("items" in pattern && "items" in type)) return [];
  return zip<Domain, Type>(pattern.items, type.items).flatMap(([item, inner]) =>
    elementTypes(item, inner),
  );
}

/** The metavariable that a written domain is, or that it adds spare values to, as `int(0, ?T)` does. */
function elementOf(written: Domain, elements: ElementTypes): string | undefined {
  if (written.kind === "named") return written.name;
  const ranges = (written.kind === "int" && written.ranges) || [];
  return ranges
    .flatMap((range) =>
      range.kind !== "interval" && range.value.kind === "name" ? [range.value.name] : [],
    )
    .find((name) => elements.has(name));
}

/** The type of a domain as a rule file writes it. */
export function typeOfWritten(written: Domain, elements: ElementTypes): Type {
  const element = elementOf(written, elements);
  if (element) return elements.get(element) ?? INT;
  if (!("items" in written) || written.kind === "combined")
    return written.kind === "bool" ? BOOL : INT;
  const items = written.items.map((item) => typeOfWritten(item, elements));
  return { kind: written.kind, items, fields: "fields" in written ? written.fields : undefined };
}

export function writtenParts({ parts }: Representation): Map<string, Domain> {
  const written = new Map<string, Domain>();
  for (const [name, { written: part }] of parts)
    if (part.kind === "domain") written.set(name, part.domain);
  return written;
}

/** The metavariables that `renamable` speaks of: those that the parts hold members of, or are indexed by. */
export function renamableElements(representation: Representation): Set<string> {
  if (!representation.data.renamable) return new Set();
  const elements = new Map([...representation.domains].map((name) => [name, INT]));
  const within = (written: Domain): string[] => {
    const element = elementOf(written, elements);
    if (element) return [element];
    return "items" in written && written.kind !== "combined" ? written.items.flatMap(within) : [];
  };
  const defining = [...writtenParts(representation)].filter(
    ([name]) => !representation.derived.has(name),
  );
  return new Set(defining.flatMap(([, written]) => within(written)));
}
