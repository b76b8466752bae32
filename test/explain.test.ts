import { expect, test } from "vitest";
import { workspace } from "./support/command.js";

test("explain tells distinct indices, members and components apart", async () => {
  const { run } = workspace({
    "s.essence": `find s : set (size 3) of set of int(1..4)
      find t : (set of int(1..2), set of int(1..2))
      such that forAll {a, b} subsetEq s . |a intersect b| = 0, t[1] subsetEq t[2]`,
  });
  const { stdout } = await run("explain s.essence --represent s=Explicit(Occurrence)");
  expect(stdout).toContain("|s[k]#Occurrence intersect s[i]#Occurrence| = 0");
  expect(stdout).toContain("!(s_Explicit_Occurrence[k, j] /\\ s_Explicit_Occurrence[i, j])");
  expect(stdout).toContain("t#Occurrence subsetEq t′#Occurrence");
  expect(stdout).toContain("s_Explicit_Occurrence[k, ..] <lex");
});
