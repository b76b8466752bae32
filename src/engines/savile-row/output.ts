/** Reads what Savile Row prints: its solutions, and its complaints. */
import type { PrimeModel } from "../../check/specification.js";
import type { Objective } from "../../evaluate/objective.js";
import { typeOf } from "../../syntax/build.js";
import { InputError, locate } from "../../syntax/diagnostic.js";
import { itemType, type Type } from "../../syntax/types.js";
import { PRIME_HEADER } from "../../translate/prime.js";
import { readSolution } from "../../translate/solution.js";
import { objectiveOf, validateSolution } from "../../translate/validate.js";
import { SolverError, type Job } from "../backend.js";

/** Its own errors, and Java's. A solution's lines start otherwise, whatever the variables are called. */
const COMPLAINT = /^(?:ERROR\b|Error\b|Exception in thread|java\.[\w.]+(?:Error|Exception)\b)/;

/** It prints a Boolean as 0 or 1 if it has merged the variable with an integer. */
function withBooleans(lettings: string, model: PrimeModel): string {
  const isBoolean = (type: Type): boolean =>
    type.kind === "matrix" ? isBoolean(itemType(type, 1)) : type.kind === "bool";
  return lettings.replace(
    /^(letting (\S+) be )(.*(?:\n(?!letting ).*)*)/gm,
    (whole, head, name, value) => {
      const domain = model.scope.names.get(name)?.domain;
      if (!domain || !isBoolean(typeOf(domain))) return whole;
      const spell = (word: string): string =>
        word.startsWith("int") ? word : String(word === "1");
      return head + value.replace(/int\([^)]*\)|\b[01]\b/g, spell);
    },
  );
}

export class Output {
  readonly complaints: string[] = [];
  found = 0;
  private lettings = "";
  private objective?: Objective;

  constructor(private readonly job: Job) {}

  readonly hear = (line: string, stream: "stdout" | "stderr"): void => {
    if (COMPLAINT.test(line)) this.complaints.push(line.trim());
    else if (stream === "stderr") return;
    else if (line.startsWith("language ")) this.lettings = "";
    else if (line.startsWith("----------")) this.passOn();
    else if (this.lettings || line.startsWith("letting ")) this.lettings += `${line}\n`;
  };

  /** Hears a solution file that was made while the search went on. It is no evidence of how that ended. */
  readonly hearInterim = (text: string): void => {
    if (this.found === 0) this.offer(text.slice(text.search(/^letting /m)));
  };

  private passOn(): void {
    this.offer(this.lettings);
    this.lettings = "";
    this.found++;
  }

  private offer(lettings: string): void {
    const { model, instance, onSolution } = this.job;
    const values = this.read(lettings);
    // A solver that is cut off in mid-line, or a fault in Savile Row, gives values that only look right.
    const [fault] = validateSolution(model, instance, values);
    if (fault) {
      const place = fault.span ? `line ${locate(fault.span).line} of the model: ` : "";
      throw new SolverError(`Savile Row's answer is not a solution: ${place}${fault.message}`);
    }
    const objective = objectiveOf(model, instance, values);
    // The last interim solution may come again as the answer.
    if (objective !== undefined && objective === this.objective) return;
    this.objective = objective;
    onSolution({ values, objective });
  }

  private read(lettings: string): ReturnType<typeof readSolution> {
    const source = {
      name: "solution",
      text: `${PRIME_HEADER}\n${withBooleans(lettings, this.job.model)}`,
    };
    try {
      return readSolution(this.job.model, this.job.instance, source);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new SolverError(`Savile Row printed a solution that cannot be read: ${error.message}`);
    }
  }
}
