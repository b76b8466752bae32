/** A specification as plain data, for another thread to check again. */
import type { Source } from "../syntax/diagnostic.js";
import type { GlobalFile } from "../syntax/globals.js";
import { parse } from "../syntax/parse/parser.js";
import type { Dialect } from "../syntax/tree.js";
import { ownGlobals } from "../check/context.js";
import { check, type Specification } from "../check/specification.js";

export interface Portable {
  readonly specification: Source;
  readonly dialect: Dialect;
  /** The user's own, if there are any. */
  readonly globals?: readonly GlobalFile[];
}

export function specificationIn(spec: Specification): Portable {
  const globals = ownGlobals(spec.scope);
  const own = { specification: spec.source, dialect: spec.dialect };
  return globals.length > 0 ? { ...own, globals } : own;
}

export const specificationOf = ({ specification, dialect, globals }: Portable): Specification =>
  check(parse(specification, dialect), globals);
