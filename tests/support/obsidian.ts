// Writes drawings in the Obsidian plugin's format.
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
    `%%\n## Drawing\n${FENCE}json\n${JSON.stringify({ type: "excalidraw", elements: records, appState })}\n${FENCE}\n%%`,
  ].join("\n");
}
