/** The short forms that programs and language models write, after Excalidraw's "skeleton" format. */
import { isObject, type JsonObject } from "../containers/document.ts";
import { toId } from "./fields.ts";

const LABELLED_TYPES: unknown[] = ["rectangle", "diamond", "ellipse", "stickynote", "arrow", "line", "image"];
const INHERITED_FIELDS = ["id", "fontSize", "fontFamily", "lineHeight", "textAlign", "verticalAlign", "opacity"];

/** The text element implied by a `label` or `text` field on a shape or arrow. */
export function impliedLabel(raw: JsonObject): JsonObject | undefined {
  const given = raw.label ?? raw.text;
  if (given === undefined || given === null || !LABELLED_TYPES.includes(raw.type)) return undefined;
  const inherited = Object.fromEntries(INHERITED_FIELDS.filter((name) => name in raw).map((name) => [name, raw[name]]));
  return {
    textAlign: "center",
    verticalAlign: "middle",
    strokeColor: raw.strokeColor === "transparent" ? undefined : raw.strokeColor,
    ...inherited,
    ...(isObject(given) ? given : { text: given }),
    width: 0,
    height: 0,
  };
}

/** The id of the element at one end of an arrow, in any of its spellings. */
export function endId(raw: JsonObject, end: "start" | "end"): string | undefined {
  const given = raw[end] ?? raw[`${end}Binding`];
  return toId(isObject(given) ? (given.id ?? given.elementId) : given);
}

/** A shape or text that an arrow's `start` or `end` describes in place, rather than refers to. */
export function inlineEnd(raw: JsonObject, end: "start" | "end"): JsonObject | undefined {
  const given = raw[end];
  return isObject(given) && typeof given.type === "string" ? given : undefined;
}
