// Vaults that exist only in memory.
import { nodeHost } from "../../node/host.ts";
import { createRenderer, LOCAL_LIMITS, openDocument, resolveOptions } from "../../shared-render/index.ts";

export { obsidian, SETTINGS, showing } from "./obsidian.ts";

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
