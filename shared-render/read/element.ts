import type { Color } from "../color.ts";
import { quote } from "../errors.ts";
import { DEFAULT_INK, readBase } from "./base-element.ts";
import { BrokenElement, type Fields, toNumber } from "./fields.ts";
import { type ImageFiles, readImageElement } from "./image-element.ts";
import { readLinear } from "./linear-element.ts";
import { readPenStroke } from "./pen-element.ts";
import {
  ELEMENT_TYPES,
  type EmbedElement,
  type FrameElement,
  type SceneElement,
  type StickyNoteElement,
} from "./scene.ts";
import { readText } from "./text-element.ts";

const STICKY_PAPER: Color = { r: 0xff, g: 0xdf, b: 0x6b, a: 1 };
const MIN_STICKY_SIZE = 75;
const DEFAULT_STICKY = 250;
const UNNAMED_FRAMES = { frame: "Frame", magicframe: "AI Frame" };

export function toDate(value: unknown): Date | undefined {
  const date = new Date(toNumber(value) ?? Number.NaN);
  return Number.isNaN(date.getTime()) ? undefined : date;
}

function readStickyNote(fields: Fields): StickyNoteElement {
  const base = readBase(fields, "stickynote");
  const leastHeight = fields.positive("baseHeight") ?? fields.positive("maxHeight") ?? (base.height || DEFAULT_STICKY);
  return Object.assign(base, {
    width: Math.max(base.width || DEFAULT_STICKY, MIN_STICKY_SIZE),
    height: Math.max(base.height, leastHeight, MIN_STICKY_SIZE),
    backgroundColor: base.backgroundColor?.a ? base.backgroundColor : STICKY_PAPER,
    strokeColor: base.strokeColor.a ? base.strokeColor : DEFAULT_INK,
    created: toDate(fields.raw.created),
  });
}

function oneLine(text: string | undefined): string | undefined {
  return text?.replaceAll("\n", " ");
}

function readEmbed(fields: Fields, type: EmbedElement["type"]): EmbedElement {
  const caption = type === "iframe" ? "IFrame element" : oneLine(fields.text("link"))?.trim() || "Empty Web-Embed";
  return Object.assign(readBase(fields, type), { caption });
}

function readFrame(fields: Fields, type: FrameElement["type"]): FrameElement {
  const isMarker = fields.raw.frameRole === "marker";
  const colors = fields.within("customData").within("frameColor");
  return Object.assign(readBase(fields, type), {
    name: oneLine(fields.text("name")) ?? UNNAMED_FRAMES[type],
    isMarker,
    shows: { border: !isMarker, name: !isMarker, clip: !isMarker },
    borderColor: colors.color("stroke"),
    nameColor: colors.color("nameColor"),
  });
}

/** Reads one element by itself. Gives nothing for one that has nothing to show, such as an empty text. */
export function readElement(fields: Fields, files: ImageFiles): SceneElement | undefined {
  // Old files have "draw" for a line, and may have the box of a selection.
  if (fields.raw.type === "selection") return undefined;
  const given = fields.raw.type === "draw" ? "line" : fields.raw.type;
  const type = ELEMENT_TYPES.find((known) => known === given);
  if (!type) throw new BrokenElement(given === undefined ? "it has no type" : `its type ${quote(given)} is unknown`);
  switch (type) {
    case "rectangle":
    case "diamond":
    case "ellipse":
      return readBase(fields, type);
    case "text":
      return readText(fields);
    case "arrow":
    case "line":
      return readLinear(fields, type);
    case "freedraw":
      return readPenStroke(fields);
    case "image":
      return readImageElement(fields, files);
    case "stickynote":
      return readStickyNote(fields);
    case "embeddable":
    case "iframe":
      return readEmbed(fields, type);
    case "frame":
    case "magicframe":
      return readFrame(fields, type);
  }
}
