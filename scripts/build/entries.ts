/** Where the package can be entered. To add an export, name its `types` and `default` in package.json. */
import { globSync } from "node:fs";
import { basename, join } from "node:path";
import manifest from "../../package.json" with { type: "json" };

export const ROOT = join(import.meta.dirname, "../..");

/** Each export's file in `dist/`, and its source, which lies where its declarations do. */
export const EXPORTS: { file: string; source: string }[] = Object.values(manifest.exports).flatMap((target) =>
  typeof target === "object" && "default" in target
    ? [{ file: basename(target.default), source: target.types.replace(/^\.\/dist\/types\/(.*)\.d\.ts$/, "$1.ts") }]
    : [],
);

/** Scripts for worker threads. `threadScript` in node/host.ts finds them. */
export const THREADS: string[] = globSync("node/**/*.thread.ts", { cwd: ROOT });
