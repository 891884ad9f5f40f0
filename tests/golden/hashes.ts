// Pictures are cached under the renderer's version, so the same version must always give the same bytes.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { nodeHost } from "../../node/host.ts";
import {
  createRenderer,
  diffDocuments,
  FORMATS,
  LOCAL_LIMITS,
  readDocument,
  resolveOptions,
} from "../../shared-render/index.ts";
import { NAMED_COLORS } from "../../worker/badges/colors.ts";
import { BADGE_REVISION, drawBadge } from "../../worker/badges/draw.ts";
import { readOptions } from "../../worker/badges/query.ts";
import { STYLE_NAMES } from "../../worker/badges/styles.ts";
import { renderScene } from "../support/render.ts";
import { GOLDEN_SCENES } from "./scenes.ts";

export const HASHES_PATH = join(import.meta.dirname, "hashes.txt");

const EXAMPLE = readFileSync(join(import.meta.dirname, "../../examples/how-it-works.excalidraw"), "utf8");
const EXAMPLE_OPTIONS = [{ text: "outlines" }, { theme: "auto" }, { embed: true }, { width: 300 }, { pages: "frames" }];

const renderer = createRenderer(nodeHost, LOCAL_LIMITS);

async function renderDiff(format) {
  const [before, after] = [EXAMPLE, EXAMPLE.replaceAll("PNG", "GIF")].map((text) => readDocument(text, LOCAL_LIMITS));
  const { document } = await diffDocuments(before, after, {}, renderer);
  return renderer.render(document, resolveOptions({ format }));
}

function sceneOutput(name, input, options) {
  return [name, (format) => renderScene(input, { ...options, format })];
}

function badgeOutput(style, theme) {
  const badge = { label: "build", message: "passing", color: NAMED_COLORS.brightgreen, style };
  return [`badges/${style}-${theme}`, (format) => drawBadge(renderer, badge, readOptions({ theme }, format, []))];
}

/** By name: the version that the output is cached under, and a hash for each format. */
export async function currentHashes() {
  const outputs = [
    ...GOLDEN_SCENES.map(({ name, bytes, options }) => sceneOutput(name, bytes, { ...options, scale: 1 })),
    ...EXAMPLE_OPTIONS.map((options) => sceneOutput(`example?${new URLSearchParams(options)}`, EXAMPLE, options)),
    ["diff", renderDiff],
    ...STYLE_NAMES.flatMap((style) => ["light", "dark", "auto"].map((theme) => badgeOutput(style, theme))),
  ];
  const hashes = new Map();
  for (const [name, render] of outputs) {
    const digests = [];
    for (const format of FORMATS) {
      const { body } = await render(format);
      digests.push(createHash("sha256").update(body).digest("hex").slice(0, 12));
    }
    hashes.set(name, digests.join(" "));
  }
  return { renderer: renderer.version, badges: String(BADGE_REVISION), hashes };
}

export function recordedHashes() {
  const [head, ...lines] = readFileSync(HASHES_PATH, "utf8").trim().split(/\r?\n/);
  const [, renderer, badges] = /^renderer (\S+), badges (\d+)/.exec(head);
  return { renderer, badges, hashes: new Map(lines.map((line) => line.split("  ").reverse())) };
}

export function formatHashes({ renderer, badges, hashes }) {
  const lines = [...hashes].map(([name, digests]) => `${digests}  ${name}\n`);
  return `renderer ${renderer}, badges ${badges}: ${FORMATS.join(", ")}\n${lines.join("")}`;
}

/** The outputs whose bytes changed though the version that they are cached under did not. */
export function changedUnderOneVersion(recorded, current) {
  const versionOf = (name, { renderer, badges }) => (name.startsWith("badges/") ? `${renderer} ${badges}` : renderer);
  return [...current.hashes]
    .filter(([name, digests]) => (recorded.hashes.get(name) ?? digests) !== digests)
    .map(([name]) => name)
    .filter((name) => versionOf(name, recorded) === versionOf(name, current));
}

export const RAISE_REVISION =
  "These outputs changed, and caches would serve the old ones. Raise OUTPUT_REVISION (or BADGE_REVISION, for badges)";
