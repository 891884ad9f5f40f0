/** `excaledge/vite`, for `import url from "./flow.excalidraw"`. */
import { createHash } from "node:crypto";
import { resolve, sep } from "node:path";
import type { Plugin, ResolvedConfig, ViteDevServer } from "vite";
import { type DrawingLink, findDrawing, mergeOptions, parseLink } from "./core/link.ts";
import { renderDrawing } from "./core/render.ts";
import { describeProblem, type Mention } from "./core/report.ts";
import { cacheFolder, type PluginOptions } from "./core/settings.ts";
import { isImportedByModule, mayServe } from "./hosts/vite-access.ts";

export type { PluginOptions as Options };

/** The id hides the file's name, or a site's other plugins would take `flow.excalidraw.md` for a page. */
const ID_PREFIX = "\0excaledge:";
/** These ask Vite for the file itself. */
const VITE_QUERIES = ["raw", "url"];
/** The same whether or not there is such a file. */
const DENIED = "Vite's server.fs.allow or server.fs.deny keeps it, or a file that it links to, from being served.";

interface ImportedDrawing {
  drawing: string;
  link: DrawingLink;
  mention: Mention;
  /** By a module, and not asked for by a browser. */
  isImported: boolean;
}

/**
 * Makes a drawing a module, which exports its picture's URL as the default, and `width`, `height` and `description`.
 *
 * @example export default defineConfig({ plugins: [excaledge()] });
 */
export default function excaledge(options?: PluginOptions | null): Plugin {
  const { cacheDir, ...siteOptions } = options ?? {};
  const imported = new Map<string, ImportedDrawing>();
  const sourcesById = new Map<string, string[]>();
  let config: ResolvedConfig;
  let server: ViteDevServer | undefined;

  return {
    name: "excaledge",
    enforce: "pre",

    configResolved(resolved) {
      config = resolved;
    },

    configureServer(started) {
      server = started;
      started.watcher.on("all", (_event, file) => {
        for (const [id, sources] of sourcesById) {
          const module = sources.includes(resolve(file)) && started.moduleGraph.getModuleById(id);
          if (module) started.reloadModule(module);
        }
      });
    },

    async resolveId(source, importer, { custom }) {
      const link = custom?.excaledge ? undefined : parseLink(source);
      if (!link || link.isRemote || VITE_QUERIES.some((name) => name in link.options)) return undefined;
      // Vite knows the aliases and the packages. A missing file is reported on loading, with the importer's line.
      const found = await this.resolve(link.path, importer, { custom: { excaledge: true } });
      const drawing = found ? resolve(found.id) : findDrawing([resolve(importer ?? config.root, "..", link.path)]);
      const isImported = !server || isImportedByModule(server, importer);
      const id =
        ID_PREFIX +
        createHash("sha256")
          .update(JSON.stringify([drawing, link, isImported]))
          .digest("hex");
      const mention = { page: importer?.split("?")[0], line: undefined, source, url: source };
      imported.set(id, { drawing, link, mention, isImported });
      return id;
    },

    async load(id, request) {
      const found = imported.get(id);
      if (!found) return undefined;
      const { drawing, link, mention, isImported } = found;
      const expectServable = async (file: string): Promise<void> => {
        if (server && !request?.ssr && !(await mayServe(server, file, isImported)))
          this.error(describeProblem(mention, DENIED));
      };
      await expectServable(drawing);
      const variants = [mergeOptions(siteOptions, link.options)];
      const reply = renderDrawing({
        drawing,
        section: link.section,
        variants,
        cacheDir: cacheFolder(cacheDir, config.root),
      });
      for (const source of reply.sources) await expectServable(source);
      sourcesById.set(id, reply.sources);
      // A dev server would take a watched file for an import, and so for this module again.
      if (server) server.watcher.add(reply.sources);
      else for (const source of reply.sources) this.addWatchFile(source);
      if (reply.failure !== undefined) this.error(describeProblem(mention, reply.failure));

      const [{ file, width, height, description, warnings }] = reply.pictures;
      for (const warning of [...link.warnings, ...warnings]) this.warn(describeProblem(mention, warning));
      return `export { default } from ${JSON.stringify(`${file.replaceAll(sep, "/")}?url`)};
export const { width, height, description } = ${JSON.stringify({ width, height, description })};`;
    },
  };
}
