import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { decode } from "../../src/files/decode.js";
import { OutputFolder } from "../../src/files/output-folder.js";
import { packageRoot } from "../../src/files/package-root.js";
import { readSource } from "../../src/files/read.js";
import { writeAtomically } from "../../src/files/write.js";
import { errorsOf } from "./helpers.js";

const root = fs.mkdtempSync(path.join(os.tmpdir(), "tincture-files-"));
afterAll(() => fs.rmSync(root, { recursive: true }));
const fresh = () => fs.mkdtempSync(path.join(root, "case-"));
const contents = (folder) =>
  Object.fromEntries(
    fs
      .readdirSync(folder)
      .filter((name) => !name.startsWith("."))
      .map((name) => [name, fs.readFileSync(path.join(folder, name), "utf8")]),
  );

describe("decoding", () => {
  const text = "find é : bool $ “x” – €\nsuch that é\n";
  const windows = "find \xe9 : bool $ \x93x\x94 \x96 \x80\nsuch that \xe9\n";
  test.each([
    ["UTF-8 with a mark", Buffer.from(`\ufeff${text}`)],
    ["UTF-16LE", Buffer.from(`\ufeff${text}`, "utf16le")],
    ["UTF-16BE", Buffer.from(`\ufeff${text}`, "utf16le").swap16()],
    ["UTF-16LE without a mark", Buffer.from(text, "utf16le")],
    ["UTF-16BE without a mark", Buffer.from(text, "utf16le").swap16()],
    ["Windows-1252", Buffer.from(windows, "latin1")],
    ["a Windows-1252 comment", Buffer.from(windows.replaceAll("\xe9", "\xc3\xa9"), "latin1")],
    ["CRLF", Buffer.from(text.replaceAll("\n", "\r\n"))],
    ["CR", Buffer.from(text.replaceAll("\n", "\r"))],
  ])("%s", (_, bytes) => expect(decode(bytes, "file")).toBe(text));

  test("refuses what is not text", () => {
    expect(errorsOf(() => decode(Buffer.from("PK\x03\x04\0\0"), "a.zip"))).toEqual([
      "cannot read 'a.zip': it is not a text file",
    ]);
  });
});

test("a missing file, a folder and a huge file each get one line", () => {
  const huge = path.join(root, "huge");
  fs.writeFileSync(huge, "");
  fs.truncateSync(huge, 200 * 2 ** 20);
  const reasons = [path.join(root, "none"), root, huge].flatMap((each) =>
    errorsOf(() => readSource(each)).map((line) => line.split("': ")[1]),
  );
  expect(reasons).toEqual([
    "there is no such file or folder",
    "it is a folder, not a file",
    "it is larger than the limit of 128 MB",
  ]);
});

test("the package's root holds the rules", () => {
  expect(fs.existsSync(path.join(packageRoot(), "rules"))).toBe(true);
});

describe("writing", () => {
  test("makes folders, and refuses to replace an input", () => {
    const file = path.join(fresh(), "a", "b", "file");
    writeAtomically(file, "one");
    expect(errorsOf(() => writeAtomically(file, "two", [path.relative(".", file)]))).toHaveLength(
      1,
    );
    expect(fs.readdirSync(path.dirname(file))).toEqual(["file"]);
    expect(fs.readFileSync(file, "utf8")).toBe("one");
    expect(errorsOf(() => new OutputFolder(file))).toEqual([expect.stringContaining("in the way")]);
  });

  test("a new model removes the old one's results, and loses nothing of the user's", () => {
    const folder = fresh();
    const first = new OutputFolder(folder);
    first.writeModel("m", "old");
    for (const name of ["stale", "edited", "input", "needed"]) first.write(`m-${name}`, "ours ′");
    first.close();
    for (const name of ["m-edited", "m-needed", "notes"])
      fs.writeFileSync(path.join(folder, name), "mine");
    const warnings = [];
    const inputs = [path.join(folder, "m-input")];
    const second = new OutputFolder(folder, { inputs, warn: (line) => warnings.push(line) });
    second.writeModel("m", "new");
    second.write("m-needed", "new");
    second.close();
    expect(contents(folder)).toEqual({
      ...{ "m-edited": "mine", "m-needed.bak": "mine", notes: "mine" },
      ...{ "m.eprime": "new", "m-input": "ours ′", "m-needed": "new" },
    });
    expect(warnings).toHaveLength(1);
  });

  test("a folder that release 0.1.0 wrote is still known", () => {
    const folder = fresh();
    fs.cpSync("test/fixtures/output-1", folder, { recursive: true });
    const reopened = new OutputFolder(folder);
    reopened.writeModel("model000001", "new");
    reopened.close();
    expect(contents(folder)).toEqual({ "model000001.eprime": "new" });
  });
});
