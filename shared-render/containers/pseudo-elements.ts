/** Excalidraw's MCP server has models write instructions among the elements, and they write the same for us. */
import { isObject, type JsonObject, type SceneDocument } from "./document.ts";

const PSEUDO_TYPES: unknown[] = ["cameraUpdate", "viewportUpdate", "delete", "restoreCheckpoint"];

function isPseudo(element: unknown): element is JsonObject {
  return isObject(element) && PSEUDO_TYPES.includes(element.type);
}

function idsToDelete({ ids, id }: JsonObject): string[] {
  const listed = [ids ?? id ?? []].flat().filter((each) => typeof each !== "object");
  return listed.flatMap((each) => String(each).split(",")).map((each) => each.trim());
}

/** `delete` removes the elements before it that have one of its ids, with their labels. The camera does not show. */
export function applyPseudoElements(document: SceneDocument): SceneDocument {
  if (!document.elements.some(isPseudo)) return document;
  const deleted = new Set<string>();
  const isDeleted = (id: unknown): boolean =>
    (typeof id === "string" || typeof id === "number") && deleted.has(String(id));
  const kept: unknown[] = [];
  const warnings = [...document.warnings];
  for (const element of document.elements.toReversed()) {
    if (!isPseudo(element)) {
      if (!isObject(element) || !(isDeleted(element.id) || isDeleted(element.containerId))) kept.push(element);
    } else if (element.type === "delete") {
      for (const id of idsToDelete(element)) deleted.add(id);
    } else if (element.type === "restoreCheckpoint") {
      warnings.push(
        "The checkpoint that the drawing builds on is not in the file, so only its own elements are shown.",
      );
    }
  }
  return { ...document, elements: kept.reverse(), warnings };
}
