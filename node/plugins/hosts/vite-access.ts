/** Asks Vite whether `server.fs` lets its dev server give out a file. Vite does not ask that for a plugin's own modules. */
import { join } from "node:path";
import type { ViteDevServer } from "vite";
import { realPathOf } from "../../files/root.ts";

/** A request that comes straight from a browser has no importer, and Vite then names the root's `index.html`. */
export function isImportedByModule({ config }: ViteDevServer, importer: string | undefined): boolean {
  return importer !== undefined && join(importer) !== join(config.root, "index.html");
}

/** As for any file in Vite, what a module imports needs no place in `allow`, but `deny` still holds. */
export async function mayServe(server: ViteDevServer, file: string, isImported: boolean): Promise<boolean> {
  const vite = await import("vite");
  const { server: settings, resolve } = server.config;
  const path = vite.normalizePath(resolve.preserveSymlinks ? file : realPathOf(file));
  const fs = isImported ? { ...settings.fs, allow: [path] } : settings.fs;
  const config = { ...server.config, server: { ...settings, fs } };
  // Vite 5 has no environments, and keeps its rules on the server.
  if (!server.environments) return vite.isFileServingAllowed(path, { ...server, config });
  return vite.isFileLoadingAllowed(config as Parameters<typeof vite.isFileLoadingAllowed>[0], path);
}
