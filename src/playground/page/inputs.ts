/// <reference lib="dom" />
/** The three editors, with their tabs and their problems. */
import type { CompletionSource } from "@codemirror/autocomplete";
import { setDiagnostics } from "@codemirror/lint";
import type { EditorView } from "@codemirror/view";
import type { Problem } from "../../editor/problems.js";
import { FILES, type FileName, type Work } from "../messages.js";
import { Channel, Stopped } from "./channel.js";
import { editor, forgetHistory, setText } from "./code.js";
import { box, button, debounced, element, refill } from "./dom.js";
import { LABELS, linked, onFollow, placeLink, worded } from "./places.js";

export class Inputs {
  readonly views: Readonly<Record<FileName, EditorView>>;
  private readonly channel = new Channel();
  private readonly checkSoon = debounced(120, () => void this.check());
  private isReplacing = false;

  /** `onChange` hears whether the specification has become another one. */
  constructor(onChange: (isAnother: boolean) => void, onMove: () => void) {
    const changed = (file: FileName) => (isSweeping: boolean) => {
      if (!this.isReplacing) onChange(file === "specification" && isSweeping);
      this.checkSoon();
    };
    const make = (file: FileName, hint: string, more = {}): EditorView =>
      editor(box(file), { label: LABELS[file], hint, onChange: changed(file), ...more });
    this.views = {
      specification: make("specification", "find s : set of int(1..9)", {
        onMove,
        complete: this.completer("specification"),
      }),
      parameters: make(
        "parameters",
        "letting n be 5\n\n# a table, pasted or opened\nItem,weight\ntent,4",
        { complete: this.completer("parameters") },
      ),
      rules: make("rules", "A rule file of your own, in YAML. It is used as soon as it loads.", {
        isYaml: true,
      }),
    };
    FILES.forEach((file, at) => {
      const tab = button(`${file}-tab`);
      tab.onclick = () => this.show(file);
      tab.onkeydown = ({ key }) => {
        const step = key === "ArrowRight" ? 1 : key === "ArrowLeft" ? -1 : 0;
        const next = step ? FILES.at((at + step) % FILES.length) : undefined;
        if (!next) return;
        this.show(next);
        button(`${next}-tab`).focus();
      };
    });
    onFollow(({ file, line, column }) => this.reveal(file, line, column));
    this.show("specification");
  }

  get texts(): Record<FileName, string> {
    const text = (file: FileName): string => this.views[file].state.doc.toString();
    return {
      specification: text("specification"),
      parameters: text("parameters"),
      rules: text("rules"),
    };
  }

  /** It is no edit, so `onChange` hears nothing of it. Undoing it would cost the user the new work. */
  replace(work: Record<FileName, string>, mayUndo: boolean): void {
    this.isReplacing = true;
    for (const file of FILES) {
      setText(this.views[file], work[file]);
      if (!mayUndo) forgetHistory(this.views[file]);
    }
    this.isReplacing = false;
  }

  show(shown: FileName): void {
    for (const file of FILES) {
      box(file).hidden = file !== shown;
      Object.assign(button(`${file}-tab`), {
        ariaSelected: String(file === shown),
        tabIndex: file === shown ? 0 : -1,
      });
    }
    box("parameter-tools").hidden = shown !== "parameters";
    box("rule-tools").hidden = shown !== "rules";
  }

  private reveal(file: FileName, line?: number, column = 1): void {
    const view = this.views[file];
    const { doc } = view.state;
    this.show(file);
    box("inputs").scrollIntoView({ block: "nearest" });
    if (line) {
      const { from, to } = doc.line(Math.min(line, doc.lines));
      const anchor = Math.min(from + column - 1, to);
      view.dispatch({ selection: { anchor }, scrollIntoView: true });
    }
    view.focus();
  }

  private completer(file: FileName): CompletionSource {
    return async (context) => {
      const input = { work: { ...this.texts, picks: {} }, file, offset: context.pos };
      const found = await this.channel.ask("completions", input).catch(() => []);
      return {
        from: context.matchBefore(/\w*/)?.from ?? context.pos,
        options: found.map(({ label, description }) => ({
          label,
          detail: description?.type,
          boost: description ? 1 : 0,
        })),
        validFor: /^\w*$/,
      };
    };
  }

  private async check(): Promise<void> {
    const work: Work = { ...this.texts, picks: {} };
    this.channel.stop();
    try {
      const problems = await this.channel.ask("problems", work);
      const { texts } = this;
      if (FILES.some((file) => texts[file] !== work[file])) return;
      refill(
        box("problems"),
        FILES.flatMap((file) => this.mark(file, problems[file])),
      );
    } catch (error) {
      if (!(error instanceof Stopped))
        refill(box("problems"), [element("li", "error", String(error))]);
    }
  }

  /** Shows the problems in the editor and on its tab, and returns the items for the list. */
  private mark(file: FileName, problems: readonly Problem[]): HTMLElement[] {
    const view = this.views[file];
    const tab = button(`${file}-tab`);
    const marks = problems
      .filter(({ isElsewhere }) => !isElsewhere)
      .map(({ start, end, severity, message }) => ({
        from: start,
        to: end,
        severity,
        message: worded(message),
      }));
    view.dispatch(setDiagnostics(view.state, marks));
    const errors = problems.filter(({ severity }) => severity === "error").length;
    if (errors > 0) tab.dataset.errors = String(errors);
    else delete tab.dataset.errors;
    return problems.map(({ start, severity, message, isElsewhere }) => {
      const { number, from } = view.state.doc.lineAt(start);
      const place = isElsewhere ? { file } : { file, line: number, column: start - from + 1 };
      return element("li", severity, placeLink(place), ": ", ...linked(message));
    });
  }
}
