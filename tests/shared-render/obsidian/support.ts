import { nodeHost } from "../../../node/host.ts";
import { createRenderer, LOCAL_LIMITS, openDocument } from "../../../shared-render/index.ts";
import { decodePng } from "../../reference/mismatch.ts";
import { text } from "../../support/elements.ts";
import { obsidian, placeIn, renderInVault } from "../../support/vault.ts";
import { wordsIn } from "../../worker/support/scenes.ts";

export const renderer = createRenderer(nodeHost, LOCAL_LIMITS);

export const saying = (word, others = []) => obsidian([text(word), ...others]);
export const open = (input, files = {}) => openDocument(input, LOCAL_LIMITS, placeIn(files));

/** The words that a drawing shows, and its warnings. */
export async function look(input, files = {}, { options = {}, ...setting } = {}) {
  const { body, warnings } = await renderInVault(input, { format: "svg", ...options }, { files, ...setting });
  const svg = Buffer.from(body).toString();
  return { words: wordsIn(svg), warnings, svg };
}

export async function pixelsOf(input, options = {}, files = {}) {
  const result = await renderInVault(input, options, { files });
  const { data, width } = decodePng(result.body);
  return { ...result, at: (x, y) => [...data.subarray(4 * (y * width + x), 4 * (y * width + x + 1))] };
}
