import { execFile } from "node:child_process";
import { mkdtemp, readdir, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { expect, onTestFinished, test } from "vitest";
import { OFFLINE } from "../support/offline.ts";

test("wrangler deploy --dry-run bundles the Worker with its wasm and bindings", async () => {
  const outdir = await mkdtemp(join(tmpdir(), "excaledge-deploy-"));
  onTestFinished(() => rm(outdir, { recursive: true }));
  const { stdout } = await promisify(execFile)(
    process.execPath,
    ["node_modules/wrangler/bin/wrangler.js", "deploy", "--dry-run", "--outdir", outdir],
    { cwd: fileURLToPath(new URL("../../..", import.meta.url)), env: { ...process.env, ...OFFLINE } },
  );
  for (const binding of ["ASSETS", "FONTS", "STORE", "JOBS", "RENDER_LIMITER"])
    expect(stdout).toContain(`env.${binding}`);
  expect((await readdir(outdir)).filter((file) => file.endsWith(".wasm"))).toHaveLength(3);
});
