// Usage: npm run check:package [-- tarball|git]
// Installs the package in empty folders with the machine's own Node, and uses it there. It needs the npm registry.
// The tarball is packed from the working tree; the git install takes the committed HEAD.
import { cpSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { checkCommand, checkContents, checkFontLicenses, checkImages, checkLibrary } from "./installed.ts";
import { ROOT, run } from "./machine.ts";
import { checkMountedWorker } from "./mounted.ts";

const CHECKS = [checkContents, checkFontLicenses, checkCommand, checkImages, checkLibrary];
const SOURCES = {
  tarball: {
    checks: [...CHECKS, checkMountedWorker],
    locate(scratch) {
      run(ROOT, "npm", ["pack", "--pack-destination", scratch]);
      return join(
        scratch,
        readdirSync(scratch).find((name) => name.endsWith(".tgz")),
      );
    },
  },
  git: {
    checks: CHECKS,
    locate: () => `git+${pathToFileURL(ROOT)}#${String(run(ROOT, "git", ["rev-parse", "HEAD"])).trim()}`,
  },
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
    run(folder, "npm", ["install", "--no-audit", "--no-fund", "--prefer-offline", SOURCES[name].locate(scratch)]);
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
