import { readDocument } from "../../../shared-render/containers/index.ts";
import { WORKER_LIMITS } from "../../../shared-render/limits.ts";
import { png } from "../codecs/support.ts";

export const ELEMENTS = [
  { id: "boxAAAAA", type: "rectangle", x: 0, y: 0, width: 100, height: 50 },
  {
    id: "textAAAA",
    type: "text",
    x: 10,
    y: 10,
    width: 80,
    height: 25,
    text: "Grüße 你好 😀",
    rawText: "Grüße 你好 😀",
  },
];
export const SCENE = { type: "excalidraw", version: 2, elements: ELEMENTS, appState: { viewBackgroundColor: "#fee" } };
export const SCENE_JSON = JSON.stringify(SCENE, null, 2);

export const read = (input, limits = {}) => readDocument(input, { ...WORKER_LIMITS, ...limits });

/** The error's code and message. */
export function refusal(input, limits = {}) {
  try {
    return `read as ${read(input, limits).container}`;
  } catch (error) {
    return `${error.code}: ${error.message}`;
  }
}

export const pngWith = (...chunks) => png({ width: 1, height: 1, chunks }, [0, 0, 0, 0, 0]);

export function obsidianNote(sections, language, drawing) {
  return `---\nexcalidraw-plugin: parsed\n---\n# Excalidraw Data\n\n${sections}%%\n## Drawing\n\`\`\`${language}\n${drawing}\n\`\`\`\n%%`;
}
