/** Ends synchronous work from outside. */
import { createContext, Script, type Context } from "node:vm";

let runner: { script: Script; context: Context } | undefined;

/** Nothing if the work had to be ended. V8 then runs no `finally` of it. */
export function watched<T>(milliseconds: number, work: () => T): { result: T } | undefined {
  runner ??= { script: new Script("work()"), context: createContext() };
  const { script, context } = runner;
  context.work = work;
  try {
    return {
      result: script.runInContext(context, { timeout: milliseconds, displayErrors: false }) as T,
    };
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ERR_SCRIPT_EXECUTION_TIMEOUT") return undefined;
    throw error;
  } finally {
    context.work = undefined;
  }
}
