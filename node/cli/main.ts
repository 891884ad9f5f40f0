#!/usr/bin/env node
/** Starts the built command. The build makes `run.cjs` from run.ts. */
import { cachingRequire } from "./code-cache.ts";
import { tuneForShortRun } from "./engine.ts";

const args = process.argv.slice(2);
tuneForShortRun();
/** Command lines that share this word run much the same code. */
const purpose = /\b(?:svg|pdf|help|version|info|lint|describe|sign)\b/.exec(args.join(" "))?.[0] ?? "png";
const { run } = cachingRequire(import.meta.dirname, purpose)("./run.cjs") as typeof import("./run.ts");
run(args).then((status) => {
  process.exitCode = status;
});
