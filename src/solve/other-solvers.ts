/** The solvers that need more of the machine than a browser gives. */
export { auto } from "./auto/auto.js";
export { nativeMiniZinc } from "./minizinc/native.js";
export { savileRow } from "./savile-row/backend.js";
