/** `modelling` is quick, and loading the other commands would add a tenth to it. So it has its own bundle. */
import { register } from "./commands/modelling.js";
import { start } from "./start.js";

start([register]);
