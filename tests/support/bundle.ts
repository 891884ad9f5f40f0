// Vitest's global set-up: builds the package's files once, since tests of the command run what is shipped.
import { writeNodeBundle } from "../../scripts/build/bundles.ts";

/** Each project loads this file by itself, and they share one build. */
const BUILD = Symbol.for("excaledge.test-build");

async function build() {
  return (await writeNodeBundle()).map(({ fileName, imports, moduleIds }) => ({ fileName, imports, moduleIds }));
}

export default async function setUp(project) {
  globalThis[BUILD] ??= build();
  project.provide("chunks", await globalThis[BUILD]);
  project.onTestsRerun(async () => project.provide("chunks", await build()));
}
