/** YAML as people save it, read as maps, lists and text, with every fault located. */
import { isAlias, isMap, isScalar, isSeq, parseDocument, type Node, type Scalar } from "yaml";
import { didYouMean, InputError, type Diagnostic, type Source } from "../../syntax/diagnostic.js";
import type { Snippet } from "../format.js";

const QUOTE = "put Essence text in single quotes if it starts with [ { | or ! or contains ': '";

/** A value with the key or list item that holds it, which is where a missing value is reported. */
export interface Field {
  readonly name: string;
  readonly at: number;
  readonly node: Node | null;
}

/** The failsafe schema reads every scalar as text and resolves no tag, so a file can run nothing. */
const parse = (text: string) => parseDocument(text, { schema: "failsafe", prettyErrors: false });

function tolerantParse(written: string): [string, ReturnType<typeof parse>] {
  const text = written
    .replace(/[\u00a0\u2007\u202f]/g, " ")
    .replace(/(?<=: )“([^“”"\n]*)”(?= *(?:[,}]|$))/gm, '"$1"');
  // YAML forbids indenting with tabs. Take the first usual width at which the lines line up.
  const widths = /^ *\t/m.test(text) ? [2, 4, 8] : [0];
  const attempts = widths.map((width): [string, ReturnType<typeof parse>] => {
    const spaced = text.replace(/^[ \t]+/gm, (indent) =>
      indent.replaceAll("\t", " ".repeat(width)),
    );
    return [spaced, parse(spaced)];
  });
  return attempts.find(([, { errors }]) => errors.length === 0) ?? attempts[0]!;
}

export class YamlReader {
  readonly source: Source;
  readonly top: Field;
  private readonly diagnostics: Diagnostic[] = [];

  constructor(written: Source) {
    const [text, document] = tolerantParse(written.text);
    this.source = { name: written.name, text };
    this.top = { name: "a rule file", at: 0, node: document.contents };
    // After one fault of layout, the rest are seldom real.
    const [error] = document.errors;
    if (!error) return;
    const plain = error.code === "DUPLICATE_KEY" || error.code === "MULTIPLE_DOCS";
    const message = error.code === "MULTIPLE_DOCS" ? "a rule file is one document" : error.message;
    const hint = error.code === "BAD_DQ_ESCAPE" ? "use single quotes" : plain ? undefined : QUOTE;
    this.report(`invalid YAML: ${message}`, error.pos[0], hint);
    this.finish();
  }

  report(message: string, at: number, hint?: string): undefined {
    const start = Math.min(at, this.source.text.length);
    const length = /^[\w-]+/.exec(this.source.text.slice(start, start + 60))?.[0].length ?? 1;
    const span = { source: this.source, start, end: start + length };
    const isKnown = (each: Diagnostic): boolean =>
      each.message === message && each.span?.start === start;
    if (this.diagnostics.some(isKnown)) return undefined;
    this.diagnostics.push({ severity: "error", message, span, hint });
    return undefined;
  }

  /** Runs a step that throws located errors, and keeps them with the rest. */
  attempt<T>(step: () => T): T | undefined {
    try {
      return step();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.diagnostics.push(...error.diagnostics);
      return undefined;
    }
  }

  /** Throws everything reported so far. */
  finish(): void {
    if (this.diagnostics.length === 0) return;
    const place = ({ span }: Diagnostic): number => span?.start ?? 0;
    throw new InputError(this.diagnostics.toSorted((a, b) => place(a) - place(b)));
  }

  /** The entries of a map whose keys the author chooses. */
  entries(field: Field | undefined): Field[] {
    if (!field || isEmpty(field.node)) return [];
    if (!isMap(field.node)) return this.wrongShape(field, "lines of the form 'key: value'") ?? [];
    return field.node.items.flatMap(({ key, value }) => {
      const at = (key as Node | null)?.range?.[0] ?? field.at;
      if (!isScalar(key)) return this.report("a key is a single word", at, QUOTE) ?? [];
      return { name: String(key.value).normalize("NFKC"), at, node: value as Node | null };
    });
  }

  isMap({ node }: Field): boolean {
    return isMap(node);
  }

  isText({ node }: Field): boolean {
    return isScalar(node) && !isEmpty(node);
  }

  /** The entries of a map with known keys. */
  fields(field: Field, known: readonly string[], required: readonly string[]): Map<string, Field> {
    const found = new Map<string, Field>();
    const before = this.diagnostics.length;
    const entries = this.entries(field);
    if (this.diagnostics.length > before) return found;
    let missing = required.filter((key) => !entries.some(({ name }) => name === key));
    for (const entry of entries) {
      if (known.includes(entry.name)) found.set(entry.name, entry);
      else {
        const hint = didYouMean(entry.name, known) ?? `the keys here are ${known.join(", ")}`;
        this.report(`unknown key '${entry.name}'`, entry.at, hint);
        missing = missing.filter((key) => !didYouMean(entry.name, [key]));
      }
    }
    for (const key of missing) this.report(`${field.name} needs '${key}'`, field.at);
    return found;
  }

  /** The items of a list, each called `name` in messages. */
  items(field: Field | undefined, name: string): Field[] {
    if (!field || isEmpty(field.node)) return [];
    if (!isSeq(field.node))
      return this.wrongShape(field, "a list, with '- ' before each item") ?? [];
    return (field.node.items as (Node | null)[]).map((node) => ({
      name,
      at: node?.range?.[0] ?? field.at,
      node,
    }));
  }

  /** The items of a list, or else the value itself. */
  oneOrMore(field: Field | undefined, name: string): Field[] {
    return !field || isSeq(field.node) ? this.items(field, name) : [field];
  }

  text(field: Field | undefined): Snippet | undefined {
    if (!field) return undefined;
    const { node } = field;
    if (node?.tag) {
      const at = this.source.text.indexOf("!", field.at);
      return this.report("YAML reads text that starts with '!' as a tag", at, QUOTE);
    }
    if (isEmpty(node)) return this.report(`'${field.name}' has no value`, field.at);
    if (!isScalar(node)) return this.wrongShape(field, "text", QUOTE);
    return { text: String(node.value).trim(), at: this.startOfText(node) };
  }

  /** Like `text`, but it also catches what double quotes do to `/\` and `\/`. */
  essence(field: Field | undefined): Snippet | undefined {
    const node = field?.node;
    if (isScalar(node) && node.type === "QUOTE_DOUBLE") {
      const [start, end] = node.range!;
      const raw = this.source.text.slice(start, end).replaceAll("\\\\", "  ");
      const lone = raw.search(/(?<=\/)\\|\\\//);
      if (lone >= 0) {
        const hint = "double the backslash, or use single quotes";
        return this.report("in double quotes, YAML drops a single backslash", start + lone, hint);
      }
    }
    return this.text(field);
  }

  flag(field: Field | undefined): boolean | undefined {
    const word = this.text(field);
    if (!word) return undefined;
    if (/^(?:true|false)$/i.test(word.text)) return word.text.toLowerCase() === "true";
    return this.report(`'${field!.name}' is true or false`, word.at);
  }

  private wrongShape({ name, at, node }: Field, wanted: string, hint?: string): undefined {
    const place = node?.range?.[0] ?? at;
    if (isAlias(node)) return this.report("a rule file cannot use YAML aliases", place, QUOTE);
    return this.report(`${name.includes(" ") ? name : `'${name}'`} must be ${wanted}`, place, hint);
  }

  private startOfText({ type, range }: Scalar): number {
    const { text } = this.source;
    const [start, end] = range!;
    if (type === "PLAIN") return start;
    const inside = type?.startsWith("BLOCK") ? text.indexOf("\n", start) + 1 : start + 1;
    return inside + Math.max(0, text.slice(inside, end).search(/\S/));
  }
}

const isEmpty = (node: Node | null): boolean =>
  !node || (isScalar(node) && String(node.value ?? "").trim() === "");
