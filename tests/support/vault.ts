// Model-written Obsidian drawings, in vaults that exist only in memory.
import { nodeHost } from "../../node/host.ts";
import { createRenderer, LOCAL_LIMITS, openDocument, resolveOptions } from "../../shared-render/index.ts";
import { scene } from "./elements.ts";

const FENCE = "```";
export const SETTINGS = ".obsidian/plugins/obsidian-excalidraw-plugin/data.json";

/** An image element that shows `link`: what follows its id in the "Embedded Files" section. */
export const showing = (link, fields = {}) => ({
  type: "image",
  x: 0,
  y: 0,
  width: 120,
  height: 80,
  ...fields,
  shows: link,
});

/** The plugin's file for these elements. `settings` is front matter, without the `excalidraw-` of each key. */
export function obsidian(elements, { settings = {}, appState = {} } = {}) {
  const records = elements.map(({ shows, ...element }, index) =>
    shows ? { ...element, fileId: `file${index}` } : element,
  );
  return [
    "---\n\nexcalidraw-plugin: parsed",
    ...Object.entries(settings).map(([key, value]) => `excalidraw-${key}: ${value}`),
    "\n---\n# Excalidraw Data\n\n## Embedded Files",
    ...elements.flatMap(({ shows }, index) => (shows ? `file${index}: ${shows}\n` : [])),
    `%%\n## Drawing\n${FENCE}json\n${JSON.stringify(scene(records, { appState }))}\n${FENCE}\n%%`,
  ].join("\n");
}

/** `requests` lists the paths that were read, and `*` for each listing. */
export function placeIn(files, path = "main.excalidraw.md") {
  const requests = [];
  const read = async (name) => {
    requests.push(name);
    return Object.hasOwn(files, name) ? Buffer.from(files[name]) : undefined;
  };
  const list = async () => {
    requests.push("*");
    return Object.keys(files);
  };
  return { path, vault: { read, list }, readUrl: read, requests };
}

/** Like `renderScene`, for a drawing among `files`. */
export async function renderInVault(input, options = {}, { files = {}, path = undefined, limits = LOCAL_LIMITS } = {}) {
  const document = await openDocument(input, limits, placeIn(files, path));
  return createRenderer(nodeHost, limits).render(document, resolveOptions(options));
}
