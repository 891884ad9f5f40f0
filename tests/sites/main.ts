// Usage: npm run check:sites [-- NAME...], with names from sites.ts
// Builds copies of the example sites with the packed tarball, and looks at them in Chromium. It needs the npm registry.
// Screenshots go to reports/sites/. With SITES_FOLDER set, the copies are made there and kept.
import { cpSync, mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ROOT, run } from "../package/machine.ts";
import { launchChromium } from "../reference/chromium.ts";
import { checksOf } from "./checks.ts";
import { copySite, lockOf } from "./site.ts";
import { SITES } from "./sites.ts";

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SITES);
const scratch = process.env.SITES_FOLDER ?? mkdtempSync(join(tmpdir(), "excaledge-sites-"));
mkdirSync(scratch, { recursive: true });
const browser = await launchChromium();
try {
  const packed = String(run(ROOT, "npm", ["pack", "--pack-destination", scratch]));
  const tarball = join(scratch, packed.trim().split("\n").at(-1));
  for (const name of names) {
    if (!SITES[name]) throw new Error(`"${name}" is not one of ${Object.keys(SITES).join(", ")}.`);
    const site = { ...SITES[name], name, folder: join(scratch, name) };
    copySite(site);
    cpSync(lockOf(name), join(site.folder, "package-lock.json"));
    const flags = ["--no-audit", "--no-fund", "--prefer-offline"];
    run(site.folder, "npm", ["install", ...flags, `excaledge@file:${tarball}`]);
    console.log(`${name} on Node ${String(run(scratch, site.node, ["--version"])).trim()}`);
    for (const check of checksOf(site)) {
      const start = Date.now();
      try {
        await check(site, browser);
        console.log(`ok      ${name}: ${check.name}, ${Math.round((Date.now() - start) / 1000)} s`);
      } catch (error) {
        console.log(`FAILED  ${name}: ${check.name}\n${error.message}`);
        process.exitCode = 1;
      }
    }
  }
} finally {
  await browser.close();
  if (!process.env.SITES_FOLDER) rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
}
