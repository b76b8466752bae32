import fs from "node:fs";
import { expect, test } from "vitest";
import { readOrigins } from "../../src/emit/origins.js";
import { check, InputError, models, solve } from "../../src/index.js";
import { opened } from "../../src/library/inputs.js";
import { locate, textOf } from "../../src/syntax/diagnostic.js";

const HUGE = "find x, y : int(1..2000000)";
const PRODUCT = `${HUGE}\nsuch that x != y, x * y * x % 7 = 3\nsuch that x > 5`;

const modelOf = (text: string): string =>
  [...models(check(text), { select: "recommended" })][0].text;

/** The file, line and text of the error in solving a specification through a stored model. */
async function placeOfError(text: string, model = modelOf(text)): Promise<string> {
  const stored = { name: "stored.eprime", text: model };
  const spec = check({ name: "spec.essence", text });
  const error = await solve(spec, { model: stored, solver: "gecode" }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  const [{ span }] = error.diagnostics;
  return `${span.source.name}:${locate(span).line} ${textOf(span)}`;
}

test.each([
  [PRODUCT, "2 x * y * x % 7 = 3"],
  [`${HUGE}\nsuch that x < y\nminimising x * y * y % 7`, "3 x * y * y % 7"],
  ["find b : bool\nfind s, t : set (size 2) of int(1..9000000000)", "2 s"],
  // The solver is given a copy of the model, whose objective takes fewer lines.
  [`${PRODUCT}\nminimising [${Array(40).fill("x, y")}]`, "2 x * y * x % 7 = 3"],
])("an error in a stored model is shown in its specification: %#", async (text, place) => {
  expect(await placeOfError(text)).toBe(`spec.essence:${place}`);
});

test("the layout and the comments of either text make no difference", async () => {
  const model = modelOf(PRODUCT).replace(/^ *\$ Line.*\n/gm, "");
  const moved = `$ Two numbers\n\n${PRODUCT.replaceAll(", ", ",\n")}`;
  expect(await placeOfError(moved, model)).toBe("spec.essence:6 x * y * x % 7 = 3");
  expect(modelOf(PRODUCT.replaceAll("\n", "  \r\n"))).toBe(modelOf(PRODUCT));
});

test("the error stays in the model once either has been edited", async () => {
  const edited = modelOf(PRODUCT).replace("such that\n", "such that x != 9,\n");
  expect(await placeOfError(PRODUCT, edited)).toMatch(/^stored\.eprime:/);
  const other = PRODUCT.replace("x != y, ", "");
  expect(await placeOfError(other, modelOf(PRODUCT))).toMatch(/^stored\.eprime:/);
});

test("each of two variables that are declared together has its own statements", () => {
  const text = "find s, t : set (size 2) of int(1..99) such that min(s) > max(t)";
  const origins = readOrigins(opened(check(text)), { name: "model", text: modelOf(text) });
  const names = origins.map((origin) => origin && ("name" in origin ? origin.name : origin.kind));
  expect(names).toEqual(["s", "t", undefined, "constraint", "s", "t"]);
});

test("a stored manifest's origins are read, and an older one has none", () => {
  const spec = opened(check("find S : set (size 2) of set (size 2) of int(1..3)"));
  const originsIn = (name: string) =>
    readOrigins(spec, { name, text: fs.readFileSync(`test/fixtures/${name}`, "utf8") });
  expect(originsIn("manifest-4.eprime").filter(Boolean)).toHaveLength(3);
  expect(originsIn("manifest-1.eprime")).toEqual([]);
});
