import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    projects: [
      {
        resolve: {
          alias: [
            { find: /^excaledge$/, replacement: fileURLToPath(new URL("node/library.ts", import.meta.url)) },
            {
              find: /^excaledge\/(remark|markdown-it|vite)$/,
              replacement: fileURLToPath(new URL("node/plugins/$1.ts", import.meta.url)),
            },
          ],
        },
        test: {
          name: "node",
          include: ["tests/**/*.test.ts"],
          exclude: ["tests/worker/**", "**/*.workerd.test.ts"],
          testTimeout: 60_000,
        },
      },
      "tests/worker/vitest.*.config.ts",
    ],
  },
});
