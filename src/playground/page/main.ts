/// <reference lib="dom" />
/** The playground's page. It shows what its workers say, and knows nothing of Essence itself. */
import type { Work } from "../messages.js";
import { Alternatives } from "./alternatives.js";
import { Channel } from "./channel.js";
import { setText } from "./code.js";
import { box, button, debounced, element, menu, part } from "./dom.js";
import { Inputs } from "./inputs.js";
import { addTables, headPastedTables, openTables } from "./opening.js";
import { Runs } from "./runs.js";
import {
  earlierWork,
  isLink,
  linkedWork,
  linkTo,
  sameTexts,
  save,
  savedWork,
  setAside,
} from "./storage.js";

/** The build fills these in from `examples/`. The first is shown to a new user. */
declare const EXAMPLES: readonly (Work & { readonly title: string })[];
declare const SAMPLE_RULE: string;

const examples = EXAMPLES;
const say = (text: string): void => void (box("notice").textContent = text);

let picks: Work["picks"] = {};
let saved = savedWork();

const current = (): Work => ({ ...inputs.texts, picks });
const refreshSoon = debounced(250, () => alternatives.refresh(current()));

function changed(): void {
  const work = current();
  say(save(work, saved) ? "" : "This browser cannot save your work. Copy a link to keep it.");
  saved = work;
  refreshSoon();
}

const inputs = new Inputs(changed, () => alternatives.link());
const alternatives = new Alternatives(inputs, (variable, choice) => {
  picks = { ...picks, [variable]: choice };
  changed();
  alternatives.refresh(current());
});
new Runs(current, () => (alternatives.refresh(current()), alternatives.selected()));

function fillMenu(): void {
  const group = (label: string, options: HTMLOptionElement[]): HTMLElement[] =>
    options.length > 0 ? [Object.assign(element("optgroup", "", ...options), { label })] : [];
  const earlier = earlierWork();
  const titleOf = ({ specification }: Work): string =>
    specification.trim().replace(/\s+/g, " ").slice(0, 50);
  menu("examples").replaceChildren(
    new Option("an example…", ""),
    ...group(
      "Examples",
      examples.map(({ title }) => new Option(title)),
    ),
    ...group(
      "Your earlier work",
      earlier.map((work, at) => new Option(`${at + 1}. ${titleOf(work)}`)),
    ),
  );
  // The menu stays as it is while it is in use, so that its arrow keys can step through it.
  menu("examples").onchange = () => {
    const chosen = [...examples, ...earlier][menu("examples").selectedIndex - 1];
    if (chosen) open(chosen);
  };
}

/** What it replaces is kept, unless that is an example as it came. */
function open(work: Work): void {
  const before = saved;
  const isOwn = before && ![work, ...examples].some((each) => sameTexts(each, before));
  const isAtRisk = !!isOwn && !setAside(before);
  picks = work.picks;
  inputs.replace(work, isAtRisk);
  changed();
  inputs.show("specification");
  alternatives.rewind();
  alternatives.refresh(current());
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
  fillMenu();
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
  fillMenu();
};
const chooser = part("table-files", HTMLInputElement);
button("open-tables").onclick = () => chooser.click();
chooser.onchange = async () => {
  const trouble = await openTables(inputs.views.parameters, Array.from(chooser.files ?? []));
  if (trouble) say(trouble);
  // Or else the same file could not be chosen again.
  chooser.value = "";
};
const templates = new Channel();
button("insert-templates").onclick = async () => {
  const files = await templates.ask("templates", current()).catch(() => undefined);
  if (files) addTables(inputs.views.parameters, files);
  else say("The specification has errors, so its givens are not known.");
};
headPastedTables(inputs.views.parameters);
menu("examples").onblur = fillMenu;
window.onhashchange = () => void followLink();

const first = saved ?? examples[0];
if (first) open(first);
fillMenu();
void followLink();
