import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { mkdtemp, readdir, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseEnv, promisify } from "node:util";
import { expect, onTestFinished, test } from "vitest";
import { OFFLINE } from "../support/offline.ts";

test("npm run deploy, as a dry run, bundles the Worker with its wasm and bindings", async () => {
  const outdir = await mkdtemp(join(tmpdir(), "excaledge-deploy-"));
  onTestFinished(() => rm(outdir, { recursive: true }));
  const { stdout } = await promisify(execFile)("npm", ["run", "deploy", "--", "--dry-run", "--outdir", outdir], {
    cwd: fileURLToPath(new URL("../../..", import.meta.url)),
    env: { ...process.env, ...OFFLINE },
  });
  for (const binding of ["ASSETS", "STORE", "RENDERERS", "JOBS", "RENDER_LIMITER"])
    expect(stdout).toContain(`env.${binding}`);
  // The deploy button gives every namespace the same name, so a second would fail.
  expect(stdout.match(/KV Namespace/g)).toHaveLength(1);
  expect((await readdir(outdir)).filter((file) => file.endsWith(".wasm"))).toHaveLength(3);
});

test("the deploy button is asked for no secret, since each is optional", () => {
  expect(parseEnv(readFileSync(new URL("../../../.dev.vars.example", import.meta.url), "utf8"))).toEqual({});
});
