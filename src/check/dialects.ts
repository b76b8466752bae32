/**
 * Which language a file is in. Its name decides before its header, since many specifications carry the
 * header of Essence′. A file that makes sense only in the language of its header is read in that.
 */
import { typeOf } from "../syntax/build.js";
import { InputError, type Source } from "../syntax/diagnostic.js";
import type { GlobalFile } from "../syntax/globals.js";
import { parse, readHeader } from "../syntax/parse/parser.js";
import type { Dialect, Program } from "../syntax/tree.js";
import { mentionsType } from "../syntax/types.js";
import { check, statementsOf, type Specification } from "./specification.js";

export interface Preferences {
  /** A version of Essence, in place of the header's. It does not apply to Essence′. */
  readonly dialect?: Dialect;
  /** Only Essence will do, so that is tried first unless the header says Essence′. */
  readonly refining?: boolean;
  /** The user's own global constraints. */
  readonly globals?: readonly GlobalFile[];
}

/** The dialects that the file may be in, the likeliest first. */
export function dialectsOf(
  source: Source,
  { dialect, refining }: Preferences,
): [Dialect, Dialect?] {
  const stated = readHeader(source)?.dialect;
  if (stated === "prime")
    return /\.essence$/i.test(source.name) ? [dialect ?? "1.3", "prime"] : ["prime"];
  const essence = dialect ?? stated ?? "1.3";
  if (!/\.eprime$/i.test(source.name)) return [essence];
  return refining ? [essence, "prime"] : ["prime", stated && essence];
}

const declaresAbstractly = (spec: Specification): boolean =>
  statementsOf(spec, "given", "find").some(({ domain }) =>
    mentionsType(typeOf(domain), ({ kind }) => !["int", "bool", "matrix"].includes(kind)),
  );

function attempt(
  source: Source,
  dialect: Dialect,
  { globals }: Preferences,
): Specification | InputError {
  try {
    return check(parse(source, dialect), globals);
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

const fits = (read: Specification | InputError): read is Specification =>
  !(read instanceof InputError) && (read.dialect !== "prime" || !declaresAbstractly(read));

/** Where neither dialect fits, the errors are those of the likelier. */
export function checkSource(source: Source, preferences: Preferences = {}): Specification {
  const [likely, other] = dialectsOf(source, preferences);
  const first = attempt(source, likely, preferences);
  const second = other && !fits(first) ? attempt(source, other, preferences) : undefined;
  if (second && fits(second)) return second;
  if (first instanceof InputError) throw first;
  return first;
}

/** The file as it is written. It need not be free of errors other than those of syntax. */
export function parseSource(source: Source, preferences: Preferences = {}): Program {
  const [likely, other] = dialectsOf(source, preferences);
  const isOther =
    other &&
    !fits(attempt(source, likely, preferences)) &&
    fits(attempt(source, other, preferences));
  return parse(source, isOther ? other : likely);
}
