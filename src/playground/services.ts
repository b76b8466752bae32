/** What the page's workers do for it. Each request is a few calls to the library. */
import { compareModels } from "../compare/compare.js";
import type { Comparison } from "../compare/results.js";
import { withVariants } from "../compare/runs/traits.js";
import { trimmed } from "../compare/show/cells.js";
import { rankingTable, runsTable } from "../compare/show/tables.js";
import { verdictOf } from "../compare/show/verdict.js";
import { hasObjective, statementsOf, type Specification } from "../check/specification.js";
import { analyse, type Analysis } from "../editor/analysis.js";
import { completionsAt, parameterCompletions } from "../editor/completion.js";
import { offersIn } from "../editor/describe.js";
import { hintsIn } from "../editor/hints.js";
import { parameterProblems, ruleProblems } from "../editor/problems.js";
import { traceOf } from "../editor/trace.js";
import type { Model } from "../emit/model.js";
import {
  generateModels,
  modelAt,
  modelName,
  select,
  spaceOf,
  USUAL_OPTIONS,
} from "../emit/models.js";
import { showCount, showEstimate } from "../emit/explain/summary.js";
import type { RuleSet } from "../rules/rule-set.js";
import { loadGlobals, loadRules, loadRulesToCheck } from "../files/rule-folders.js";
import { checkUsableFile, type Verdict } from "../rules/verify/check.js";
import { reachOf } from "../rules/verify/outcome.js";
import { describeChecked, describeFailure, doubtsIn, headline } from "../rules/verify/report.js";
import { locateSolver } from "../engines/minizinc/thread.browser.js";
import type { Space } from "../space/space.js";
import {
  collectErrors,
  fail,
  formatDiagnostic,
  InputError,
  type Diagnostic,
  type Source,
} from "../syntax/diagnostic.js";
import { checkConstants, readInstance } from "../translate/instance.js";
import { templatesFor } from "../translate/tables/templates.js";
import { asFiles } from "../translate/tables/write.js";
import {
  FILE_NAMES,
  type Compared,
  type FileName,
  type Overview,
  type Requests,
  type RulesChecked,
  type SolverBlobs,
  type Watcher,
  type Work,
} from "./messages.js";
import { brokenByDefault } from "../space/select/symmetries.js";
import { conflictIn } from "./conflict.js";
import { solveAndValidate } from "./solving.js";

type Services = {
  readonly [Kind in keyof Requests]: (
    input: Requests[Kind][0],
    watcher: Watcher<Requests[Kind][1]>,
  ) => Requests[Kind][1] | Promise<Requests[Kind][1]>;
};

const PORTFOLIO = 8;

const sourceOf = (work: Work, file: FileName): Source => ({
  name: FILE_NAMES[file],
  text: work[file],
});

