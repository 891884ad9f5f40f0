/**
 * Astro stores the HTML of a content collection's page until the page's own text changes, or the JSON of the
 * configuration does. It cannot know that a drawing changed.
 */
import { randomUUID } from "node:crypto";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { type Host, linkFromPage } from "../core/images.ts";
import { isDevServer, rebuildOnChange } from "../core/watch.ts";

/** Where Astro 7 and Astro 5 keep what the dev server's key "sync content layer" calls. */
const CONTENT_LAYER_FILES = ["dist/content/instance.js", "dist/content/content-layer.js"];
const SETTLE_MILLISECONDS = 50;
const SAVE_DELAY_MILLISECONDS = 500;
const SAVE_MILLISECONDS = 250;
/** Astro 5 escapes these twice in the attributes of an image that it publishes. */
const DOUBLE_ESCAPED = /[&'`]/;
const NEEDS_OUTPUT =
  "Wide pictures are not linked to their full size, because Astro publishes no file that a page only links to. " +
  'Set output: { dir: "public/excaledge", url: "/excaledge" }, or zoom: false.';

let hasAdvisedOutput = false;
let revision = randomUUID();
let pendingSync: Promise<void> | undefined;

/** The plugin's JSON. It is new in each run and after each edit, so Astro never reuses a page with an old picture. */
export function contentRevision(): string {
  return `excaledge ${revision}`;
}

async function syncContent(page: string): Promise<void> {
  revision = randomUUID();
  try {
    const require = createRequire(page);
    const astro = dirname(require.resolve("astro/package.json", { paths: [dirname(page), process.cwd()] }));
    const [file] = CONTENT_LAYER_FILES.map((path) => join(astro, path)).filter(existsSync);
    await require(file).globalContentLayer.get()?.sync();
  } catch (error) {
    console.warn(`[excaledge] A drawing changed, but content was not synced. To retry, press s and Enter. ${error}`);
  }
}

/** One sync serves all the pages that an edit concerns. */
function syncSoon(page: string): Promise<void> {
  pendingSync ??= sleep(SETTLE_MILLISECONDS).then(() => {
    pendingSync = undefined;
    return syncContent(page);
  });
  return pendingSync;
}

export function astroHost(page: string, alt: string, title: string): Host {
  return {
    // The page comes last: a browser that was already reloading for it would miss the news of the sync.
    dependOn: (sources) => rebuildOnChange(page, sources, () => syncSoon(page)),
    publish: ({ file, description }) =>
      DOUBLE_ESCAPED.test((alt || description) + title) ? undefined : linkFromPage(page, file),
    publishLinked: () => {
      if (!hasAdvisedOutput) console.warn(`[excaledge] ${NEEDS_OUTPUT}`);
      hasAdvisedOutput = true;
      return undefined;
    },
  };
}

let firstSave: Promise<void> | undefined;

/**
 * Astro 5 saves its store half a second after emptying it, and drops a second save that starts during the first. A
 * build would then have empty collections, so its pages wait once. Two waits, since overdue timers fire together.
 */
export async function emptyStoreSaved(): Promise<void> {
  if (isDevServer()) return;
  firstSave ??= sleep(SAVE_DELAY_MILLISECONDS).then(() => sleep(SAVE_MILLISECONDS));
  await firstSave;
}

let firstFailure: unknown;

/** Astro 5 only logs an error in a collection's page, and goes on to publish the page empty. */
export function failAstroBuild(error: unknown): void {
  if (isDevServer() || firstFailure) return;
  firstFailure = error;
  process.once("exit", (code) => {
    if (code !== 0) return;
    console.error(`[excaledge] The build failed. ${error}`);
    process.exitCode = 1;
  });
}
