/** The solvers that need more of the machine than a browser gives. */
export { auto } from "./auto/auto.js";
export { nativeMiniZinc } from "../engines/minizinc/native.js";
export { savileRow } from "../engines/savile-row/backend.js";
