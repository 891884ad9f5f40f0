/** Builds `dist/`. The fonts must be built first. */
import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { writeNodeBundle, writeWorkerBundle } from "./bundles.ts";
import { writeDeclarations } from "./declarations.ts";
import { EXPORTS, ROOT } from "./entries.ts";
import { licensesOf } from "./licenses.ts";

const DIST = join(ROOT, "dist");

// Files are named by their content, so those of earlier builds would pile up and be shipped.
rmSync(DIST, { recursive: true, force: true });
const chunks = [...(await writeNodeBundle()), ...(await writeWorkerBundle())];
writeFileSync(join(DIST, "THIRD-PARTY-LICENSES.txt"), licensesOf(chunks.flatMap(({ moduleIds }) => moduleIds)));
writeDeclarations(
  EXPORTS.map(({ module }) => module),
  join(DIST, "types"),
);
