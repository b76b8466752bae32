/**
 * The library. Everything that it takes or gives is text or plain data, so that the trees behind it
 * can change between releases. docs/library.md has examples.
 */
export { comparisonHtml } from "./compare/show/formats.js";
export * from "./library/everywhere.js";
