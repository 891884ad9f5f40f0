/** Recognises the JSON forms of a drawing. */
import { quote, RenderError } from "../errors.ts";
import type { Limits } from "../limits.ts";
import { createDocument, isObject, type JsonObject, type SceneDocument } from "./document.ts";
import { type ParsedJson, parseJson } from "./json.ts";
import { readLibrary } from "./library.ts";
import { applyPseudoElements } from "./pseudo-elements.ts";

const CLIPBOARD_TYPES: unknown[] = ["excalidraw/clipboard", "excalidraw-api/clipboard"];
const PLACING_FIELDS = ["x", "y", "width", "points", "text", "label", "start"];

function isElement(value: unknown): boolean {
  return isObject(value) && typeof value.type === "string" && PLACING_FIELDS.some((field) => field in value);
}

function holdsElements(value: unknown): value is unknown[] {
  return Array.isArray(value) && (value.length === 0 || value.some(isElement));
}

function isLibraryItem(value: unknown): boolean {
  const elements = isObject(value) ? value.elements : value;
  return Array.isArray(elements) && elements.some(isElement);
}

function describe(value: unknown): string {
  if (Array.isArray(value)) return "a list without elements in it";
  if (!isObject(value)) return value === null ? "null" : `a ${typeof value}`;
  const keys = Object.keys(value);
  if (keys.length === 0) return "an empty object";
  return `an object with ${keys.slice(0, 4).map(quote).join(", ")}${keys.length > 4 ? " and more" : ""}`;
}

function readScene(scene: JsonObject): SceneDocument {
  const elements = scene.elements ?? [];
  if (!Array.isArray(elements)) {
    throw new RenderError("bad-input", `The drawing's "elements" must be a list, but is ${describe(elements)}.`);
  }
  const document = createDocument(elements);
  document.declaredType = typeof scene.type === "string" ? scene.type : "";
  if (CLIPBOARD_TYPES.includes(scene.type)) document.container = "clipboard";
  if (isObject(scene.appState)) document.appState = scene.appState;
  if (isObject(scene.files)) document.files = scene.files;
  // Excalidraw's API takes files as a list, and programs save them that way.
  else if (Array.isArray(scene.files)) {
    document.files = Object.fromEntries(
      scene.files.filter(isObject).flatMap((file) => (typeof file.id === "string" ? [[file.id, file]] : [])),
    );
  }
  return document;
}

export function documentFromJson({ value, warning }: ParsedJson, limits: Limits): SceneDocument {
  // A scene that went through `JSON.stringify` twice.
  const isQuoted = typeof value === "string" && /^\s*[{[]/.test(value);
  const document = isQuoted
    ? documentFromJson(parseJson(value, limits), limits)
    : applyPseudoElements(recognise(value, limits));
  if (warning) {
    document.warnings.push(warning);
    document.syntaxWarning = warning;
  }
  return document;
}

function recognise(value: unknown, limits: Limits): SceneDocument {
  if (holdsElements(value)) return createDocument(value);
  if (Array.isArray(value) && value.some(isLibraryItem)) return readLibrary(value, limits);
  if (isObject(value)) {
    const items = value.libraryItems ?? value.library;
    if (value.type === "excalidrawlib") return readLibrary(items ?? [], limits);
    if (holdsElements(value.elements) || CLIPBOARD_TYPES.includes(value.type)) return readScene(value);
    if (value.type === "excalidraw") return readScene(withElementsKey(value));
    if (Array.isArray(items) && items.some(isLibraryItem)) return readLibrary(items, limits);
    if (isElement(value)) return createDocument([value]);
  }
  const message = `The JSON is not an Excalidraw drawing: it is ${describe(value)}, and a drawing has an "elements" list.`;
  throw new RenderError("not-a-scene", message);
}

/** A scene may have no elements, but a misspelt key must not pass for an empty drawing. */
function withElementsKey(scene: JsonObject): JsonObject {
  const stray = scene.elements == null && Object.keys(scene).find((key) => isLibraryItem(scene[key]));
  if (stray) throw new RenderError("bad-input", `The drawing has its elements under ${quote(stray)}, not "elements".`);
  return scene;
}
