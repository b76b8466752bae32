/**
 * The folder of `-o DIR`. A run replaces only what it supersedes, and never a file that the user
 * wrote or edited. A model's results have names that start with its own, and go when it is replaced.
 */
import { readdirSync, renameSync, rmSync } from "node:fs";
import { join, relative } from "node:path";
import { withoutManifest } from "../emit/manifest.js";
import { fail, type Source } from "../syntax/diagnostic.js";
import { Claims, isRunning, type Rival } from "./claims.js";
import type { Draft } from "./draft.js";
import { fingerprint, fingerprintOf, Ledger, type Origin } from "./ledger.js";
import { attemptTo } from "./system-error.js";
import { isAmong, makeFolder, readIfThere, statOf, writeAtomically, writerOf } from "./write.js";

export interface OutputOptions {
  /** False has models written without theirs. */
  readonly manifest?: boolean;
  /** The files that this run reads. They stay, even if an earlier run wrote them. */
  readonly inputs?: readonly (string | undefined)[];
  /** A solution that this run improves on. It is never removed, but a result may be written over it. */
  readonly spared?: string;
  /** Told when a file of the user's is renamed to make way. */
  readonly warn?: (message: string) => void;
  /** Told when earlier solutions go with their model, or get another name. */
  readonly note?: (message: string) => void;
  /** Told of each file just before it is removed. */
  readonly onRemove?: (name: string) => void;
}

/** The files of one model on one instance. */
export interface RunFiles {
  /** The start of their names, such as `model000001-small`. */
  readonly name: string;
  /**
   * Removes the solutions and statistics of the last such run. Call it once this one has an answer.
   * `rewritten` are the files in which that answer already stands.
   */
  supersede(rewritten?: readonly string[]): void;
}

const OF_A_RUN =
  /^(?:\.eprime-(?:param|info)|\.rival\d+\.eprime(?:-param)?|\.stats\.json|(?:-solution\d{6,}\.solution|\.solutions)(?:\.json|\.csv)?)$/;
const isFileOf = (run: string, name: string): boolean =>
  name.startsWith(run) && OF_A_RUN.test(name.slice(run.length));
const isSolution = (name: string): boolean => /\.solutions?(?:\.json|\.csv)?$/.test(name);
const isComparedSolution = (name: string): boolean => /(?<!-solution\d{6,})\.solution$/.test(name);

/** Removes the files that killed processes were in the midst of writing. */
function removeLeftovers(folder: string): void {
  for (const name of readdirSync(folder)) {
    const writer = writerOf(name);
    if (writer !== undefined && !isRunning(writer)) rmSync(join(folder, name), { force: true });
  }
}

export class OutputFolder {
  private readonly claims: Claims;
  private readonly ledger: Ledger;
  private readonly models = new Set<string>();

  /** Makes the folder, and removes nothing. */
  constructor(
    readonly path: string,
    private readonly options: OutputOptions = {},
  ) {
    this.claims = new Claims(path);
    this.ledger = attemptTo(`write to the folder '${path}'`, () => {
      makeFolder(path);
      return this.claims.inTurn((rivals) => {
        const ledger = new Ledger(path);
        if (rivals.length > 0) return ledger;
        removeLeftovers(path);
        ledger.shorten();
        return ledger;
      });
    });
  }

  close(): void {
    this.claims.release();
  }

  /** Writes a file directly in the folder, and returns its path. */
  write(name: string, text: string): string {
    const file = this.makeWayFor(name, fingerprint(text));
    writeAtomically(file, text);
    return file;
  }

  /** Gives a finished draft its name, and returns its path. */
  adopt(name: string, draft: Draft): string {
    const file = this.makeWayFor(name, draft.finish());
    attemptTo(`write '${file}'`, () => renameSync(draft.path, file));
    return file;
  }

  /** The text of a file that a run wrote and nobody has edited. Otherwise empty. */
  readOwn(name: string): string {
    const file = join(this.path, name);
    return attemptTo(`read '${file}'`, () => (this.isOurs(name) ? readIfThere(file) : ""));
  }

  /** Renames a file to `NAME.bak`, or the like, and returns its path. */
  setAside(name: string): string {
    const file = join(this.path, name);
    let aside = `${file}.bak`;
    for (let count = 2; statOf(aside); count++) aside = `${file}.bak${count}`;
    attemptTo(`rename '${file}'`, () => renameSync(file, aside));
    return aside;
  }

  /** Removes a file that a run wrote, unless it has been edited. */
  removeOwn(name: string): void {
    this.remove([name]);
  }

  /** Keeps other runs from giving the model another text, until this one ends. */
  reserveModel(name: string, text: string): void {
    this.inTurn((rivals) =>
      this.claim(`${name}.eprime`, fingerprint(this.asWritten(text)), rivals),
    );
  }

  asWritten(model: string): string {
    return this.options.manifest === false ? withoutManifest(model) : model;
  }

  /** If the model's text has changed, the old one's results go. */
  writeModel(name: string, model: string): string {
    const text = this.asWritten(model);
    const file = `${name}.eprime`;
    const mark = fingerprint(text);
    this.models.add(name);
    return this.inTurn((rivals) => {
      this.claim(file, mark, rivals);
      if ((this.ledger.marks.get(file) ?? mark) !== mark || !this.isOurs(file)) {
        const removed = this.remove(this.resultsOf(name)).filter((each) => isSolution(each));
        if (removed.length > 0)
          this.options.note?.(`${file} has changed, so its earlier solutions are removed`);
      }
      return this.write(file, text);
    });
  }

