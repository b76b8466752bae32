/** Bytes to text, for files as editors and shells save them. */
import { isUtf8 } from "node:buffer";
import { fail } from "../syntax/diagnostic.js";
import { normalisedText } from "./text.js";

/** Bytes 0x80 to 0x9F. Some releases of Node decode this code page as Latin-1. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/** A file can mix the two, when a comment was added with another editor. */
function utf8OrWindows(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString("utf8");
  const unit =
    /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\x9f]/g;
  return bytes
    .toString("latin1")
    .replace(unit, (found) =>
      found.length > 1
        ? Buffer.from(found, "latin1").toString("utf8")
        : WINDOWS_1252[found.charCodeAt(0) - 0x80]!,
    );
}

function decodeBytes(bytes: Buffer, name: string): string {
  const start = bytes.subarray(0, 4).toString("hex");
  if (/^(?:fffe0000|0000feff|..000000|000000..)/.test(start) && start !== "00000000") {
    fail(`cannot read '${name}': it is UTF-32 or not text; save it as UTF-8`);
  }
  // Without a byte-order mark, the first character's zero byte gives UTF-16 away.
  const order = /^(?:fffe|(?!00)..00)/.test(start) ? "le" : /^(?:feff|00)/.test(start) && "be";
  if (!order) return utf8OrWindows(bytes);
  const units = bytes.subarray(0, bytes.length & ~1);
  if (units.length < bytes.length && bytes.at(-1) !== 0x0a) {
    fail(`cannot read '${name}': it is not text, or is UTF-16 that was cut short`);
  }
  return (order === "le" ? units : Buffer.from(units).swap16()).toString("utf16le");
}

/** The text, with "\n" for every line ending and no byte-order mark. */
export function decode(bytes: Buffer, name: string): string {
  return normalisedText(decodeBytes(bytes, name), name);
}
