import { crc32 } from "node:zlib";
import type { Color } from "../color.ts";

export type JsonObject = Record<string, unknown>;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Whether this is the record of an element that has not been deleted. Some programs write the flag as text. */
export function isLive(record: unknown): record is JsonObject {
  return isObject(record) && record.isDeleted !== true && record.isDeleted !== "true";
}

export const SCENE_CONTENT_TYPE = "application/vnd.excalidraw+json";

/** File bytes, file text, or parsed JSON. */
export type SceneInput = Uint8Array | ArrayBuffer | string | object;

export type ContainerKind = "json" | "clipboard" | "library" | "png" | "svg" | "obsidian" | "markdown";

/** How a note is to look. The font and the colours are named as the file names them. */
export interface NoteStyle {
  width: number;
  minHeight?: number;
  font?: string;
  color?: string;
  borderColor?: string;
}

/** An image that the drawing names but does not hold. A host that can reach it adds it to `files`. */
export interface LinkedFile {
  fileId: string;
  /** A path or bare file name in the vault, or a URL. */
  target: string;
  /** What follows `#`: a heading, a block, or a part of a drawing. */
  section?: string;
  /** What follows `|`, such as a note's size. */
  alias?: string;
  /** Colours to replace in an SVG or a drawing, by the old one's name in lower case. */
  colors?: ReadonlyMap<string, Color>;
  /** A note that has one is shown to its end. */
  style?: NoteStyle;
  /** A text quotes it. No image shows it, so its `fileId` is empty. */
  isQuoted?: boolean;
  /** It was looked for in vain, and a warning says why. */
  isLeftOut?: boolean;
}

/** How the owner of an Obsidian drawing wants it exported. */
export interface ExportSettings {
  dark?: boolean;
  transparent?: boolean;
  padding?: number;
  pngScale?: number;
  /** Its shapes are not drawn: they cut out its images. */
  isMask?: boolean;
}

/** A drawing taken out of its container. Its elements are still as the file had them. */
export interface SceneDocument {
  container: ContainerKind;
  /** The `type` of the JSON object around the elements, or "" if it has none. Absent when there is no such object. */
  declaredType?: string;
  /** The one among `warnings` that says that the JSON had to be repaired. */
  syntaxWarning?: string;
  elements: unknown[];
  appState: JsonObject;
  /** By file id; each is `{ dataURL }` when sound, or holds an `Inset`. */
  files: JsonObject;
  linkedFiles: LinkedFile[];
  /** Font files that the caller or the vault supplied, by family id or name. */
  fonts?: Readonly<Record<string, Uint8Array>>;
  exportSettings?: ExportSettings;
  /** The only part to show, as an Obsidian link names it after `#`, such as `^group=ID`. */
  section?: string;
  /** Whoever is shown one frame of it may learn nothing of the rest, not even from a warning. */
  isPrivate?: boolean;
  /** The length of the JSON, if the file held it compressed. */
  unpackedLength?: number;
  warnings: string[];
}

/** A document for elements that a program made, such as a badge or a diff. */
export function createDocument(elements: unknown[], appState: JsonObject = {}, files: JsonObject = {}): SceneDocument {
  return { container: "json", elements, appState, files, linkedFiles: [], warnings: [] };
}

/** How every release starts a scene. An editor puts its own name there when it saves. */
const OUR_START = '{"type":"excalidraw","version":2,"source":"excaledge",';

/** The document as JSON. */
export function serializeDocument({ elements, appState, files }: SceneDocument): string {
  return OUR_START + JSON.stringify({ elements, appState, files }).slice(1);
}

/** The order of keys makes no difference. */
function checksumOf({ elements, appState, files }: Partial<SceneDocument>): number {
  const sorted = (_: string, value: unknown): unknown =>
    isObject(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value;
  return crc32(JSON.stringify([elements, appState, files], sorted));
}

/** The document as an `.excalidraw` file. A text editor can change that, so it ends in a checksum. */
export function serializeFile(document: SceneDocument): string {
  return `${serializeDocument(document).slice(0, -1)},"checksum":${checksumOf(document)}}`;
}

/** A scene in a picture, or from release 0.2, has no checksum. It counts as unedited while it has our layout. */
export function isUnedited(json: string): boolean {
  const scene = JSON.parse(json);
  if ("checksum" in scene) return scene.checksum === checksumOf(scene);
  return json.startsWith(OUR_START) && JSON.stringify(scene) === json;
}
