/**
 * MiniZinc reads and checks its whole standard library on every run, which takes five times as long
 * as the rest of a small one. A flat model needs only the declarations of the built-in functions.
 */
import type { WasmWorker } from "./wasm-worker.js";

const TOPICS =
  "ann array coercion compare debug enum internal ite language logic math opt random reflect set sort string";
const FILES = [
  "std/output.mzn",
  ...TOPICS.split(" ").map((topic) => `std/stdlib/stdlib_${topic}.mzn`),
  "std/flatzinc_builtins.mzn",
];

/** Of what returns a variable, MiniZinc insists on these alone. */
const REQUIRED =
  /\b(?:mzn_symmetry_breaking_constraint|mzn_redundant_constraint|default'|bool_not|enum2int)\(/;

/** Gecode's way to choose the variable whose constraints have failed most. */
const GECODE_ONLY = "annotation afc_max;";

function builtIns(library: string): string[] {
  const code = library.replace(/"(?:[^"\\\n]|\\.)*"|\/\*[^]*?\*\/|%.*/g, "");
  // A declaration starts a line, and has no `=` outside a quoted operator.
  const declarations = code.match(
    /^(?:function|predicate|test|annotation)\b(?:'[^'\n]*'|[^;='])*;/gm,
  );
  return (declarations ?? []).filter(
    (text) => REQUIRED.test(text) || !/^predicate|^function [^:]*\bvar\b|output_only/.test(text),
  );
}

/** The files of a library for `--stdlib-dir`, cut from the one that the worker holds. */
export async function flatLibrary(
  worker: WasmWorker,
  folder: string,
): Promise<Record<string, string>> {
  let library = "";
  await worker.request({ readStdlibFiles: FILES }, "readStdlibFiles", ({ files }) => {
    if (files) library = Object.values(files).join("\n");
  });
  return {
    [`${folder}/std/stdlib.mzn`]: [...builtIns(library), GECODE_ONLY].join("\n"),
    [`${folder}/std/solver_redefinitions.mzn`]: "",
    [`${folder}/gecode_presolver/redefinitions.mzn`]: "",
    [`${folder}/chuffed_internal/redefinitions.mzn`]: "",
    [`${folder}/linear/redefinitions.mzn`]: "",
  };
}