/** Nothing where the editor has only comments. */
const ruleFileOf = (work: Work): Source | undefined =>
  /^\s*[^#\s]/m.test(work.rules) ? sourceOf(work, "rules") : undefined;

/** The user's rules are left out if they have faults, which are added to the list. */
function rulesOf(work: Work, faults: Diagnostic[]): RuleSet {
  const own = ruleFileOf(work);
  return (own && collectErrors(faults, () => loadRules([], [own]))) ?? loadRules([]);
}

/** A fault in the rules is reported in their own pane. */
function analysed(work: Work): Analysis {
  const own = ruleFileOf(work);
  const globals = own && collectErrors([], () => loadGlobals([], [own]));
  return analyse(sourceOf(work, "specification"), globals);
}

interface Refined extends Pick<Overview, "pickers" | "caveat"> {
  readonly spec: Specification;
  readonly space: Space;
  readonly models: readonly Model[];
  readonly rules: RuleSet;
}

function refine(work: Work): Refined {
  const analysis = analysed(work);
  const { spec } = analysis;
  if (!spec || !analysis.isSound) throw new InputError(analysis.diagnostics);
  if (statementsOf(spec, "find", "constraint").length === 0)
    fail(`there is nothing to find yet: write a 'find' in ${spec.source.name}, or open an example`);
  checkConstants(spec);
  const faults: Diagnostic[] = [];
  const rules = rulesOf(work, faults);
  const pickers = [...offersIn(analysis, () => rules)]
    .filter(([name]) => spec.statements.some((each) => each.kind === "find" && each.name === name))
    .map(([variable, { choices }]) => ({ variable, choices }));
  // A pick outlives an edit that takes its representation away, and counts again if that is undone.
  const represent = pickers.flatMap(({ variable, choices }) =>
    choices
      .filter((choice) => choice === work.picks[variable])
      .map((choice) => `${variable}=${choice}`),
  );
  const space = spaceOf(spec, rules, { ...USUAL_OPTIONS, represent });
  const points = [...select(space, { kind: "portfolio", size: PORTFOLIO })];
  const models = points.map((point, at) => modelAt(space, point, modelName(at + 1)));
  const caveat = faults[0] && `Your rules are left out: ${faults[0].message}.`;
  return { spec, rules, space, models, pickers, caveat };
}

let last: { key: string; refined: Refined } | undefined;

function refined(work: Work): Refined {
  const key = JSON.stringify([work.specification, work.rules, work.picks]);
  if (last?.key !== key) last = { key, refined: refine(work) };
  return last.refined;
}

/** The listed models, and then those of them that have a symmetry with it unbroken. */
function withUnbroken({ spec, rules, models }: Refined): Model[] {
  const { withSymmetry } = generateModels(spec, rules, {
    ...USUAL_OPTIONS,
    selection: { kind: "recommended" },
  });
  return withVariants(models, [{ symmetryBreaking: false }], withSymmetry);
}

/** The model with the symmetry of its interchangeable values broken, if it has any. */
function withValuesBroken({ spec, rules }: Refined, model: Model): Model {
  const breakSymmetries = brokenByDefault(spec);
  if (breakSymmetries.length === 0) return model;
  const { withSymmetry } = generateModels(spec, rules, {
    ...USUAL_OPTIONS,
    breakSymmetries,
    selection: { kind: "recommended" },
  });
  return withSymmetry(model, { breakSymmetries });
}

let isLocated = false;

/** Every run brings the same files. */
function install(files: SolverBlobs): void {
  if (!isLocated) locateSolver(files);
  isLocated = true;
}

const compared = (comparison: Comparison): Compared => ({
  comparison,
  verdict: verdictOf(comparison, false),
  disagreements: comparison.disagreements.map(({ message }) => message),
  tables: [rankingTable(comparison), runsTable(comparison)].map(trimmed),
});

export const SERVICES: Services = {
  problems(work) {
    const analysis = analysed(work);
    const rules = ruleFileOf(work);
    return {
      specification: [...analysis.problems, ...hintsIn(analysis, () => rulesOf(work, []))],
      parameters: parameterProblems(
        sourceOf(work, "parameters"),
        analysis.isSound ? analysis.spec : undefined,
      ),
      rules: rules ? ruleProblems(rules) : [],
    };
  },

  completions: ({ work, file, offset }) =>
    file === "specification"
      ? completionsAt(analysed(work), offset)
      : parameterCompletions(analyse(sourceOf(work, file)), offset, analysed(work)),

  templates(work) {
    const { spec, isSound, diagnostics } = analysed(work);
    if (!spec || !isSound) throw new InputError(diagnostics);
    return asFiles(templatesFor(spec));
  },

  overview(work) {
    const { space, models, pickers, caveat } = refined(work);
    const listed = models.map((model) => ({
      name: model.name,
      id: model.id,
      label: model.label,
      cost: showEstimate(model.estimate.cost),
    }));
    return { count: showCount(space.count), models: listed, pickers, caveat };
  },

  trace: ({ work, id }) => traceOf(refined(work).space, id),

  async solve({ work, id, solverFiles, ...settings }, watcher) {
    install(solverFiles);
    const { spec, rules, models, pickers, caveat } = refined(work);
    const model =
      models.find((each) => each.id === id) ?? fail("the models have changed: solve again");
    const instance = readInstance(spec, sourceOf(work, "parameters"));
    const seeksOne = hasObjective(spec) || settings.solutions === 1;
    const solved = seeksOne ? withValuesBroken(refined(work), model) : model;
    const isChosen = model !== models[0] || pickers.some(({ variable }) => work.picks[variable]);
    const own = caveat ? undefined : ruleFileOf(work);
    const options = { ...USUAL_OPTIONS, breakSymmetries: seeksOne ? brokenByDefault(spec) : [] };
    const rivals = isChosen ? undefined : { options, texts: own && [own] };
    const all = { ...settings, rivals, drawn: models[0] ?? model };
    const answer = await solveAndValidate(spec, instance, solved, all, watcher);
    if (!answer.conflict) return answer;
    watcher.onPartial(answer);
    return { ...answer, conflict: await conflictIn(spec, instance, rules, settings, watcher) };
  },

  async compare({ work, solverFiles, unbroken, repeats, ...settings }, watcher) {
    const { signal, onProgress, onPartial } = watcher;
    install(solverFiles);
    const { spec, models } = refined(work);
    const entrants = unbroken ? withUnbroken(refined(work)) : models;
    const comparison = await compareModels(spec, entrants, [sourceOf(work, "parameters")], {
      ...settings,
      signal,
      seeds: repeats > 1 ? Array.from({ length: repeats }, (_, seed) => seed) : undefined,
      onPartial: (sofar) => onPartial(compared(sofar)),
      onProgress: ({ done, total, running: [run] }) =>
        onProgress(
          `${done} of ${total} runs done${run ? `, running ${run.model}` : ""}`,
          done / total,
        ),
    });
    return compared(comparison);
  },

  checkRules(work, { onPartial }) {
    const { files, ...surroundings } = loadRulesToCheck([], [sourceOf(work, "rules")]);
    const verdicts: Verdict[] = [];
    const checked = (summary: string): RulesChecked => ({
      summary,
      failures: verdicts.flatMap(({ failure }) => (failure ? describeFailure(failure) : [])),
      doubts: doubtsIn(verdicts).map(formatDiagnostic),
    });
    for (const file of files) {
      for (const verdict of checkUsableFile(file, surroundings, reachOf({}, false))) {
        verdicts.push(verdict);
        onPartial(checked(`Stopped after ${describeChecked(verdicts)}.`));
      }
    }
    return checked(`${headline(verdicts)} The check is bounded, so it is not a proof.`);
  },
};
