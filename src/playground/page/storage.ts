/// <reference lib="dom" />
/** Keeps the user's work: in the browser, and in links. Both hold the same JSON. */
import { FILES, type Work } from "../messages.js";
import { packed, unpacked } from "./packing.js";

const VERSION = 1;
const CURRENT = "tincture.work";
const EARLIER = "tincture.earlier";
const MOST_EARLIER = 20;
const LINK = "#work=";

export interface Earlier extends Work {
  /** When it was set aside, in milliseconds since 1970. The first release did not record that. */
  readonly date?: number;
}

const stored = (work: Work): object => ({ version: VERSION, ...work });

const stringsIn = (value: unknown): Record<string, string> =>
  Object.fromEntries(
    Object.entries(Object(value) as object).filter(([, each]) => typeof each === "string"),
  );

/** Nothing if it is not work of a version that this page knows. */
function workFrom(value: unknown): Work | undefined {
  const { version, picks, ...texts } = Object(value) as Record<string, unknown>;
  const { specification, parameters, rules } = texts;
  if (version !== VERSION || typeof specification !== "string") return undefined;
  if (typeof parameters !== "string" || typeof rules !== "string") return undefined;
  return { specification, parameters, rules, picks: stringsIn(picks) };
}

/** Storage may be switched off, or hold something else. */
function read(storage: "localStorage" | "sessionStorage", key: string): unknown {
  try {
    return JSON.parse(window[storage].getItem(key) ?? "null");
  } catch {
    return null;
  }
}

/** False if storage is switched off, or full. */
function write(storage: "localStorage" | "sessionStorage", key: string, value: unknown): boolean {
  try {
    window[storage].setItem(key, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}

export const sameTexts = (a: Work, b: Work): boolean => FILES.every((file) => a[file] === b[file]);

/** Each tab has its own. A new one starts from the last that any of them saved. */
export const savedWork = (): Work | undefined =>
  workFrom(read("sessionStorage", CURRENT)) ?? workFrom(read("localStorage", CURRENT));

/** Work that an example, a link or another tab took the place of, the latest first. */
export const earlierWork = (): Earlier[] =>
  earlierEntries().flatMap((entry) => {
    const work = workFrom(entry);
    const { date } = Object(entry) as Record<string, unknown>;
    return work ? { ...work, date: typeof date === "number" ? date : undefined } : [];
  });

const earlierEntries = (): unknown[] =>
  [read("localStorage", EARLIER)].flat().filter((entry) => entry !== null);

/** An entry that this page cannot read stays too, for the Tincture that wrote it. */
function keep(entry: unknown): boolean {
  const work = workFrom(entry);
  const others = earlierEntries().filter((each) => {
    const other = workFrom(each);
    return !(work && other && sameTexts(other, work));
  });
  const dated = work ? { ...stored(work), date: Date.now() } : entry;
  return write("localStorage", EARLIER, [dated, ...others].slice(0, MOST_EARLIER));
}

/** False if it could not be kept. */
export const setAside = (work: Work): boolean => keep(stored(work));

/** False if it could not be saved. `previous` is what this tab saved last. */
export function save(work: Work, previous: Work | undefined): boolean {
  const entry = read("localStorage", CURRENT);
  const shared = workFrom(entry);
  if (shared ? previous && !sameTexts(shared, previous) : entry !== null) keep(entry);
  const kept = write("sessionStorage", CURRENT, stored(work));
  return write("localStorage", CURRENT, stored(work)) && kept;
}

/** Settings lie apart from the work, and no link carries them. */
type Setting = "fields" | "models" | "panes";

export const savedSetting = (name: Setting): Record<string, string> =>
  stringsIn(read("sessionStorage", `tincture.${name}`) ?? read("localStorage", `tincture.${name}`));

export function saveSetting(name: Setting, values: Partial<Record<string, string>>): void {
  write("sessionStorage", `tincture.${name}`, values);
  write("localStorage", `tincture.${name}`, values);
}

/** The work lies after the `#`, which a browser sends to no server. */
export async function linkTo(work: Work): Promise<string> {
  const text = await packed(JSON.stringify(stored(work)));
  return (
    location.href.replace(/#.*/, "") +
    LINK +
    text.replaceAll("+", "-").replaceAll("/", "_").replace(/=+$/, "")
  );
}

export const isLink = (): boolean => location.hash.startsWith(LINK);

/** Nothing if the link is damaged. */
export async function linkedWork(): Promise<Work | undefined> {
  try {
    const text = location.hash.slice(LINK.length).replaceAll("-", "+").replaceAll("_", "/");
    return workFrom(JSON.parse(await (await unpacked(text)).text()));
  } catch {
    return undefined;
  }
}