  /** Removes the models that this run has not written, unless they have solutions or are in use. */
  removeOtherModels(): void {
    this.inTurn((rivals) => {
      const names = [...this.ledger.marks.keys()];
      const solved = new Set(
        names.filter((name) => isSolution(name) && this.has(name)).map(modelOf),
      );
      const isSpare = (model: string | undefined): boolean =>
        model !== undefined &&
        !this.models.has(model) &&
        !solved.has(model) &&
        !rivals.some((rival) => rival.names.has(`${model}.eprime`));
      this.remove(names.filter((name) => isSpare(modelOf(name))));
    });
  }

  /** A folder holds one comparison's report, so only one can be under way there. */
  reserveComparison(): void {
    this.inTurn((rivals) => this.claim("report.html", this.claims.id, rivals));
  }

  removeComparedSolutions(): void {
    this.inTurn(() => this.remove([...this.ledger.results].filter(isComparedSolution)));
  }

  /** `wanted` is the run's name. Parameter files of one name in two folders are two instances. */
  startRun(wanted: string, parameters: Source | undefined): RunFiles {
    const origin: Origin = {
      path: parameters ? relative(this.path, parameters.name) : "",
      mark: fingerprint(parameters?.text ?? ""),
    };
    return this.inTurn((rivals) => {
      const isUsed = (run: string): boolean =>
        rivals.some(({ names }) => names.has(`${run}.eprime-param`));
      const freeName = (): string => {
        for (let count = 2; ; count++) {
          const run = `${wanted}-${count}`;
          if (!isUsed(run) && !this.filesOf(run).some((file) => this.has(file))) return run;
        }
      };
      const last = this.ledger.origins.get(`${wanted}.eprime-param`);
      const another = last && last.path !== origin.path && last.mark !== origin.mark;
      const name = another && isUsed(wanted) ? freeName() : wanted;
      this.claim(`${name}.eprime-param`, this.claims.id, rivals);
      if (another && name === wanted) this.renameRun(wanted, freeName(), last);
      // A solution stays until there is a new answer, provided that it solves this very instance.
      if (last?.mark !== origin.mark) this.remove(this.filesOf(name));
      this.ledger.recordOrigin(`${name}.eprime-param`, origin);
      const earlier = this.filesOf(name).filter((file) => file !== `${name}.eprime-param`);
      const supersede = (rewritten: readonly string[] = []): void =>
        void this.remove(earlier.splice(0).filter((file) => !rewritten.includes(file)));
      return { name, supersede };
    });
  }

  private makeWayFor(name: string, mark: string): string {
    const file = join(this.path, name);
    attemptTo(`write '${file}'`, () => {
      const present = fingerprintOf(file);
      if (present && present !== mark && !this.isOurs(name)) {
        const aside = this.setAside(name);
        this.options.warn?.(`'${file}' holds your own text, so it is now '${aside}'`);
      }
      this.ledger.record(name, mark);
    });
    return file;
  }

  private inTurn<T>(change: (rivals: readonly Rival[]) => T): T {
    return attemptTo(`write to the folder '${this.path}'`, () =>
      this.claims.inTurn((rivals) => {
        this.ledger.catchUp();
        return change(rivals);
      }),
    );
  }

  private claim(name: string, content: string, rivals: readonly Rival[]): void {
    const rival = rivals.find(({ names }) => (names.get(name) ?? content) !== content);
    if (rival) {
      fail(
        `another run (${rival.who}) is using '${join(this.path, name)}'`,
        undefined,
        "wait for it to end, or give this run a folder of its own with -o",
      );
    }
    this.claims.add(name, content);
  }

  private has(name: string): boolean {
    return statOf(join(this.path, name)) !== undefined;
  }

  /** A run wrote it, nobody has edited it, and this run does not read it. */
  private isOurs(name: string): boolean {
    return this.ledger.wrote(name) && !isAmong(join(this.path, name), this.options.inputs ?? []);
  }

  private resultsOf(model: string): string[] {
    return [...this.ledger.results].filter(
      (name) => name.startsWith(`${model}-`) || isFileOf(model, name),
    );
  }

  private filesOf(run: string): string[] {
    return [...this.ledger.results].filter((name) => isFileOf(run, name));
  }

  /** Removes those of the files that are ours, and returns them. */
  private remove(names: readonly string[]): string[] {
    const isSpared = (name: string): boolean =>
      isAmong(join(this.path, name), [this.options.spared]);
    const ours = names.filter((name) => this.isOurs(name) && !isSpared(name));
    for (const name of ours) {
      this.options.onRemove?.(name);
      attemptTo(`remove '${name}'`, () => rmSync(join(this.path, name), { force: true }));
    }
    return ours;
  }

  private renameRun(from: string, to: string, origin: Origin): void {
    const files = this.filesOf(from).filter((name) => this.isOurs(name));
    if (!files.some(isSolution)) return;
    this.ledger.recordOrigin(`${to}.eprime-param`, origin);
    for (const name of files) {
      const renamed = to + name.slice(from.length);
      this.ledger.record(renamed, fingerprintOf(join(this.path, name)) ?? "");
      renameSync(join(this.path, name), join(this.path, renamed));
    }
    this.options.note?.(`the files for ${join(this.path, origin.path)} now start with ${to}`);
  }
}

/** The numbered model that a file is, or belongs to. */
const modelOf = (name: string): string | undefined => /^model\d{6,}(?=[-.])/.exec(name)?.[0];
