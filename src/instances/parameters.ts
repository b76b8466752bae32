/** Values for some or all of a specification's givens, and the parameter file that holds them. */
import { statementsOf, type Specification } from "../check/specification.js";
import { evaluate, type Environment } from "../evaluate/evaluate.js";
import { showValue, unnamedMember } from "../evaluate/literal.js";
import type { Value } from "../evaluate/values.js";
import { enumSizeName, typeOf } from "../syntax/build.js";
import { wrapped } from "../syntax/print/wrap.js";
import { isStatic } from "../syntax/traverse.js";
import { headerOf } from "../translate/solution.js";
import { givensIn, declaredGivens, type Given } from "./givens.js";

const WIDTH = 100;

export class GivenValues {
  /** The givens so far, and the lettings that need no others. */
  readonly environment: Environment = new Map();
  private readonly values = new Map<string, Value>();

  constructor(private readonly spec: Specification) {
    this.updateLettings((givens) => givens.length === 0);
  }

  has(name: string): boolean {
    return this.values.has(name);
  }

  /** An enum's value is the number of its members. */
  set({ kind, name }: Given, value: Value): void {
    this.values.set(name, value);
    this.environment.set(kind === "enum" ? enumSizeName(name) : name, value);
    this.updateLettings(
      (givens) => givens.includes(name) && givens.every((each) => this.has(each)),
    );
  }

  forget({ name }: Given): void {
    this.values.delete(name);
  }

  get text(): string {
    const { spec, values } = this;
    const enums = new Map(
      statementsOf(spec, "enum").map(({ name, members }) => [
        name,
        members?.map((each) => each.name) ?? this.membersOf(name),
      ]),
    );
    const lines = declaredGivens(spec).flatMap((given) => {
      const value = values.get(given.name);
      if (value === undefined) return [];
      const shown =
        given.kind === "enum"
          ? `new type enum {${enums.get(given.name)?.join(", ")}}`
          : showValue(value, typeOf(given.domain), enums);
      return `${wrapped(`letting ${given.name} be ${shown}`, WIDTH)}\n`;
    });
    return headerOf(spec) + lines.join("");
  }

  /** `Item_1`, `Item_2`, …, with more underscores if the specification has such a name. */
  private membersOf(type: string): string[] {
    const numbers = Array.from({ length: Number(this.values.get(type) ?? 0) }, (_, at) => at + 1);
    for (let padding = ""; ; padding += "_") {
      const names = numbers.map((at) =>
        unnamedMember(type, at).replace(/_(?=\d+"?$)/, `_${padding}`),
      );
      if (!names.some((name) => this.spec.scope.names.has(name))) return names;
    }
  }

  private updateLettings(isDue: (givens: readonly string[]) => boolean): void {
    const { spec, environment } = this;
    for (const { name, value } of statementsOf(spec, "letting"))
      if (isStatic(value) && isDue(givensIn(spec, value)))
        environment.set(name, evaluate(value, environment));
  }
}
