/**
 * Lets an engine be paused without losing its work. A solver in WebAssembly never yields, but it
 * keeps reading the clock, and its worker makes it wait there while the gate is shut.
 */
const OPEN = 0;
const SHUT = 1;
const WAITED_AT = 2;

/** For the worker's script. It takes a gate's cell, and returns once the gate is open. */
export const WAIT_AT_GATE = `(cell) => {
  if (!cell || Atomics.load(cell, 0) === ${OPEN}) return;
  Atomics.compareExchange(cell, 0, ${SHUT}, ${WAITED_AT});
  Atomics.wait(cell, 0, ${WAITED_AT});
}`;

export class Gate {
  readonly cell = new Int32Array(new SharedArrayBuffer(4));
  private resume?: () => void;

  /** The engine has reached the shut gate, and so uses no core. */
  get resting(): boolean {
    return Atomics.load(this.cell, 0) === WAITED_AT;
  }

  shut(): void {
    Atomics.compareExchange(this.cell, 0, OPEN, SHUT);
  }

  open(): void {
    Atomics.store(this.cell, 0, OPEN);
    Atomics.notify(this.cell, 0);
    this.resume?.();
  }

  /** Waits on this thread, between an engine's runs. */
  async pass(): Promise<void> {
    if (Atomics.load(this.cell, 0) === OPEN) return;
    Atomics.store(this.cell, 0, WAITED_AT);
    await new Promise<void>((resolve) => (this.resume = resolve));
  }
}
