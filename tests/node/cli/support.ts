import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { buffer, text } from "node:stream/consumers";
import { PNG } from "pngjs";
import { onTestFinished } from "vitest";
import { COMMAND_FILE } from "../../../scripts/build/bundles.ts";
import { ROOT } from "../../../scripts/build/entries.ts";
import { runInProcess } from "./in-process.ts";

// The tests run the file that is shipped.
export const COMMAND = join(ROOT, "dist", COMMAND_FILE);
const NODE_COMPILE_CACHE = join(ROOT, "node_modules/.cache/compiled-for-tests");
/** These listen for signals, or end the process. */
const LONG_RUNNING = ["doctor", "mcp", "serve", "watch"];

export const FLOW = readFileSync(new URL("fixtures/flow.excalidraw", import.meta.url), "utf8");
export const EDITED_FLOW = FLOW.replace('"Server"', '"Gateway"');

export function solidPng(rgb) {
  const png = new PNG({ width: 2, height: 2 });
  for (let at = 0; at < png.data.length; at += 4) png.data.set([...rgb, 255], at);
  return PNG.sync.write(png);
}

export function middlePixel(bytes) {
  const { width, height, data } = PNG.sync.read(Buffer.from(bytes));
  const at = 4 * ((height >> 1) * width + (width >> 1));
  return [...data.subarray(at, at + 3)];
}

/** An Obsidian drawing of one linked image. */
export function noteLinking(link) {
  const scene = { type: "excalidraw", elements: [{ id: "i", type: "image", fileId: "f1", width: 40, height: 40 }] };
  return `---\nexcalidraw-plugin: parsed\n---\n## Embedded Files\nf1: ${link}\n\n## Drawing\n\`\`\`json\n${JSON.stringify(scene)}\n\`\`\`\n`;
}

/** A temporary folder holding these files, and ways to run the command in it. */
export function workspace(files = { "flow.excalidraw": FLOW }) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), "excaledge-cli-")));
  onTestFinished(() => rmSync(root, { recursive: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), content);
  }
  const start = (args, options = {}) => spawn(process.execPath, [COMMAND, ...args], { cwd: root, ...options });
  return {
    start,
    path: (name) => join(root, name),
    read: (name) => readFileSync(join(root, name)),
    list: (folder = ".") =>
      readdirSync(join(root, folder), { recursive: true, withFileTypes: true })
        .filter((entry) => !entry.isDirectory())
        .map((entry) => join(entry.parentPath, entry.name).slice(join(root, folder).length + 1))
        .sort(),
    /** With `env`, the command gets a process of its own. */
    async run(line, { input = "", env = undefined } = {}) {
      const args = Array.isArray(line) ? line : line.split(" ");
      if (!env && !LONG_RUNNING.includes(args[0])) return runInProcess(args, root, input);
      const child = start(args, { env: env ?? { NODE_COMPILE_CACHE } });
      child.stdin.on("error", () => {}).end(input);
      const [stdout, stderr, [status]] = await Promise.all([
        buffer(child.stdout),
        text(child.stderr),
        once(child, "close"),
      ]);
      return { stdout, stderr, status };
    },
  };
}
