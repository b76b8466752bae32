/** `modelling` is quick, and loading the other commands would add a tenth to it. So it has its own bundle. */
import { afterEffort } from "../syntax/effort.js";
import { register } from "./commands/modelling.js";
import { start } from "./start.js";
import { FOR_LONG_RUNS, tune } from "./tuning.js";

/** One model of each catalogue specification but one takes less effort than this. */
const LONG = 6000;

// The code cache serves only the flags that it was made with.
if (!process.env.TINCTURE_WRITE_CODE_CACHE) afterEffort(LONG, () => tune(FOR_LONG_RUNS));
start([register]);
