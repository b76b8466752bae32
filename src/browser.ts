/** The library for a browser, as `tincture/browser`. It has the built-in rules inside. */
export { locateSolver } from "./engines/minizinc/thread.browser.js";
export * from "./library/everywhere.js";
