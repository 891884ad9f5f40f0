import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

export default defineConfig({
  root: fileURLToPath(new URL("../..", import.meta.url)),
  test: {
    name: "end-to-end",
    include: ["tests/worker/end-to-end/**/*.test.ts"],
    globalSetup: "tests/support/bundle.ts",
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
