/** The package's three JavaScript files. Each lies one folder below the root, like the sources that find the fonts. */
import { mkdirSync, renameSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { type BuildOptions, build } from "esbuild";

export const ROOT = join(import.meta.dirname, "../..");

/** One file with its dependencies inside: resolving and opening hundreds of modules would take longer than a render. */
const FOR_NODE: BuildOptions = { platform: "node", target: "node20", mainFields: ["module", "main"] };

export const BUNDLES = {
  library: {
    ...FOR_NODE,
    entryPoints: ["node/library.ts"],
    outfile: "dist/library.js",
    format: "esm",
  },
  // CommonJS, because Node starts its loader of ES modules only when it meets one.
  command: {
    ...FOR_NODE,
    entryPoints: ["node/cli/main.ts"],
    outfile: "dist/excaledge.cjs",
    format: "cjs",
    minify: true,
    define: { "import.meta.url": "importMetaUrl" },
    banner: { js: '"use strict";const importMetaUrl=require("node:url").pathToFileURL(__filename).href;' },
  },
  // Dependencies stay outside, so that the app is made with the same Hono as the one that it is mounted in.
  worker: {
    entryPoints: ["worker/package.ts"],
    outfile: "dist/worker.js",
    format: "esm",
    platform: "neutral",
    packages: "external",
  },
} satisfies Record<string, BuildOptions>;

/** Gives the source files that went into the bundle. */
export async function writeBundle(options: BuildOptions): Promise<string[]> {
  const { outputFiles, metafile } = await build({
    ...options,
    absWorkingDir: ROOT,
    bundle: true,
    write: false,
    metafile: true,
    logLevel: "warning",
  });
  for (const { path, contents, text } of outputFiles) {
    // Renamed into place, since tests may be running the file.
    const temporary = `${path}.${crypto.randomUUID()}`;
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(temporary, contents, { mode: text.startsWith("#!") ? 0o755 : 0o644 });
    renameSync(temporary, path);
  }
  return Object.values(metafile.outputs).flatMap(({ inputs }) => Object.keys(inputs));
}
