/** Where the package can be entered. To add an export, name its `types` and `default` in package.json. */
import { globSync } from "node:fs";
import { basename, join } from "node:path";
import manifest from "../../package.json" with { type: "json" };

export const ROOT = join(import.meta.dirname, "../..");

/** A source lies where its declarations do. An export without a `file` in `dist/` has only types. */
export const EXPORTS: { module: string; file?: string }[] = Object.values(manifest.exports)
  .filter((target) => typeof target === "object")
  .map((target: { types: string; default?: string }) => ({
    module: target.types.replace(/^\.\/dist\/types\/|\.d\.ts$/g, ""),
    file: target.default && basename(target.default),
  }));

/** Scripts for worker threads. `threadScript` in node/host.ts finds them. */
export const THREADS: string[] = globSync("node/**/*.thread.ts", { cwd: ROOT });
