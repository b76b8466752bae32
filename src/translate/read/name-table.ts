/** The positions of an enum's members. */
import { cached } from "../../syntax/containers.js";

const tables = new WeakMap<readonly string[], NameTable>();

export class NameTable {
  private readonly positions = new Map<string, number>();
  private latest = 0;
  /** The index of the first name that repeats an earlier one. */
  readonly repeated?: number;

  static of(names: readonly string[]): NameTable {
    return cached(tables, names, () => new NameTable(names));
  }

  private constructor(private readonly names: readonly string[]) {
    for (const [at, name] of names.entries()) {
      if (this.positions.has(name)) this.repeated ??= at;
      else this.positions.set(name, at + 1);
    }
  }

  /** Counted from 1. */
  position(name: string): number | undefined {
    // Files mostly list members in order, and a guess is cheaper than a look-up.
    const guessed = this.names[this.latest] === name;
    this.latest = guessed ? this.latest + 1 : (this.positions.get(name) ?? 0);
    return this.latest || undefined;
  }
}
