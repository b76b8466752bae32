/** Semantic tokens. They cover keywords and comments too, since some editors have no grammar for Essence. */
import * as lsp from "vscode-languageserver/node.js";
import type { Analysis, Declaration } from "../editor/analysis.js";
import { describe } from "../editor/describe.js";
import { piecesOf } from "../editor/lexicon/pieces.js";
import type { Colour } from "../editor/words.js";
import { cached } from "../syntax/containers.js";
import type { File } from "./workspace.js";

const TYPES = [
  ...["keyword", "type", "modifier", "function", "operator", "number", "comment"],
  ...["variable", "parameter", "enumMember"],
] as const;

const MODIFIERS = ["declaration", "readonly", "defaultLibrary"] as const;

type Style = readonly [(typeof TYPES)[number], ...(typeof MODIFIERS)[number][]];

const STYLES: Readonly<Record<Colour, Style>> = {
  keyword: ["keyword"],
  constant: ["keyword"],
  type: ["type", "defaultLibrary"],
  attribute: ["modifier"],
  function: ["function", "defaultLibrary"],
  operator: ["operator"],
  number: ["number"],
  comment: ["comment"],
  name: ["variable"],
};

export const legendFor = (
  client: lsp.SemanticTokensClientCapabilities,
): lsp.SemanticTokensLegend => ({
  tokenTypes: TYPES.filter((each) => client.tokenTypes.includes(each)),
  tokenModifiers: MODIFIERS.filter((each) => client.tokenModifiers.includes(each)),
});

function styleOf(analysis: Analysis, declaration: Declaration): Style {
  const { isDomain, isMember, category } = describe(analysis, declaration);
  if (isDomain || isMember) return [isDomain ? "type" : "enumMember"];
  if (category === "constant") return ["variable", "readonly"];
  return [category === "parameter" ? "parameter" : "variable"];
}

/** Colours are asked for at every key, and a longer file is data that only the fast reader should see. */
const MOST_CHARACTERS = 200_000;

export function semanticTokens(file: File, legend: lsp.SemanticTokensLegend): lsp.SemanticTokens {
  const builder = new lsp.SemanticTokensBuilder();
  const styles = new Map<Declaration, Style>();
  for (const piece of file.source.text.length > MOST_CHARACTERS ? [] : piecesOf(file.analysis)) {
    const { declaration, start, end } = piece;
    const [type, ...modifiers] = declaration
      ? cached(styles, declaration, () => styleOf(file.analysis, declaration))
      : STYLES[piece.colour];
    if (declaration?.start === start) modifiers.push("declaration");
    const bits = legend.tokenModifiers.reduce(
      (sum, name, at) => (modifiers.some((each) => each === name) ? sum + 2 ** at : sum),
      0,
    );
    const index = legend.tokenTypes.indexOf(type);
    const { line, character } = file.regionOf(piece).start;
    if (index >= 0) builder.push(line, character, end - start, index, bits);
  }
  return { data: builder.build().data };
}
