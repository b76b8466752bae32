/** A guess at the names in text that does not parse, so that the rest of the file still makes sense. */
import { QUANTIFIERS } from "../syntax/operators.js";
import type { Token } from "../syntax/parse/lexer.js";
import type { Gap } from "../syntax/parse/parser.js";
import { isName } from "../syntax/parse/words.js";

/** The names before a `:` or `be`, and the members of an enum. */
export function declaredIn({ keyword = "", tokens }: Gap): Token[] {
  if (!["given", "find", "findAux", "letting"].includes(keyword)) return [];
  const rest = tokens.filter(
    (token, at) => token.text !== "," && !(at === 0 && token.text === keyword),
  );
  const end = rest.findIndex((token) => !isName(token) || token.text === "new");
  const heads = (end < 0 ? rest : rest.slice(0, end)).filter(
    (token, at, all) => at === 0 || all[at - 1]?.next.text === ",",
  );
  const enumAt = rest.findIndex((token) => token.text === "enum" && token.next.text === "{");
  return [...heads, ...(enumAt < 0 ? [] : rest.slice(enumAt + 1).filter(isName))];
}

const BINDS = [":", "<-", "in", "subset", "subsetEq"];

/** The names that a quantifier or a generator binds. */
export function boundIn({ tokens }: Gap): Token[] {
  const bound: Token[] = [];
  let pending: Token[] | undefined;
  for (const token of tokens) {
    if (QUANTIFIERS.has(token.text) || token.text === "|") pending = [];
    else if (isName(token)) pending?.push(token);
    else if (!"(){},".includes(token.text)) {
      if (BINDS.includes(token.text)) bound.push(...(pending ?? []));
      pending = undefined;
    }
    if (isName(token) && token.next.text === "<-" && !pending) bound.push(token);
  }
  return bound;
}
