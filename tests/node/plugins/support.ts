// Model-written sites in temporary folders.
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { PNG } from "pngjs";
import { onTestFinished, vi } from "vitest";
import { rectangle, scene } from "../../support/elements.ts";

/** A picture of it is `width` + 20 by 80 pixels. */
export const box = (width = 100) => JSON.stringify(scene([rectangle({ width })]));

/** An Obsidian drawing that shows the file `logo.png`. */
export function note(frontMatter = "") {
  const json = JSON.stringify(scene([{ id: "i", type: "image", fileId: "f1", width: 40, height: 40 }]));
  const data = `## Embedded Files\nf1: [[logo.png]]\n\n## Drawing\n\`\`\`json\n${json}\n\`\`\`\n`;
  return `---\nexcalidraw-plugin: parsed\n${frontMatter}---\n${data}`;
}

export function logo(grey) {
  const png = new PNG({ width: 2, height: 2 });
  png.data.fill(grey);
  return PNG.sync.write(png);
}

export function siteWith(files) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), "excaledge-site-")));
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  onTestFinished(() => {
    warn.mockRestore();
    vi.unstubAllEnvs();
    vi.unstubAllGlobals();
    rmSync(root, { recursive: true, maxRetries: 5 });
  });
  const path = (name) => join(root, name);
  const write = (name, content) => {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), content);
  };
  for (const [name, content] of Object.entries(files)) write(name, content);
  return { root, path, write, cacheDir: path(".cache"), warnings: () => warn.mock.calls.flat() };
}

const ENTITIES = { "&quot;": '"', "&#x22;": '"', "&#x27;": "'", "&lt;": "<", "&gt;": ">", "&amp;": "&", "&#x26;": "&" };

/** The attributes of each `<img>`, and the text of its picture if that is inline. */
export function imagesIn(html) {
  return [...html.matchAll(/<img((?: [\w-]+(?:="[^"]*")?)*)>/g)].map(([, attributes]) => {
    const pairs = [...attributes.matchAll(/([\w-]+)(?:="([^"]*)")?/g)];
    const image = Object.fromEntries(
      pairs.map(([, name, value = ""]) => [name, value.replace(/&[#\w]+;/g, (entity) => ENTITIES[entity])]),
    );
    return { ...image, picture: Buffer.from(image.src.split(";base64,")[1] ?? "", "base64").toString() };
  });
}
