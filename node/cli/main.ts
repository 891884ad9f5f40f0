#!/usr/bin/env node
import { tuneForShortRun } from "./engine.ts";
import { run } from "./run.ts";

tuneForShortRun();
run(process.argv.slice(2)).then((status) => {
  process.exitCode = status;
});
