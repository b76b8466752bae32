/// <reference lib="dom" />
/** CodeMirror, set up for Essence and for rule files. */
import { acceptCompletion, autocompletion, type CompletionSource } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { yaml } from "@codemirror/lang-yaml";
import {
  bracketMatching,
  HighlightStyle,
  StreamLanguage,
  syntaxHighlighting,
} from "@codemirror/language";
import { lintGutter, lintKeymap } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import {
  Compartment,
  EditorState,
  StateEffect,
  StateField,
  type Extension,
} from "@codemirror/state";
import {
  Decoration,
  EditorView,
  keymap,
  lineNumbers,
  placeholder,
  type DecorationSet,
  type ViewUpdate,
} from "@codemirror/view";
import { highlightCode, tags, type Tag } from "@lezer/highlight";
import type { Lines } from "../../editor/trace.js";
import type { Colour } from "../../editor/words.js";

/** The build fills this in from `patternsOf`, which spares the page the tables that those are made from. */
declare const ESSENCE_PATTERNS: readonly (readonly [Colour, string])[];

const TAGS: Readonly<Record<Colour, Tag>> = {
  keyword: tags.keyword,
  type: tags.typeName,
  attribute: tags.modifier,
  function: tags.macroName,
  operator: tags.operator,
  constant: tags.bool,
  name: tags.variableName,
  number: tags.number,
  comment: tags.comment,
};

const patterns = ESSENCE_PATTERNS.map(([colour, source]) => ({
  colour,
  pattern: new RegExp(`^(?:${source})`),
}));

const essence = StreamLanguage.define({
  token(stream) {
    const found = patterns.find(({ pattern }) => stream.match(pattern));
    if (!found) stream.next();
    return found ? `essence-${found.colour}` : null;
  },
  tokenTable: Object.fromEntries(
    Object.entries(TAGS).map(([colour, tag]) => [`essence-${colour}`, tag]),
  ),
  languageData: { commentTokens: { line: "$" } },
});

const style = HighlightStyle.define([
  { tag: tags.keyword, color: "#7e22ce" },
  { tag: [tags.typeName, tags.propertyName], color: "#0f766e" },
  { tag: tags.modifier, color: "#9a3412" },
  { tag: tags.macroName, color: "#1d4ed8" },
  { tag: [tags.number, tags.bool, tags.string], color: "#9f1239" },
  { tag: tags.comment, color: "#6b645f", fontStyle: "italic" },
]);

/** A word, a sign, some spaces or a line's end. */
export interface Token {
  readonly text: string;
  readonly classes: string;
}

/** For showing a text outside an editor, in the editors' colours. */
export function tokensOf(code: string): Token[] {
  const tokens: Token[] = [];
  const add = (run: string, classes: string): void => {
    for (const [text] of run.matchAll(/[\p{L}\p{N}_]+| +|[^]/gu)) tokens.push({ text, classes });
  };
  highlightCode(code, essence.parser.parse(code), style, add, () => add("\n", ""));
  return tokens;
}

/** Each kind of mark is a class in page.css. */
type Mark = "linked" | "conflicting";

const setMarks = StateEffect.define<{ kind: Mark; marks: DecorationSet }>();

const fieldOf = (kind: Mark): Extension =>
  StateField.define<DecorationSet>({
    create: () => Decoration.none,
    update: (marks, { effects, changes }) =>
      effects.filter((each) => each.is(setMarks)).find(({ value }) => value.kind === kind)?.value
        .marks ?? marks.map(changes),
    provide: (field) => EditorView.decorations.from(field),
  });

const MARKS = [fieldOf("linked"), fieldOf("conflicting")];

/** Marks whole lines, and with `reveal`, scrolls to the first. */
export function markLines(
  view: EditorView,
  kind: Mark,
  ranges: readonly Lines[],
  reveal: boolean,
): void {
  const { doc } = view.state;
  const numbers = ranges.flatMap(([first, last]) =>
    Array.from({ length: last - first + 1 }, (_, at) => first + at),
  );
  const starts = [...new Set(numbers)]
    .filter((line) => line <= doc.lines)
    .map((line) => doc.line(line).from);
  const marks = Decoration.set(
    starts.map((start) => Decoration.line({ class: kind }).range(start)),
    true,
  );
  view.dispatch({ effects: setMarks.of({ kind, marks }) });
  // CodeMirror's own scrolling would move the whole page too.
  if (reveal && starts.length > 0)
    view.scrollDOM.scrollTop = view.lineBlockAt(Math.min(...starts)).top - view.defaultLineHeight;
}

/** The lines that the cursor or the selection is on. */
export function cursorLines({ state: { doc, selection } }: EditorView): Lines {
  const { from, to } = selection.main;
  return [doc.lineAt(from).number, doc.lineAt(Math.max(from, to - 1)).number];
}

export function setText(view: EditorView, text: string): void {
  if (view.state.doc.toString() !== text)
    view.dispatch({
      changes: { from: 0, to: view.state.doc.length, insert: text },
      annotations: isolateHistory.of("full"),
    });
}

const undoing = new Compartment();

/** Undo can no longer reach what the editor held before now. */
export function forgetHistory(view: EditorView): void {
  view.dispatch({ effects: undoing.reconfigure([]) });
  view.dispatch({ effects: undoing.reconfigure(history()) });
}

/** Tab does not indent, so that it can move on to the next control. */
function view(parent: HTMLElement, label: string, extensions: Extension[]): EditorView {
  const keys = [
    ...defaultKeymap.filter(({ key }) => key !== "Mod-Enter"),
    ...historyKeymap,
    ...searchKeymap,
    ...lintKeymap,
  ];
  return new EditorView({
    parent,
    extensions: [
      ...[
        lineNumbers(),
        syntaxHighlighting(style),
        EditorView.lineWrapping,
        MARKS,
        keymap.of(keys),
      ],
      EditorView.contentAttributes.of({ "aria-label": label }),
      extensions,
    ],
  });
}

/** A click counts even where the cursor already is, since the marks may be another editor's by now. */
const following = (onMove: () => void): Extension => [
  EditorView.updateListener.of(({ docChanged, selectionSet }) => {
    if (selectionSet && !docChanged) onMove();
  }),
  EditorView.domEventObservers({ click: onMove }),
];

/** Whether an edit takes away most of the text, as pasting another file over it does. */
function isSweeping({ changes, startState }: ViewUpdate): boolean {
  let removed = 0;
  changes.iterChangedRanges((from, to) => (removed += to - from));
  return removed >= startState.doc.length / 2;
}

export const viewer = (parent: HTMLElement, label: string, onMove: () => void): EditorView =>
  view(parent, label, [essence, EditorState.readOnly.of(true), following(onMove)]);

export interface Editing {
  readonly label: string;
  readonly hint: string;
  readonly isYaml?: boolean;
  readonly complete?: CompletionSource;
  readonly onChange: (isSweeping: boolean) => void;
  readonly onMove?: () => void;
}

export const editor = (
  parent: HTMLElement,
  { label, hint, isYaml, complete, onChange, onMove }: Editing,
): EditorView =>
  view(parent, label, [
    ...[
      isYaml ? yaml() : essence,
      undoing.of(history()),
      bracketMatching(),
      lintGutter(),
      placeholder(hint),
    ],
    // It waits to be asked, or else Enter at the end of a line would take a suggestion.
    complete ? autocompletion({ override: [complete], activateOnTyping: false }) : [],
    keymap.of([{ key: "Tab", run: acceptCompletion }]),
    EditorView.updateListener.of((update) => update.docChanged && onChange(isSweeping(update))),
    onMove ? following(onMove) : [],
  ]);
