#!/usr/bin/env node
import { enableCompileCache } from "./compile-cache.ts";

// The rest is loaded afterwards, so that it comes from the cache.
enableCompileCache();
import("./run.ts").then(async ({ run }) => {
  process.exitCode = await run(process.argv.slice(2));
});
