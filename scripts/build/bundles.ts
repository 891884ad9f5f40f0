/** The package's JavaScript. It lies directly in `dist/`, one folder below the root, like the sources that find the fonts. */

import { mkdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { type BuildOptions, build, type OutputChunk, type Plugin } from "rolldown";
import { replaceFile } from "../../node/files/replace.ts";
import manifest from "../../package.json" with { type: "json" };
import { EXPORTS, ROOT, THREADS } from "./entries.ts";

export const COMMAND_FILE = basename(manifest.bin.excaledge);
const WORKER_FILE = "worker.js";

/** MathJax imports a megabyte of a default font, though it is given another. */
const ALIASES = { "#default-font/svg/default.js": "@mathjax/mathjax-tex-font/mjs/svg/default.js" };

/** Names stay, for stack traces. */
const MINIFY = { compress: true, mangle: false };

const rawText: Plugin = {
  name: "raw-text",
  load: {
    filter: { id: /\?raw$/ },
    handler: (id) => ({ code: readFileSync(id.replace(/\?raw$/, ""), "utf8"), moduleType: "text" }),
  },
};

function writeToDist(file: string, text: string): Promise<void> {
  mkdirSync(join(ROOT, "dist"), { recursive: true });
  // Tests may be running the file.
  return replaceFile(join(ROOT, "dist", file), [text], { mode: text.startsWith("#!") ? 0o755 : 0o644 });
}

async function writeChunks(options: BuildOptions): Promise<OutputChunk[]> {
  const { output } = await build({ ...options, cwd: ROOT, plugins: [rawText], write: false });
  const chunks = output.filter((file) => file.type === "chunk");
  // Entries go last, so that none names a file that is not there yet.
  for (const { fileName, code } of chunks.toSorted((a, b) => Number(a.isEntry) - Number(b.isEntry))) {
    await writeToDist(fileName, code);
  }
  return chunks;
}

/** An ES module with the exports of a CommonJS one. Loaders disagree on what importing that directly would give. */
function moduleFor({ fileName, exports }: OutputChunk): string {
  return [
    'import { createRequire } from "node:module";',
    `const entry = createRequire(import.meta.url)("./${fileName}");`,
    ...exports.map((name) => `export ${name === "default" ? name : `const ${name} =`} entry.${name};`),
    "",
  ].join("\n");
}

/**
 * The command, the library, the plugins and the threads share one set of files, with their dependencies inside. What
 * is reached only by `import()` gets a file of its own. They are CommonJS, which Node starts much sooner.
 */
export async function writeNodeBundle(): Promise<OutputChunk[]> {
  const modules = EXPORTS.flatMap(({ module, file }) =>
    file && file !== WORKER_FILE ? [{ name: basename(file, ".js"), source: `${module}.ts` }] : [],
  );
  const chunks = await writeChunks({
    input: Object.fromEntries([
      [basename(COMMAND_FILE, ".cjs"), "node/cli/main.ts"],
      ["run", "node/cli/run.ts"],
      ...modules.map(({ name, source }) => [name, source]),
      ...THREADS.map((source) => [basename(source, ".ts"), source]),
    ]),
    platform: "node",
    // The Vite plugin asks the site's own Vite.
    external: ["vite"],
    resolve: { alias: ALIASES, mainFields: ["module", "main"] },
    // Otherwise all that shared-render/index.ts exports would be loaded at the start, whoever uses it.
    treeshake: { moduleSideEffects: (id) => (id.includes("node_modules") ? undefined : false) },
    transform: { target: "node20.15" },
    output: {
      format: "cjs",
      strict: true,
      exports: "named",
      entryFileNames: "[name].cjs",
      chunkFileNames: "[name]-[hash].cjs",
      minify: MINIFY,
    },
  });
  for (const { name } of modules) {
    const entry = chunks.find(({ fileName }) => fileName === `${name}.cjs`);
    if (entry) await writeToDist(`${name}.js`, moduleFor(entry));
  }
  return chunks;
}

/**
 * For Wrangler. Declared dependencies stay outside, so that the app is made with the same Hono as the one it is mounted
 * in. Other libraries are bundled, because installing them whole takes many times the room.
 */
export function writeWorkerBundle(): Promise<OutputChunk[]> {
  const dependencies = Object.keys(manifest.dependencies);
  return writeChunks({
    input: "worker/package.ts",
    platform: "neutral",
    resolve: {
      alias: ALIASES,
      mainFields: ["browser", "module", "main"],
      conditionNames: ["workerd", "worker", "browser"],
    },
    external: (id) => /^(?:node|cloudflare):/.test(id) || dependencies.some((name) => `${id}/`.startsWith(`${name}/`)),
    output: { format: "esm", entryFileNames: WORKER_FILE, chunkFileNames: "worker-[name]-[hash].js", minify: MINIFY },
  });
}
