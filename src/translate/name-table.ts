/** The positions of an enum's members. For a million names, a `Map` takes several times as long. */

function hashOf(name: string): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < name.length; at++) hash = Math.imul(hash ^ name.charCodeAt(at), 0x1000193);
  return hash ^ (hash >>> 15);
}

const tables = new WeakMap<readonly string[], NameTable>();

export class NameTable {
  /** Open addressing: a position from 1, or 0 for a free slot. */
  private readonly slots: Int32Array;
  private latest = 0;
  /** The index of the first name that repeats an earlier one. */
  readonly repeated?: number;

  static of(names: readonly string[]): NameTable {
    if (!tables.has(names)) tables.set(names, new NameTable(names));
    return tables.get(names)!;
  }

  private constructor(private readonly names: readonly string[]) {
    this.slots = new Int32Array(2 ** Math.ceil(Math.log2(3 * names.length + 1)));
    for (let at = 0; at < names.length; at++) {
      const slot = this.slotOf(names[at]!);
      if (this.slots[slot] === 0) this.slots[slot] = at + 1;
      else this.repeated ??= at;
    }
  }

  /** Counted from 1. */
  position(name: string): number | undefined {
    // Files mostly list members in order, and a guess is cheaper than a look-up.
    const guessed = this.names[this.latest] === name;
    this.latest = guessed ? this.latest + 1 : this.slots[this.slotOf(name)]!;
    return this.latest || undefined;
  }

  private slotOf(name: string): number {
    const { slots, names } = this;
    const mask = slots.length - 1;
    let slot = hashOf(name) & mask;
    while (slots[slot] !== 0 && names[slots[slot]! - 1] !== name) slot = (slot + 1) & mask;
    return slot;
  }
}
