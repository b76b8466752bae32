/** V8 lets garbage pile up while the machine has room. Building a large model leaves hundreds of megabytes of it. */
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

export function collectGarbage(): void {
  setFlagsFromString("--expose-gc");
  // The second collection gives back the pages that the first has emptied.
  runInNewContext("gc(); gc()");
}
