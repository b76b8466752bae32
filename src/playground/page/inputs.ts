/// <reference lib="dom" />
/** The three editors, with their tabs and their problems. */
import type { CompletionSource } from "@codemirror/autocomplete";
import { setDiagnostics } from "@codemirror/lint";
import type { EditorView } from "@codemirror/view";
import type { Problem } from "../../editor/problems.js";
import type { Lines } from "../../editor/trace.js";
import { FILES, type FileName, type Work } from "../messages.js";
import { Channel, Stopped } from "./channel.js";
import { editor, forgetHistory, setText } from "./code.js";
import { box, button, debounced, element, refill } from "./dom.js";

const LABELS = { specification: "Specification", parameters: "Parameters", rules: "Rules" };

export class Inputs {
  readonly views: Readonly<Record<FileName, EditorView>>;
  private readonly channel = new Channel();
  private readonly checkSoon = debounced(120, () => void this.check());
  private isReplacing = false;

  constructor(onChange: () => void, onMove: () => void) {
    const changed = (): void => {
      if (!this.isReplacing) onChange();
      this.checkSoon();
    };
    const make = (file: FileName, hint: string, more = {}): EditorView =>
      editor(box(file), { label: LABELS[file], hint, onChange: changed, ...more });
    this.views = {
      specification: make("specification", "find s : set of int(1..9)", {
        onMove,
        complete: this.complete,
      }),
      parameters: make(
        "parameters",
        "letting n be 5\n\n# a table, pasted or opened\nItem,weight\ntent,4",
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

  /** The lines of the specification that the cursor or the selection is on. */
  get selectedLines(): Lines {
    const { doc, selection } = this.views.specification.state;
    const { from, to } = selection.main;
    return [doc.lineAt(from).number, doc.lineAt(Math.max(from, to - 1)).number];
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

  private readonly complete: CompletionSource = async (context) => {
    const input = { text: context.state.doc.toString(), offset: context.pos };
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
    const marks = problems.map(({ start, end, severity, message }) => ({
      from: start,
      to: end,
      severity,
      message,
    }));
    view.dispatch(setDiagnostics(view.state, marks));
    const errors = problems.filter(({ severity }) => severity === "error").length;
    if (errors > 0) tab.dataset.errors = String(errors);
    else delete tab.dataset.errors;
    return problems.map(({ start, severity, message }) => {
      const link = element(
        "button",
        severity,
        `${LABELS[file]}, line ${view.state.doc.lineAt(start).number}: ${message}`,
      );
      link.onclick = () => {
        this.show(file);
        view.dispatch({
          selection: { anchor: Math.min(start, view.state.doc.length) },
          scrollIntoView: true,
        });
        view.focus();
      };
      return element("li", "", link);
    });
  }
}
