/** A browser has no folder to keep runs in. */
import { fail } from "../syntax/diagnostic.js";
import type * as Original from "./store.js";

export class RunStore implements Pick<Original.RunStore, keyof Original.RunStore> {
  constructor(folder: string | undefined) {
    if (folder) fail(`a browser cannot keep runs in '${folder}'`, undefined, "leave out 'store'");
  }

  readonly keyOf = (): string => "";
  readonly load = (): undefined => undefined;
  readonly save = (): undefined => undefined;
}
