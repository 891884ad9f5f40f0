// Usage: node tests/sites/lock.ts [NAME...]
// Pins all that a site installs, in locks/. Run it after changing a site's package.json.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { run } from "../package/machine.ts";
import { copySite, lockOf } from "./site.ts";
import { SITES } from "./sites.ts";

for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SITES)) {
  const folder = mkdtempSync(join(tmpdir(), "excaledge-lock-"));
  copySite({ ...SITES[name], folder });
  // The check adds it from the tarball.
  run(folder, "npm", ["pkg", "delete", "dependencies.excaledge"]);
  const flags = ["--package-lock-only", "--omit-lockfile-registry-resolved", "--no-audit", "--prefer-offline"];
  run(folder, "npm", ["install", ...flags]);
  const lock = JSON.parse(readFileSync(join(folder, "package-lock.json"), "utf8"));
  // A line for each package.
  writeFileSync(lockOf(name), `${JSON.stringify(lock).replaceAll(',"node_modules/', ',\n"node_modules/')}\n`);
  rmSync(folder, { recursive: true });
}
