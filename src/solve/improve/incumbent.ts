/** The solutions that a search in neighbourhoods holds: the one that it goes on from, and its best. */
import type { Job } from "../../engines/backend.js";
import type { FlatModel } from "../../flat/model.js";
import type { Variable } from "../../flat/variables.js";
import { zip } from "../../syntax/containers.js";
import { deferring, firstDeferral, type Deferral } from "./deferral.js";
import type { Reading } from "./drawing/sites.js";
import { IN_ORDER } from "./methods.js";
import type { Request, Values } from "./residual/residual.js";
import { playRound, type Turn } from "./round.js";

export interface Point {
  readonly values: Values;
  /** The goal, with its sign such that less is better. */
  readonly cost: number;
  readonly read: Reading;
}

const MOST = 0.8;

export class Incumbent {
  /** The best solution of the model. */
  confirmed?: Point;
  /** The same or a better one, in which what is deferred may be out of date. */
  best?: Point;
  /** Where rounds start. It may be a little worse. */
  current?: Point;
  deferral: Deferral;
  private isConfirming = false;
  private readonly places: ReadonlyMap<number, number>;

  constructor(
    private readonly job: Job,
    readonly flat: FlatModel,
    readonly goal: NonNullable<FlatModel["goal"]>,
    choices: ReadonlySet<Variable>,
  ) {
    this.deferral = firstDeferral(flat, choices);
    this.places = new Map(flat.outputs.map(({ id }, at) => [id, at]));
  }

  pointAt(values: Values): Point {
    const read: Reading = ({ id, domain }) =>
      values[this.places.get(id) ?? -1] ?? Number(domain[0][0]);
    const score = read(this.goal.variable);
    return { values, read, cost: this.goal.minimise ? score : -score };
  }

  /** Takes what a round has found. True if it is the best so far. */
  accept(point: Point, from: Point): boolean {
    const { best = from, current = from } = this;
    if (point.cost < current.cost || current === from) this.current = point;
    if (point.cost >= best.cost) return false;
    this.best = point;
    if (this.deferral.ids.size === 0) this.confirmed = point;
    return true;
  }

  /** Goes on from this solution of its model, unless it has a better one. */
  startFrom(values: Values): void {
    const point = this.pointAt(values);
    if (!this.confirmed || point.cost < this.confirmed.cost) this.confirmed = point;
    if (this.best && this.best.cost <= point.cost) return;
    this.best = point;
    this.current = point;
  }

  /** The best solution with these values, if there is one within easy reach. */
  private async solve(
    flat: FlatModel,
    kept: Request["kept"],
    turn: Turn,
  ): Promise<Values | undefined> {
    const request = { kept, isSolution: false, limits: new Map() };
    return (await playRound(this.job, flat, { ...request, method: IN_ORDER, freed: [] }, turn))
      .values;
  }

  private async completed(
    guide: readonly (number | undefined)[],
    turn: Turn,
  ): Promise<Values | undefined> {
    const kept = zip(this.flat.outputs, guide).flatMap(([variable, value]) =>
      value === undefined || variable === this.goal.variable ? [] : [[variable, value] as const],
    );
    return kept.length > 0 ? this.solve(this.flat, kept, turn) : undefined;
  }

  /** Like `startFrom`, for values that may be only part of a solution, or of none. */
  async startNear(guide: readonly (number | undefined)[], turn: Turn): Promise<void> {
    const values = await this.completed(guide, turn);
    if (values) this.startFrom(values);
  }

  /** Looks for a first solution, if most of the model can be deferred. The engines cannot do that. */
  async pioneer(turn: Turn): Promise<void> {
    const { saving, finds, flat } = this.deferral;
    if (saving < MOST) return;
    const kept = finds.flat().map((each) => [each, Number(each.domain[0][0])] as const);
    const values = await this.solve(flat, kept, turn);
    if (values) this.best ??= this.pointAt(values);
  }

  /** Works out what its best solution has deferred, or else gives that solution up. */
  async confirm(turn: Turn): Promise<void> {
    const { best, deferral, flat } = this;
    if (!best || best === this.confirmed || this.isConfirming) return;
    const isDeferred = flat.outputs.map(({ id }) => deferral.ids.has(id));
    const guide = best.values.map((value, at) => (isDeferred[at] ? undefined : value));
    this.isConfirming = true;
    const values = await this.completed(guide, turn).finally(() => (this.isConfirming = false));
    const point = values && this.pointAt(values);
    if (!point || point.cost > best.cost) {
      this.deferral = deferring(flat, deferral.finds.slice(0, -1));
      this.best = this.confirmed;
      this.current = this.confirmed;
      return;
    }
    if (!this.confirmed || point.cost < this.confirmed.cost) this.confirmed = point;
    if (this.best === best) this.best = this.confirmed;
    // The groups of later rounds may be read from the deferred variables.
    const current = (this.current ?? point).values.map((value, at) =>
      isDeferred[at] ? (point.values[at] ?? value) : value,
    );
    this.current = this.pointAt(current);
  }
}
