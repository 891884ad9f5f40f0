export type JsonObject = Record<string, unknown>;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export const SCENE_CONTENT_TYPE = "application/vnd.excalidraw+json";

/** File bytes, file text, or parsed JSON. */
export type SceneInput = Uint8Array | ArrayBuffer | string | object;

export type ContainerKind = "json" | "clipboard" | "library" | "png" | "svg" | "obsidian" | "markdown";

/** An image that the drawing names but does not hold. A host that can reach it adds it to `files`. */
export interface LinkedFile {
  fileId: string;
  /** A path or bare file name in the vault, or a URL. */
  target: string;
}

/** A drawing taken out of its container. Its elements are still as the file had them. */
export interface SceneDocument {
  container: ContainerKind;
  elements: unknown[];
  appState: JsonObject;
  /** By file id; each is `{ dataURL }` when sound. */
  files: JsonObject;
  linkedFiles: LinkedFile[];
  /** Font files that the caller or the vault supplied, by family id or name. */
  fonts?: Readonly<Record<string, Uint8Array>>;
  warnings: string[];
}

/** A document for elements that a program made, such as a badge or a diff. */
export function createDocument(elements: unknown[], appState: JsonObject = {}, files: JsonObject = {}): SceneDocument {
  return { container: "json", elements, appState, files, linkedFiles: [], warnings: [] };
}

/** The document as the text of an `.excalidraw` file. */
export function serializeDocument({ elements, appState, files }: SceneDocument): string {
  return JSON.stringify({ type: "excalidraw", version: 2, source: "excaledge", elements, appState, files });
}
