import { fileURLToPath } from "node:url";
import { cloudflareTest } from "@cloudflare/vitest-plugin";
import { defineConfig } from "vitest/config";
import { OFFLINE } from "./support/offline.ts";

Object.assign(process.env, OFFLINE);
const root = fileURLToPath(new URL("../..", import.meta.url));

export default defineConfig({
  root,
  plugins: [cloudflareTest({ wrangler: { configPath: `${root}wrangler.toml` }, remoteBindings: false })],
  test: {
    name: "workerd",
    include: ["tests/worker/**/*.test.ts", "tests/**/*.workerd.test.ts"],
    exclude: ["tests/worker/end-to-end/**"],
    testTimeout: 60_000,
    // Each test makes its own app, cache and key space, so the files can share a runtime.
    isolate: false,
  },
});
