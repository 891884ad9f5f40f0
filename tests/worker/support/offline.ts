import { readFileSync } from "node:fs";
import { parseEnv } from "node:util";

/** The variables with which `npm start` keeps wrangler off the network. */
export const OFFLINE = parseEnv(readFileSync(new URL("../../../worker/dev.env", import.meta.url), "utf8"));
