/** A file's problems, and the quick fixes for them. */
import * as lsp from "vscode-languageserver/node.js";
import { fixFor } from "../editor/fixes/fixes.js";
import { hintsIn } from "../editor/hints.js";
import {
  parameterProblems,
  ruleProblems,
  solutionProblems,
  type Problem,
} from "../editor/problems.js";
import type { RuleSet } from "../rules/rule-set.js";
import type { Source } from "../syntax/diagnostic.js";
import type { File, Workspace } from "./workspace.js";

const SEVERITIES = {
  error: lsp.DiagnosticSeverity.Error,
  warning: lsp.DiagnosticSeverity.Warning,
  hint: lsp.DiagnosticSeverity.Hint,
} as const;

function faultsOf(file: File, workspace: Workspace): Problem[] {
  if (file.kind === "specification") return file.analysis.problems;
  if (file.kind === "rules") return ruleProblems(file.source);
  if (file.kind === "other") return [];
  const paired = workspace.specificationOf(file);
  const spec = paired?.analysis.isSound ? paired.analysis.spec : undefined;
  if (file.kind === "parameters") return parameterProblems(file.source, spec);
  const parameters = paired && workspace.parametersOf(file, paired);
  return solutionProblems(file.source, spec, parameters?.source);
}

const diagnosticOf = (file: File, problem: Problem): lsp.Diagnostic => ({
  range: file.regionOf(problem),
  severity: SEVERITIES[problem.severity],
  source: "tincture",
  message: problem.message,
});

/** Editors ask for fixes whenever the cursor moves, so the problems last found are kept. */
const lastFound = new WeakMap<File, Problem[]>();

function problemsOf(file: File, workspace: Workspace, rules: () => RuleSet): Problem[] {
  const hints = file.kind === "specification" ? hintsIn(file.analysis, rules) : [];
  const problems = [...faultsOf(file, workspace), ...hints];
  lastFound.set(file, problems);
  return problems;
}

export const diagnostics = (
  file: File,
  workspace: Workspace,
  rules: () => RuleSet,
): lsp.Diagnostic[] => problemsOf(file, workspace, rules).map((each) => diagnosticOf(file, each));

/** Any problem on the lines asked about has its fix offered, since an editor may send just the cursor. */
export function quickFixes(
  file: File,
  { range, context }: lsp.CodeActionParams,
  workspace: Workspace,
  rules: () => RuleSet,
): lsp.CodeAction[] {
  const kind = lsp.CodeActionKind.QuickFix;
  if (context.only?.every((each) => each !== kind && each !== lsp.CodeActionKind.Empty)) return [];
  const check = ({ text }: Source): Problem[] => faultsOf(file.withText(text), workspace);
  return (lastFound.get(file) ?? problemsOf(file, workspace, rules)).flatMap((problem) => {
    const diagnostic = diagnosticOf(file, problem);
    const { start, end } = diagnostic.range;
    const isNear = start.line <= range.end.line && range.start.line <= end.line;
    const fix = isNear && fixFor(problem, file, check);
    if (!fix) return [];
    const edit = { changes: { [file.uri]: file.textEdits(fix.edits) } };
    return { title: fix.title, kind, diagnostics: [diagnostic], edit };
  });
}
