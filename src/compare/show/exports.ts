/** The table of models by instances, for a spreadsheet or a paper. Each form names the models and the solvers in full. */
import { versionOf, type Comparison, type MeasureName } from "../results.js";
import { csvLines, type Field } from "./csv.js";
import {
  gridOf,
  hasRepeats,
  legendOf,
  showSpread,
  titleOf,
  type GridRow,
  type Reading,
} from "./grid.js";
import { describe } from "./labels.js";
import { seedNotes } from "./notes.js";

function asCsv(comparison: Comparison, measure: MeasureName): string {
  const fieldOf = ({ value, bound, text }: Reading): Field =>
    text ?? (bound ? `${bound === "partial" ? ">=" : ">"}${value}` : value);
  const repeats = hasRepeats(comparison);
  const columns = comparison.instances.flatMap((name) =>
    repeats ? [`${name} median`, `${name} min`, `${name} max`] : [name],
  );
  return csvLines([
    ["model", "id", "label", "solver", "measure", ...columns],
    ...gridOf(comparison, measure).map((row) => [
      row.model,
      row.described.id,
      describe(row.described),
      versionOf(comparison, row),
      measure,
      ...row.spreads
        .flatMap(({ median, least, most }) => (repeats ? [median, least, most] : [median]))
        .map(fieldOf),
    ]),
  ]);
}

/** The table in plain text. Its `words` come first on each line, and then its figures. */
interface Page {
  readonly head: readonly string[];
  readonly rows: readonly (readonly string[])[];
  readonly words: number;
  readonly caption: string;
}

function pageOf(comparison: Comparison, measure: MeasureName): Page {
  const {
    instances,
    solvers,
    specification,
    solverVersions = [comparison.solver],
    timeLimit,
  } = comparison;
  const grid = gridOf(comparison, measure);
  const words = ["model", "id", "label", ...(solvers ? ["solver"] : [])];
  const lineOf = ({ model, described, solver, spreads }: GridRow): string[] => [
    ...[model, described.id ?? "", describe(described), ...(solver ? [solver] : [])],
    ...spreads.map((spread) => showSpread(spread, measure)),
  ];
  const task = comparison.counting ? "count all solutions of" : "solve";
  const caption = [
    `${titleOf(comparison, measure)}, to ${task} ${specification.replace(/^.*[\\/]/s, "")}`,
    `with ${solverVersions.join(" and with ")}. The limit for each run is ${timeLimit} s.`,
    ...legendOf(grid),
    ...seedNotes(comparison),
    ...(comparison.disagreements.length > 0
      ? ["THE MODELS DISAGREE: see those marked WRONG."]
      : []),
  ];
  return {
    head: [...words, ...instances],
    rows: grid.map(lineOf),
    words: words.length,
    caption: caption.join(" "),
  };
}

const oneLine = (text: string): string => text.replace(/\p{Cc}/gu, " ");

const inMarkdown = (text: string): string => oneLine(text).replace(/[\\`*_[\]<|&~$]/g, "\\$&");

function asMarkdown(comparison: Comparison, measure: MeasureName): string {
  const { head, rows, words, caption } = pageOf(comparison, measure);
  const lineOf = (cells: readonly string[]): string => `| ${cells.join(" | ")} |\n`;
  const rule = head.map((_, at) => (at < words ? "---" : "---:"));
  const lines = [head.map(inMarkdown), rule, ...rows.map((row) => row.map(inMarkdown))];
  return `${lines.map(lineOf).join("")}\n${inMarkdown(caption)}\n`;
}

/** Each works with no package, and in the default font encoding. */
const LATEX: Readonly<Record<string, string>> = {
  "\\": "\\textbackslash{}",
  "~": "\\textasciitilde{}",
  "^": "\\textasciicircum{}",
  "|": "\\textbar{}",
  "<": "$<$",
  ">": "$>$",
  "≥": "$\\geq$",
  "′": "$'$",
  "–": "--",
  '"': '\\texttt{"}',
  "`": "{`}",
  // After the end of a row, these would be read as its options.
  "[": "{[}",
  "]": "{]}",
  "*": "{*}",
};

const inLatex = (text: string): string =>
  oneLine(text).replace(/[&%$#_{}\\~^|<>≥′–"`[\]*]|-(?=-)/g, (sign) =>
    sign === "-" ? "-{}" : (LATEX[sign] ?? `\\${sign}`),
  );

function asLatex(comparison: Comparison, measure: MeasureName): string {
  const { head, rows, words, caption } = pageOf(comparison, measure);
  const LABEL = 2;
  const columns = head.map((_, at) =>
    at === LABEL ? "p{0.35\\linewidth}" : at < words ? "l" : "r",
  );
  // A label is long, and has few spaces at which a line could break.
  const cellOf = (text: string, at: number): string =>
    at === LABEL
      ? `\\raggedright ${inLatex(text).replace(/[(=+]/g, "$&\\allowbreak{}")}`
      : inLatex(text);
  const lineOf = (cells: readonly string[]): string => `    ${cells.join(" & ")} \\\\`;
  return [
    "\\begin{table}",
    "  \\centering\\footnotesize",
    `  \\begin{tabular}{${columns.join("")}}`,
    "    \\hline",
    lineOf(head.map(inLatex)),
    "    \\hline",
    ...rows.map((row) => lineOf(row.map(cellOf))),
    "    \\hline",
    "  \\end{tabular}",
    `  \\caption{${inLatex(caption)}}`,
    "\\end{table}\n",
  ].join("\n");
}

export const TABLE_FORMATS = {
  csv: { name: "CSV", file: "table.csv", write: asCsv },
  markdown: { name: "Markdown", file: "table.md", write: asMarkdown },
  latex: { name: "LaTeX", file: "table.tex", write: asLatex },
} as const;

export type TableFormat = keyof typeof TABLE_FORMATS;
