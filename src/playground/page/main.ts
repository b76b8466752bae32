/// <reference lib="dom" />
/** The playground's page. It shows what its workers say, and knows nothing of Essence itself. */
import { FILES, type Work } from "../messages.js";
import { Alternatives } from "./alternatives.js";
import { Channel } from "./channel.js";
import { markLines, setText } from "./code.js";
import { button, debounced } from "./dom.js";
import { Inputs } from "./inputs.js";
import { ModelTexts } from "./models/texts.js";
import { addTables, headPastedTables, putTables } from "./opening.js";
import { Runs } from "./runs.js";
import { keepFields } from "./shell/fields.js";
import { acceptFiles } from "./shell/files.js";
import { WorkMenu, type Example } from "./shell/menu.js";
import { say } from "./shell/notice.js";
import { enableSplitters } from "./shell/splitters.js";
import { isLink, linkedWork, linkTo, sameTexts, save, savedWork, setAside } from "./storage.js";

/** The build fills these in from `examples/`. The first is shown to a new user. */
declare const EXAMPLES: readonly Example[];
declare const SAMPLE_RULE: string;

const examples = EXAMPLES;
const BLANK: Work = { specification: "", parameters: "", rules: "", picks: {} };

let picks: Work["picks"] = {};
let saved = savedWork();

const current = (): Work => ({ ...inputs.texts, picks });
const refreshSoon = debounced(250, () => alternatives.refresh(current()));

function changed(isAnother = false): void {
  const work = current();
  say(save(work, saved) ? "" : "This browser cannot save your work. Copy a link to keep it.");
  saved = work;
  // An editor takes no new marks while it reports a change.
  queueMicrotask(() => {
    if (isAnother) alternatives.reset();
    runs.review();
  });
  refreshSoon();
}

const inputs: Inputs = new Inputs(changed, () => modelTexts.followSource());
const modelTexts = new ModelTexts(inputs);
const alternatives = new Alternatives(modelTexts, (variable, choice) => {
  picks = { ...picks, [variable]: choice };
  changed();
  alternatives.refresh(current());
});
const runs = new Runs({
  work: current,
  selected: () => (alternatives.refresh(current()), alternatives.selected()),
  markConflict(lines) {
    if (lines.length > 0) inputs.show("specification");
    markLines(inputs.views.specification, "conflicting", lines, true);
  },
});
const workMenu = new WorkMenu(examples, open);

function show(work: Work, mayUndo: boolean): void {
  picks = work.picks;
  inputs.replace(work, mayUndo);
  changed();
  inputs.show("specification");
  alternatives.refresh(current());
}

/** What it replaces is kept, unless that is blank, or an example as it came. */
function open(work: Work): void {
  const before = saved;
  const isOwn = before && ![work, BLANK, ...examples].some((each) => sameTexts(each, before));
  const isAtRisk = !!isOwn && !setAside(before);
  if (work.specification !== before?.specification) alternatives.reset();
  runs.clear();
  show(work, isAtRisk);
  workMenu.fill();
  if (isAtRisk) say("This browser cannot keep what you had. Ctrl+Z in each pane brings it back.");
  else if (isOwn) say("What you had is in the menu, under “Your earlier work”.");
}

/** The address loses the work, so that a reload keeps later edits. */
async function followLink(): Promise<void> {
  if (!isLink()) return;
  const work = await linkedWork();
  history.replaceState(null, "", location.pathname + location.search);
  if (work) open(work);
  else say("This link is damaged, or from a newer Tincture.");
}

button("share").onclick = async () => {
  const link = await linkTo(current());
  try {
    await navigator.clipboard.writeText(link);
    say("The link is copied. It holds all three files.");
  } catch {
    window.prompt("Copy this link:", link);
  }
};
button("sample-rule").onclick = () => {
  if (inputs.texts.rules.trim()) setAside(current());
  setText(inputs.views.rules, SAMPLE_RULE);
  workMenu.fill();
};
const templates = new Channel();
button("insert-templates").onclick = async () => {
  const files = await templates.ask("templates", current()).catch(() => undefined);
  if (files) addTables(inputs.views.parameters, files);
  else say("The specification has errors, so its givens are not known.");
};
headPastedTables(inputs.views.parameters);
button("new").onclick = () => {
  open(BLANK);
  inputs.views.specification.focus();
};
acceptFiles(({ texts, tables }) => {
  const pane = FILES.find((file) => file in texts);
  const isAnother = pane === "specification";
  // Tables are added to the parameters, unless they come with a specification of their own.
  const parameters = isAnother && tables.length > 0 ? "" : inputs.texts.parameters;
  if (pane) open({ ...inputs.texts, parameters, picks: isAnother ? {} : picks, ...texts });
  putTables(inputs.views.parameters, tables);
  inputs.show(pane ?? "parameters");
});
keepFields(() => runs.review());
enableSplitters();
window.onhashchange = () => void followLink();

show(saved ?? examples[0] ?? BLANK, false);
workMenu.fill();
void followLink();
