import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    projects: [
      { test: { name: "node", include: ["tests/{shared-render,cli,fonts}/**/*.test.ts"], testTimeout: 60_000 } },
      "tests/worker/vitest.*.config.ts",
    ],
  },
});
