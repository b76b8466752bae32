/** The answers to an editor's requests, in the protocol's terms. */
import * as lsp from "vscode-languageserver/node.js";
import type { Declaration } from "../editor/analysis.js";
import { completionOf, completionsAt, type Completion } from "../editor/completion.js";
import { describe, statementOf, type Description } from "../editor/describe.js";
import { formatting, renaming, type Edit } from "../editor/edits.js";
import { hoverOfGlobal, hoverText } from "../editor/hover.js";
import { hintsIn } from "../editor/hints.js";
import { parameterProblems, ruleProblems, type Problem } from "../editor/problems.js";
import type { Role } from "../editor/words.js";
import { declaredGivens } from "../instances/givens.js";
import type { RuleSet } from "../rules/rule-set.js";
import { InputError } from "../syntax/diagnostic.js";
import type { File, Workspace } from "./workspace.js";

const SEVERITIES = {
  error: lsp.DiagnosticSeverity.Error,
  warning: lsp.DiagnosticSeverity.Warning,
  hint: lsp.DiagnosticSeverity.Hint,
} as const;

function problemsOf(file: File, workspace: Workspace, rules: () => RuleSet): Problem[] {
  if (file.kind === "specification")
    return [...file.analysis.problems, ...hintsIn(file.analysis, rules)];
  if (file.kind === "rules") return ruleProblems(file.source);
  if (file.kind === "other") return [];
  const analysis = workspace.specificationOf(file)?.analysis;
  return parameterProblems(file.source, analysis?.isSound ? analysis.spec : undefined);
}

export const diagnostics = (
  file: File,
  workspace: Workspace,
  rules: () => RuleSet,
): lsp.Diagnostic[] =>
  problemsOf(file, workspace, rules).map(({ severity, message, ...range }) => ({
    range: file.regionOf(range),
    severity: SEVERITIES[severity],
    source: "tincture",
    message,
  }));

/** A declaration, and the file that it is in. In a parameter file, a given's is the specification's. */
export function declarationAt(
  file: File,
  offset: number,
  workspace: Workspace,
): { file: File; declaration: Declaration } | undefined {
  const declaration = file.analysis.occurrenceAt(offset)?.declaration;
  const spec =
    declaration &&
    file.kind === "parameters" &&
    !declaration.isLocal &&
    workspace.specificationOf(file);
  const given =
    spec &&
    spec.analysis.declarations.find(({ name, isLocal }) => name === declaration.name && !isLocal);
  return spec && given ? { file: spec, declaration: given } : declaration && { file, declaration };
}

export function hover(
  file: File,
  offset: number,
  workspace: Workspace,
  rules: () => RuleSet,
): lsp.Hover | null {
  const called = file.analysis.globalAt(offset);
  if (called) {
    const contents = { kind: lsp.MarkupKind.Markdown, value: hoverOfGlobal(called.global) };
    return { contents, range: file.regionOf(called.range) };
  }
  const found = declarationAt(file, offset, workspace);
  const occurrence = file.analysis.occurrenceAt(offset);
  if (!found || !occurrence) return null;
  const value = hoverText(found.file.analysis, found.declaration, rules);
  return { contents: { kind: lsp.MarkupKind.Markdown, value }, range: file.regionOf(occurrence) };
}

export function references(file: File, offset: number, withDeclaration: boolean): lsp.Location[] {
  const declaration = file.analysis.occurrenceAt(offset)?.declaration;
  return (declaration ? file.analysis.occurrencesOf(declaration) : [])
    .filter(({ start }) => withDeclaration || start !== declaration?.start)
    .map((each) => ({ uri: file.uri, range: file.regionOf(each) }));
}

const textEdits = (file: File, edits: readonly Edit[]): lsp.TextEdit[] =>
  edits.map((edit) => ({ range: file.regionOf(edit), newText: file.fitted(edit.text) }));

export function rename(file: File, offset: number, name: string): lsp.WorkspaceEdit | null {
  const declaration = file.analysis.occurrenceAt(offset)?.declaration;
  if (!declaration) return null;
  try {
    return { changes: { [file.uri]: textEdits(file, renaming(file.analysis, declaration, name)) } };
  } catch (error) {
    const [reason] = error instanceof InputError ? error.diagnostics : [];
    throw reason ? new lsp.ResponseError(lsp.LSPErrorCodes.RequestFailed, reason.message) : error;
  }
}

export const format = (file: File): lsp.TextEdit[] => textEdits(file, formatting(file.analysis));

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

/** The givens and the members of enums, which a parameter file can use. */
function fromSpecification({ analysis }: File): Completion[] {
  const givens = analysis.spec ? declaredGivens(analysis.spec).map(({ name }) => name) : [];
  return analysis.declarations
    .filter(({ isLocal }) => !isLocal)
    .map((each) => completionOf(analysis, each))
    .filter(({ label, description }) => givens.includes(label) || description?.isMember);
}

export function completion(file: File, offset: number, workspace: Workspace): lsp.CompletionItem[] {
  const own = completionsAt(file.analysis, offset);
  const spec = file.kind === "parameters" && own.length > 0 && workspace.specificationOf(file);
  const all = new Map(
    [...own, ...(spec ? fromSpecification(spec) : [])].map((each) => [each.label, each]),
  );
  return [...all.values()].map(({ label, role = "keyword", description }) => ({
    label,
    kind: description ? lsp.CompletionItemKind[sortOf(description)] : KINDS[role],
    detail: description?.signature,
    sortText: `${description ? 0 : 1}${label}`,
  }));
}

export function symbols(file: File): lsp.DocumentSymbol[] {
  const { analysis } = file;
  const top: lsp.DocumentSymbol[] = [];
  for (const declaration of analysis.declarations.filter(({ isLocal }) => !isLocal)) {
    const description = describe(analysis, declaration);
    const whole = description.isMember ? undefined : statementOf(analysis, declaration)?.span;
    const symbol = {
      name: declaration.name,
      detail: description.type,
      kind: lsp.SymbolKind[sortOf(description)],
      range: file.regionOf(whole && whole.end >= declaration.end ? whole : declaration),
      selectionRange: file.regionOf(declaration),
    };
    const parent = description.isMember ? top.at(-1) : undefined;
    (parent ? (parent.children ??= []) : top).push(symbol);
  }
  return top;
}
