/** The checker is handed the built-in globals by the loader, which every entry point imports. */
import "../../src/files/rule-folders.js";
