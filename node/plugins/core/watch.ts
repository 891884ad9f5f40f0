/** Most dev servers give a Markdown plugin no way to say which files a page depends on. */
import { utimes, watchFile } from "node:fs";

const POLL_MILLISECONDS = 250;

/** By source file, what to do for each page when it changes. */
const reactions = new Map<string, Map<string, () => void>>();

export function isDevServer(): boolean {
  const { NODE_ENV, ELEVENTY_RUN_MODE = "build" } = process.env;
  return NODE_ENV === "development" || ELEVENTY_RUN_MODE !== "build";
}

/** Under a dev server, a change to a source gives the page a new modification time, so that it is built again. */
export function rebuildOnChange(
  page: string | undefined,
  sources: readonly string[],
  prepare?: () => Promise<void>,
): void {
  if (!page || !isDevServer()) return;
  for (const source of sources) {
    const pages = reactions.get(source) ?? new Map<string, () => void>();
    if (pages.size === 0) {
      // Polling outlives saves by rename, and sees a file that is yet to be made.
      watchFile(source, { persistent: false, interval: POLL_MILLISECONDS }, (now, before) => {
        if (now.ctimeMs !== before.ctimeMs) for (const react of pages.values()) react();
      });
    }
    pages.set(page, async () => {
      await prepare?.();
      // The only likely error is that the page has been deleted.
      utimes(page, new Date(), new Date(), () => {});
    });
    reactions.set(source, pages);
  }
}
