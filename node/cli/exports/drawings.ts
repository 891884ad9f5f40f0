/** Which files under a folder are drawings. */
import { readFileSync } from "node:fs";
import {
  drawingKindOf,
  hasPluginFrontMatter,
  type Limits,
  RenderError,
  readDocument,
} from "../../../shared-render/index.ts";
import { isFile } from "../../files/read.ts";

/** Editors export these beside their source, with or without the scene in them. */
export function isPicture(path: string): boolean {
  return /\.(?:png|svg)$/i.test(path);
}

export function isMarkdown(path: string): boolean {
  return /\.md$/i.test(path);
}

/** A page that only quotes some JSON is no drawing. A damaged drawing is one, so that its fault is reported. */
function isObsidianDrawing(path: string, limits: Limits): boolean {
  let text = "";
  try {
    if (!isFile(path)) return false;
    text = readFileSync(path, "utf8");
    return readDocument(text, limits).container === "obsidian";
  } catch (error) {
    return error instanceof RenderError && error.code !== "not-a-scene" && hasPluginFrontMatter(text);
  }
}

export function isDrawing(path: string, limits: Limits): boolean {
  const kind = drawingKindOf(path);
  return kind === "scene" || kind === "picture" || (isMarkdown(path) && isObsidianDrawing(path, limits));
}
