#!/usr/bin/env node
import { awaitCompilers } from "./await-compilers.ts";
import { enableCompileCache } from "./compile-cache.ts";

// The rest is loaded afterwards, so that it comes from the cache.
enableCompileCache();
import("./run.ts").then(async ({ run }) => {
  process.exitCode = await run(process.argv.slice(2));
  await awaitCompilers();
});
