/** A domain in core form, made fit to print and read again. Core form keeps an enum, a record or a tag only in the type. */
import { typeOf } from "../build.js";
import type { Domain } from "../tree.js";

export function asWritten(domain: Domain): Domain {
  const type = typeOf(domain);
  if (domain.kind === "tuple" && type.kind === "record")
    return { kind: "record", fields: type.fields, items: domain.items.map(asWritten) };
  if ("items" in domain) return Object.assign({}, domain, { items: domain.items.map(asWritten) });
  if (domain.kind !== "int" || domain.alias) return domain;
  if (type.kind === "enum") return { kind: "named", name: type.name, ranges: domain.ranges };
  return type.kind === "int" ? { ...domain, tag: type.tag } : domain;
}
