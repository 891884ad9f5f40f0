// The example sites, and what the checks need to know of each.
import { ROOT, run } from "../package/machine.ts";

/** The machine's own, as opposed to the one that runs this script. */
const MACHINE_NODE = String(run(ROOT, "node", ["-p", "process.execPath"])).trim();
const ASTRO = {
  folders: ["examples/astro"],
  build: ["astro", "build"],
  dev: ["astro", "dev"],
  outputs: ["dist", "public"],
  drawing: "src/drawings/flow.excalidraw",
  pages: { "": "src/pages/index.md", "guide/": "src/guides/flow.md" },
  importingPage: "imported/",
  toggle: "#theme",
  isSecondTransparent: true,
};

/** The first of `outputs` is served. Later `folders` are copied over earlier ones. */
export const SITES = {
  // It does not run on Node 20.
  astro: { ...ASTRO, node: process.execPath },
  // Set up as for release 0.2. Without `output`, Astro cannot publish a full size.
  "astro-5": { ...ASTRO, folders: [...ASTRO.folders, "tests/sites/astro-5"], node: MACHINE_NODE, lacksZoom: true },
  vitepress: {
    folders: ["examples/vitepress"],
    node: MACHINE_NODE,
    build: ["vitepress", "build"],
    dev: ["vitepress", "dev"],
    outputs: [".vitepress/dist"],
    drawing: "drawings/flow.excalidraw",
    pages: { "": "index.md", "guide.html": "guides/flow.md" },
    importingPage: "imported.html",
    toggle: ".VPNavBarAppearance button",
    isSecondTransparent: true,
  },
  eleventy: {
    folders: ["examples/eleventy"],
    node: MACHINE_NODE,
    build: ["eleventy"],
    outputs: ["_site"],
    drawing: "vault/Drawings/Flow.excalidraw.md",
    pages: { "Notes/Guide/": "vault/Notes/Guide.md" },
  },
  nextjs: {
    folders: ["examples/nextjs"],
    node: MACHINE_NODE,
    build: ["next", "build"],
    outputs: ["out"],
    drawing: "drawings/flow.excalidraw",
    pages: { "": "app/page.mdx" },
  },
  docusaurus: {
    folders: ["examples/docusaurus"],
    node: MACHINE_NODE,
    build: ["docusaurus", "build", "--no-minify"],
    outputs: ["build"],
    drawing: "docs/drawings/Flow.excalidraw.md",
    pages: { "": "docs/index.md" },
    toggle: ".navbar [class*=colorModeToggle] button",
    // It goes from the system's theme to light, then to dark.
    clicksTo: { dark: 2 },
  },
};
