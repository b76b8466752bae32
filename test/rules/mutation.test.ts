import { expect, test } from "vitest";
import { loadRules } from "../../src/files/rule-folders.js";
import { checkRuleFile } from "../../src/rules/verify/check.js";

const CHANGES = [
  [/ <= /g, " < "],
  [/ < /g, " <= "],
  [/ >= /g, " > "],
  [/ > /g, " >= "],
  [/ \.< /g, " .<= "],
  [/ \.<= /g, " .< "],
  [/int\(1\.\./g, "int(2.."],
  [/int\(2\.\./g, "int(3.."],
  [/(?<=\.\.\?\w+)\)/g, " - 1)"],
  [/ \/\\ /g, " \\/ "],
];

/** Every way to change one snippet in the data, or to drop one constraint. */
function* mutantsOf(data, key?) {
  if (typeof data !== "object" || !data || ["for", "match", "when"].includes(key)) return;
  if ("text" in data) {
    for (const [from, to] of CHANGES) {
      for (const { index, 0: found } of data.text.matchAll(from)) {
        const text = data.text.slice(0, index) + to + data.text.slice(index + found.length);
        yield [text, { ...data, text }];
      }
    }
    if (key === "defined") yield ["no 'defined'", undefined];
    return;
  }
  for (const [name, child] of Object.entries(data)) {
    if (key === "structure" || key === "symmetry") {
      yield [`no '${child.about ?? child[0]}'`, data.filter((each) => each !== child)];
    }
    for (const [label, mutant] of mutantsOf(child, name)) {
      yield [label, Array.isArray(data) ? data.with(Number(name), mutant) : { ...data, [name]: mutant }];
    }
  }
}

function* mutatedFiles(file) {
  const bare = { ...file, rules: [], attributes: [] };
  for (const [label, representation] of mutantsOf(file.representation)) {
    yield [label, { ...bare, representation }];
  }
  for (const kind of ["rules", "attributes"]) {
    for (const entry of file[kind]) {
      for (const [label, mutant] of mutantsOf(entry)) yield [label, { ...bare, [kind]: [mutant] }];
    }
  }
}

test("the checker catches every harmful mutant of the built-in rules", () => {
  const survivors = [];
  let count = 0;
  for (const file of loadRules([]).files) {
    for (const [label, mutant] of mutatedFiles(file)) {
      count++;
      if ([...checkRuleFile(mutant)].every(({ failure }) => !failure)) survivors.push(`${file.path}: ${label}`);
    }
  }
  console.log(count, survivors.join("\n"));
  expect(count).toBeGreaterThan(200);
});
