// Usage: npm run check:sites [-- astro|astro-7|vitepress]
// Builds copies of the example sites with the packed tarball, and looks at them in Chromium. It needs the npm registry.
// Screenshots go to reports/sites/. With SITES_FOLDER set, the copies are made there and kept.
import { cpSync, mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ROOT, run } from "../package/machine.ts";
import { launchChromium } from "../reference/chromium.ts";
import { CHECKS } from "./checks.ts";

/** The machine's own, as opposed to the one that runs this script. */
const MACHINE_NODE = String(run(ROOT, "node", ["-p", "process.execPath"])).trim();
const ASTRO = {
  example: "astro",
  output: "dist",
  drawing: "src/drawings/flow.excalidraw",
  pages: { "": "src/pages/index.md", "guide/": "src/guides/flow.md" },
  importingPage: "imported/",
  toggle: "#theme",
};
const SITES = {
  astro: { ...ASTRO, node: MACHINE_NODE, packages: [] },
  // It does not run on Node 20.
  "astro-7": { ...ASTRO, node: process.execPath, packages: ["astro@7.5.1", "@astrojs/markdown-remark"] },
  vitepress: {
    example: "vitepress",
    output: ".vitepress/dist",
    drawing: "drawings/flow.excalidraw",
    pages: { "": "index.md", "guide.html": "guides/flow.md" },
    importingPage: "imported.html",
    toggle: ".VPNavBarAppearance button",
    node: MACHINE_NODE,
    packages: [],
  },
};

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
    const filter = (path) => !path.endsWith("node_modules");
    cpSync(join(ROOT, "examples", site.example), site.folder, { recursive: true, filter });
    const packages = [`excaledge@file:${tarball}`, ...site.packages];
    run(site.folder, "npm", ["install", "--no-audit", "--no-fund", "--prefer-offline", ...packages]);
    console.log(`${name} on Node ${String(run(scratch, site.node, ["--version"])).trim()}`);
    for (const check of CHECKS) {
      try {
        await check(site, browser);
        console.log(`ok      ${name}: ${check.name}`);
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
