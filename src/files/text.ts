/** A file's text as the rest of Tincture expects it. */
import { fail } from "../syntax/diagnostic.js";

/** With "\n" for every line ending, and no byte-order mark. */
export function normalisedText(text: string, name: string): string {
  if (text.includes("\0")) fail(`cannot read '${name}': it is not a text file`);
  // DOS tools end a file with Ctrl-Z.
  return (text.endsWith("\x1a") ? text.slice(0, -1) : text)
    .replace(/^\ufeff+/, "")
    .replace(/\r+\n|[\r\u2028\u2029]/g, "\n");
}
