import { execFile } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { afterAll, expect, test } from "vitest";

const root = fileURLToPath(new URL("..", import.meta.url));
const output = mkdtempSync(join(tmpdir(), "tincture-examples-"));
afterAll(() => rmSync(output, { recursive: true }));

/** An optimum, the number of all solutions, or only that there is one. */
const ANSWERS: Record<string, Record<string, { optimum?: number; count?: number }>> = {
  assignment: { small: { optimum: 21 } },
  "block-design": { small: { count: 24 }, medium: {} },
  change: { small: { optimum: 3 } },
  golfers: { small: { count: 80 }, medium: {}, large: {} },
  golomb: { small: { optimum: 6 }, medium: { optimum: 17 } },
  knapsack: { small: { optimum: 28 } },
  "magic-square": { small: { count: 8 } },
  seating: { small: { count: 12 } },
  sonet: { small: { optimum: 6 }, medium: { optimum: 11 } },
  timetable: { small: { optimum: 2 } },
  tour: { small: { optimum: 4 } },
};

const runs = Object.entries(ANSWERS).flatMap(([name, instances]) =>
  Object.entries(instances).map(([instance, answer]) => [name, instance, answer] as const),
);

test.each(runs)("%s, %s: %j", async (name, instance, { optimum, count }) => {
  const files = [`${name}.essence`, `${instance}.param`].map((file) =>
    join("examples", name, file),
  );
  const folder = join(output, `${name}-${instance}`);
  const flags = ["-o", folder, "--validate-solutions"];
  if (count) flags.push("--number-of-solutions", "all");
  const command = ["dist/tincture.cjs", "solve", ...files, ...flags];
  const { stdout } = await promisify(execFile)(process.execPath, command, { cwd: root });
  expect(readdirSync(folder).filter((file) => file.endsWith(".solution"))).toHaveLength(count ?? 1);
  if (optimum) expect(stdout).toContain(`objective ${optimum}, proved optimal`);
});

test("every example is in the table, and every instance has an answer here", () => {
  const examples = join(root, "examples");
  const table = readFileSync(join(examples, "README.md"), "utf8");
  for (const name of readdirSync(examples).filter((each) => !/\.md$|^rule-tutorial$/.test(each))) {
    expect(table).toContain(`[${name}](${name})`);
    const instances = readdirSync(join(examples, name)).flatMap(
      (file) => file.match(/.*(?=\.param$)/) ?? [],
    );
    expect(Object.keys(ANSWERS[name] ?? {}).sort()).toEqual(instances.sort());
  }
});
