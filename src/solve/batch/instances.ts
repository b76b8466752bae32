/** The instances of a batch, each with a name of its own. */
import type { Specification } from "../../check/specification.js";
import type { Environment } from "../../evaluate/evaluate.js";
import { stemOf } from "../../files/names.js";
import { InputError, type Source } from "../../syntax/diagnostic.js";
import { readInstance, type Instance } from "../../translate/instance.js";
import { deadlineAfter, secondsSince, unlessLate } from "../../engines/time-limit.js";

export interface NamedInstance {
  /** The parameter file's name without its extension, made unique. Empty if there is no file. */
  readonly name: string;
  readonly parameters?: Source;
  /** Absent if time ran out while it was read and checked. */
  readonly instance?: Instance;
  /** How long that took. */
  readonly seconds: number;
}

/** The name, or the first of `name-2`, `name-3`, … that is free. It is then taken. */
export function claim(name: string, taken: Set<string>): string {
  let free = name;
  for (let count = 2; taken.has(free); count++) free = `${name}-${count}`;
  taken.add(free);
  return free;
}

/** An error that lies in the specification, such as a false `where`, says which file caused it. */
function readNaming(spec: Specification, parameters: Source): Instance {
  try {
    return readInstance(spec, parameters);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const named = error.diagnostics.map((each) =>
      each.span?.source === spec.source
        ? { ...each, message: `${each.message}, with ${parameters.name}` }
        : each,
    );
    throw new InputError(named);
  }
}

/** Each instance has `timeLimit` seconds to be read and checked. */
export function instancesOf(
  spec: Specification,
  files: readonly Source[],
  timeLimit?: number,
): NamedInstance[] {
  const taken = new Set<string>();
  return (files.length > 0 ? files : [undefined]).map((parameters) => {
    const started = performance.now();
    const instance = unlessLate(deadlineAfter(timeLimit), () =>
      parameters && files.length > 1
        ? readNaming(spec, parameters)
        : readInstance(spec, parameters),
    );
    const name = parameters ? claim(stemOf(parameters.name), taken) : "";
    return { name, parameters, instance, seconds: secondsSince(started) };
  });
}

/** The values in each file that can be read within the time limit. */
export function environmentsOf(
  spec: Specification,
  files: readonly Source[],
  timeLimit?: number,
): Environment[] {
  const instances = files.length > 0 ? instancesOf(spec, files, timeLimit) : [];
  return instances.flatMap(({ instance }) => instance?.environment ?? []);
}
