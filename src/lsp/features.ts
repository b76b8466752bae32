/** The answers to an editor's requests, in the protocol's terms. */
import * as lsp from "vscode-languageserver/node.js";
import type { Declaration } from "../editor/analysis.js";
import { completionsAt, parameterCompletions } from "../editor/completion.js";
import { describe, statementOf, type Description } from "../editor/describe.js";
import { formatting, renaming } from "../editor/edits.js";
import { hoverOfName, hoversOfBuiltIn, showHover } from "../editor/hover.js";
import { pieceAt } from "../editor/lexicon/pieces.js";
import type { Role } from "../editor/words.js";
import type { RuleSet } from "../rules/rule-set.js";
import { InputError } from "../syntax/diagnostic.js";
import type { Client } from "./capabilities.js";
import type { File, Workspace } from "./workspace.js";

/** A declaration, and the file that it is in. For a given's or a variable's value, it is the specification's. */
function declarationAt(
  file: File,
  offset: number,
  workspace: Workspace,
): { file: File; declaration: Declaration } | undefined {
  const declaration = file.analysis.occurrenceAt(offset)?.declaration;
  const spec = declaration && !declaration.isLocal && workspace.specificationOf(file);
  const given =
    spec &&
    spec.analysis.declarations.find(({ name, isLocal }) => name === declaration.name && !isLocal);
  return spec && given ? { file: spec, declaration: given } : declaration && { file, declaration };
}

export function definition(file: File, offset: number, workspace: Workspace): lsp.Location | null {
  const found = declarationAt(file, offset, workspace);
  return found ? { uri: found.file.uri, range: found.file.regionOf(found.declaration) } : null;
}

export function hover(
  file: File,
  offset: number,
  workspace: Workspace,
  rules: () => RuleSet,
  { hasMarkdown }: Client,
): lsp.Hover | null {
  const piece = pieceAt(file.analysis, offset);
  if (!piece) return null;
  const found = piece.declaration && declarationAt(file, piece.start, workspace);
  const hovers = found
    ? [hoverOfName(found.file.analysis, found.declaration, rules)]
    : hoversOfBuiltIn(file.analysis, piece);
  const kind = hasMarkdown ? lsp.MarkupKind.Markdown : lsp.MarkupKind.PlainText;
  const value = hovers.map((each) => showHover(each, hasMarkdown)).join("\n\n");
  return value ? { contents: { kind, value }, range: file.regionOf(piece) } : null;
}

export function references(file: File, offset: number, withDeclaration: boolean): lsp.Location[] {
  const declaration = file.analysis.occurrenceAt(offset)?.declaration;
  return (declaration ? file.analysis.occurrencesOf(declaration) : [])
    .filter(({ start }) => withDeclaration || start !== declaration?.start)
    .map((each) => ({ uri: file.uri, range: file.regionOf(each) }));
}

/** What a renaming here would change. */
export function renamed(file: File, offset: number): lsp.Range | null {
  const occurrence = file.analysis.occurrenceAt(offset);
  return occurrence ? file.regionOf(occurrence) : null;
}

export function rename(file: File, offset: number, name: string): lsp.WorkspaceEdit | null {
  const declaration = file.analysis.occurrenceAt(offset)?.declaration;
  if (!declaration) return null;
  try {
    return { changes: { [file.uri]: file.textEdits(renaming(file.analysis, declaration, name)) } };
  } catch (error) {
    const [reason] = error instanceof InputError ? error.diagnostics : [];
    throw reason ? new lsp.ResponseError(lsp.LSPErrorCodes.RequestFailed, reason.message) : error;
  }
}

export const format = (file: File): lsp.TextEdit[] => file.textEdits(formatting(file.analysis));

type Sort = "Class" | "EnumMember" | "Constant" | "Property" | "Variable";

/** Symbols and completions both have these kinds. */
function sortOf({ isDomain, isMember, category }: Description): Sort {
  if (isDomain || isMember) return isDomain ? "Class" : "EnumMember";
  return category === "constant" ? "Constant" : category === "parameter" ? "Property" : "Variable";
}

const KINDS: Readonly<Record<Role, lsp.CompletionItemKind>> = {
  keyword: lsp.CompletionItemKind.Keyword,
  type: lsp.CompletionItemKind.Keyword,
  attribute: lsp.CompletionItemKind.Field,
  function: lsp.CompletionItemKind.Function,
  operator: lsp.CompletionItemKind.Operator,
  constant: lsp.CompletionItemKind.Constant,
};

export function completion(
  file: File,
  offset: number,
  workspace: Workspace,
  { hasCompletionKinds }: Client,
): lsp.CompletionItem[] {
  const spec = file.kind === "parameters" && workspace.specificationOf(file);
  const all = spec
    ? parameterCompletions(file.analysis, offset, spec.analysis)
    : completionsAt(file.analysis, offset);
  return all.map(({ label, role = "keyword", description }) => {
    const kind = description ? lsp.CompletionItemKind[sortOf(description)] : KINDS[role];
    const isKnown = hasCompletionKinds || kind <= lsp.CompletionItemKind.Reference;
    return {
      label,
      kind: isKnown ? kind : lsp.CompletionItemKind[description ? "Value" : "Keyword"],
      detail: description?.signature,
      sortText: `${description ? 0 : 1}${label}`,
    };
  });
}

function nestedSymbols(file: File, { hasSymbolKinds }: Client): lsp.DocumentSymbol[] {
  const { analysis } = file;
  const top: lsp.DocumentSymbol[] = [];
  for (const declaration of analysis.declarations.filter(({ isLocal }) => !isLocal)) {
    const description = describe(analysis, declaration);
    const whole = description.isMember ? undefined : statementOf(analysis, declaration)?.span;
    const kind = lsp.SymbolKind[sortOf(description)];
    const symbol = {
      name: declaration.name,
      detail: description.type,
      kind: hasSymbolKinds || kind <= lsp.SymbolKind.Array ? kind : lsp.SymbolKind.Constant,
      range: file.regionOf(whole && whole.end >= declaration.end ? whole : declaration),
      selectionRange: file.regionOf(declaration),
    };
    const parent = description.isMember ? top.at(-1) : undefined;
    (parent ? (parent.children ??= []) : top).push(symbol);
  }
  return top;
}

export function symbols(
  file: File,
  client: Client,
): lsp.DocumentSymbol[] | lsp.SymbolInformation[] {
  const flat = (symbol: lsp.DocumentSymbol, containerName?: string): lsp.SymbolInformation[] => {
    const { name, kind, range, children = [] } = symbol;
    const own = { name, kind, location: { uri: file.uri, range }, containerName };
    return [own, ...children.flatMap((child) => flat(child, name))];
  };
  const nested = nestedSymbols(file, client);
  return client.nestsSymbols ? nested : nested.flatMap((symbol) => flat(symbol));
}
