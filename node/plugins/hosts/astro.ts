/**
 * Astro stores the HTML of a content collection's page until the page's own text changes, or the JSON of the
 * configuration does. It cannot know that a drawing changed.
 */
import { randomUUID } from "node:crypto";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import { type Host, linkFromPage } from "../core/images.ts";
import { isDevServer, rebuildOnChange } from "../core/watch.ts";

/** Where Astro 6 and later, and Astro 5, keep what the dev server's key "sync content layer" calls. */
const CONTENT_LAYER_FILES = ["dist/content/instance.js", "dist/content/content-layer.js"];
const SETTLE_MILLISECONDS = 50;

let revision = randomUUID();
let pendingSync: NodeJS.Timeout | undefined;

/** The plugin's JSON. It is new in each run and after each edit, so Astro never reuses a page with an old picture. */
export function contentRevision(): string {
  return `excaledge ${revision}`;
}

async function syncContent(page: string): Promise<void> {
  revision = randomUUID();
  try {
    const astro = pathToFileURL(createRequire(page).resolve("astro/package.json"));
    const file = CONTENT_LAYER_FILES.map((path) => new URL(path, astro)).find(existsSync);
    const { globalContentLayer } = await import(String(file));
    await globalContentLayer.get()?.sync();
  } catch (error) {
    console.warn(`[excaledge] A drawing changed, but content was not synced. To retry, press s and Enter. ${error}`);
  }
}

export function astroHost(page: string): Host {
  const syncOnce = (): void => {
    clearTimeout(pendingSync);
    pendingSync = setTimeout(syncContent, SETTLE_MILLISECONDS, page);
  };
  return {
    dependOn: (sources) => rebuildOnChange(page, sources, syncOnce),
    publish: (file) => linkFromPage(page, file),
  };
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
