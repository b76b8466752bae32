/** The entry point of the bundle that has every command. */
import { COMMANDS } from "./all-commands.js";
import { start } from "./start.js";

start(COMMANDS);
