import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const resolve = {
  alias: [
    { find: /^excaledge$/, replacement: fileURLToPath(new URL("node/library.ts", import.meta.url)) },
    {
      find: /^excaledge\/(remark|markdown-it|vite)$/,
      replacement: fileURLToPath(new URL("node/plugins/$1.ts", import.meta.url)),
    },
  ],
};
/** Tests that mock or reload modules. All others share processes, and with them loaded fonts and compiled code. */
const ISOLATED = "tests/**/*.isolated.test.ts";
const testTimeout = 60_000;

export default defineConfig({
  test: {
    projects: [
      {
        resolve,
        test: {
          name: "node",
          include: ["tests/**/*.test.ts"],
          exclude: ["tests/worker/**", "**/*.workerd.test.ts", ISOLATED],
          globalSetup: "tests/support/bundle.ts",
          isolate: false,
          unstubEnvs: true,
          unstubGlobals: true,
          testTimeout,
        },
      },
      { resolve, test: { name: "isolated", include: [ISOLATED], globalSetup: "tests/support/bundle.ts", testTimeout } },
      "tests/worker/vitest.*.config.ts",
    ],
  },
});
