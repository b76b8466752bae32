// The licences of the libraries in a bundle, which ask for a notice in every copy.
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));

/** Comments to put at the end of the script, from esbuild's metafile. */
export function notices({ outputs }) {
  const folders = Object.values(outputs)
    .flatMap(({ inputs }) => Object.keys(inputs))
    .flatMap((input) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? []);
  const holders = new Map();
  for (const folder of new Set(folders)) {
    const name = folder.replace(/.*node_modules\//, "");
    const file = fs
      .readdirSync(path.resolve(root, folder))
      .find((each) => /^licen[cs]e/i.test(each));
    const read = (each) => fs.readFileSync(path.resolve(root, folder, each), "utf8").trim();
    const text = file ? read(file) : `Licence: ${JSON.parse(read("package.json")).license}`;
    holders.set(text, [...(holders.get(text) ?? []), name]);
  }
  return [...holders].map(([text, names]) => `/*! ${names.join(", ")}\n${text}\n*/\n`).join("");
}
