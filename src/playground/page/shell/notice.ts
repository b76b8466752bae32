/// <reference lib="dom" />
/** A passing message. It floats over the page, so that it moves nothing. */
import { box, debounced } from "../dom.js";

const MILLISECONDS = 10_000;

const clearLater = debounced(MILLISECONDS, () => box("notice").replaceChildren());

export function say(text: string): void {
  box("notice").textContent = text;
  clearLater();
}
