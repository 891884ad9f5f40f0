// Usage: npm run check:package [-- tarball|git|action|hooks]
// Installs the package in empty folders with the machine's own Node, and uses it there. It needs the npm registry.
// The tarball is packed from the working tree; the others take the committed HEAD. The hooks need pre-commit.
import assert from "node:assert/strict";
import { cpSync, mkdirSync, mkdtempSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import {
  checkAgentCommands,
  checkCombineAndGif,
  checkExports,
  checkFormula,
  checkPlugins,
  checkServe,
  checkWatch,
} from "./commands.ts";
import {
  checkCommand,
  checkContents,
  checkFontLicenses,
  checkFootprint,
  checkImages,
  checkLibrary,
} from "./installed.ts";
import { ROOT, run } from "./machine.ts";
import { checkMountedWorker } from "./mounted.ts";
import { checkAction, checkHooks } from "./repository.ts";

const MAX_TARBALL_BYTES = 25_000_000;
const CHECKS = [checkContents, checkFontLicenses, checkCommand, checkImages, checkLibrary];
const SOURCES = {
  tarball: {
    checks: [
      ...CHECKS,
      checkFootprint,
      checkExports,
      checkCombineAndGif,
      checkFormula,
      checkWatch,
      checkServe,
      checkAgentCommands,
      checkPlugins,
      checkMountedWorker,
    ],
    locate(scratch) {
      run(ROOT, "npm", ["pack", "--pack-destination", scratch]);
      const tarball = join(
        scratch,
        readdirSync(scratch).find((name) => name.endsWith(".tgz")),
      );
      const { size } = statSync(tarball);
      console.log(`The tarball has ${size} bytes.`);
      assert.ok(size < MAX_TARBALL_BYTES, `The tarball must stay under ${MAX_TARBALL_BYTES} bytes.`);
      return tarball;
    },
  },
  git: {
    checks: CHECKS,
    locate: () => `git+${pathToFileURL(ROOT)}#${String(run(ROOT, "git", ["rev-parse", "HEAD"])).trim()}`,
  },
  action: { checks: [checkAction] },
  hooks: { checks: [checkHooks] },
};

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SOURCES);
const scratch = mkdtempSync(join(tmpdir(), "excaledge-package-"));
try {
  console.log(`Node ${String(run(scratch, "node", ["--version"])).trim()}`);
  for (const name of names) {
    if (!SOURCES[name]) throw new Error(`"${name}" is not one of ${Object.keys(SOURCES).join(", ")}.`);
    const folder = join(scratch, name);
    mkdirSync(folder);
    writeFileSync(join(folder, "package.json"), '{ "private": true }');
    const source = SOURCES[name].locate?.(scratch);
    if (source)
      run(folder, "npm", ["install", "--allow-git=root", "--no-audit", "--no-fund", "--prefer-offline", source]);
    cpSync(join(import.meta.dirname, "consumer"), folder, { recursive: true });
    cpSync(join(ROOT, "tests/node/cli/fixtures/flow.excalidraw"), join(folder, "flow.excalidraw"));
    for (const check of SOURCES[name].checks) {
      try {
        await check(folder);
        console.log(`ok      ${name}: ${check.name}`);
      } catch (error) {
        console.log(`FAILED  ${name}: ${check.name}\n${error.message}`);
        process.exitCode = 1;
      }
    }
  }
} finally {
  rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
}
