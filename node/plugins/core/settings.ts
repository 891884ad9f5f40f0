import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import type { RenderOptions } from "../../../shared-render/index.ts";
import { foldersUpFrom } from "../../files/root.ts";

/** What every plugin takes. Render options apply to all drawings, unless a link gives its own. */
export interface PluginOptions extends RenderOptions {
  /** Where rendered pictures are kept between builds. Default `node_modules/.cache/excaledge`. */
  cacheDir?: string;
}

/** What the Markdown plugins take. */
export interface MarkdownOptions extends PluginOptions {
  /** Where links that start with `/` are looked up, and all links of a page without a path. Default: the working folder. */
  root?: string;
  /** Writes the pictures into the folder `dir`, which the site serves at `url`. */
  output?: { dir: string; url: string };
  /** Matches an ancestor while the site is dark, such as `html.night`. With it, the system's theme is not asked. */
  darkSelector?: string;
  /** `false` leaves out the link from a wide picture to its full size. */
  zoom?: boolean;
}

function packageFolder(folder: string): string {
  return foldersUpFrom(folder).find((each) => existsSync(join(each, "package.json"))) ?? process.cwd();
}

export function cacheFolder(given: string | undefined, root: string = process.cwd()): string {
  return resolve(given ?? join(packageFolder(root), "node_modules/.cache/excaledge"));
}
