/** The TextMate grammar of Essence and Essence′. `editors/vscode` has a copy, which a test keeps current. */
import { patternsOf, type Colour } from "./words.js";

const SCOPES: Readonly<Record<Colour, string>> = {
  comment: "comment.line",
  keyword: "keyword.control",
  type: "storage.type",
  attribute: "storage.modifier",
  operator: "keyword.operator",
  function: "support.function",
  constant: "constant.language",
  name: "variable.other",
  number: "constant.numeric",
};

export const TEXTMATE_GRAMMAR = {
  name: "Essence",
  scopeName: "source.essence",
  fileTypes: ["essence", "param", "solution", "eprime", "eprime-param", "eprime-solution"],
  patterns: patternsOf().map(([colour, { source }]) => ({
    name: `${SCOPES[colour]}.essence`,
    match: source,
  })),
};
