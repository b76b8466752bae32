import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { workspace } from "./support/command.js";

const root = fileURLToPath(new URL("..", import.meta.url));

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
    join(root, "examples", name, file),
  );
  const { call, list } = workspace({});
  const flags = ["-o", "out", "--validate-solutions"];
  if (count) flags.push("--number-of-solutions", "all");
  const { status, stdout, stderr } = await call(["solve", ...files, ...flags]);
  expect(status, stderr).toBe(0);
  expect(list("out", /\.solution$/)).toHaveLength(count ?? 1);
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
