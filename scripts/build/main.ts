/** Builds `dist/`. The fonts must be built first. */
import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { BUNDLES, ROOT, writeBundle } from "./bundles.ts";
import { writeDeclarations } from "./declarations.ts";
import { licensesOf } from "./licenses.ts";

const TYPES = join(ROOT, "dist/types");

const sources = await Promise.all(Object.values(BUNDLES).map(writeBundle));
writeFileSync(join(ROOT, "dist/THIRD-PARTY-LICENSES.txt"), licensesOf(sources.flat()));
rmSync(TYPES, { recursive: true, force: true });
writeDeclarations(["node/library", "worker/package"], TYPES);
