import { type Color, TRANSPARENT } from "../color.ts";
import { isObject } from "../containers/document.ts";
import { quote } from "../errors.ts";
import { type Fields, MAX_COORDINATE, toId, toNumber } from "./fields.ts";
import { type ElementBase, FILL_STYLES, STROKE_STYLES } from "./scene.ts";

export const DEFAULT_INK: Color = { r: 0x1e, g: 0x1e, b: 0x1e, a: 1 };
const DEFAULT_STROKE_WIDTH = 2;
const LEGACY_RADIUS = 1;
const PROPORTIONAL_RADIUS = 2;
const ADAPTIVE_RADIUS = 3;
const DEFAULT_ADAPTIVE_RADIUS = 32;
/** The editor offers 0 to 2. Far beyond that, a shape is no longer recognisable and only costs work. */
const MAX_ROUGHNESS = 100;
const PLUGIN_FILL_STYLES: unknown[] = ["dots", "dashed", "zigzag-line"];
/** Ends this close make a line or a stroke a loop, which can be filled. */
export const LOOP_GAP = 8;
const LINK_SCHEMES = ["https:", "http:", "mailto:"];
const BARE_HOST = /^www\.[\w-]+\./i;

function readMaxRadius({ raw }: Fields): number | undefined {
  const { roundness } = raw;
  if (!roundness) return raw.strokeSharpness === "round" ? Infinity : undefined;
  const type = toNumber(isObject(roundness) ? roundness.type : roundness);
  if (type === LEGACY_RADIUS || type === PROPORTIONAL_RADIUS) return Infinity;
  if (type !== ADAPTIVE_RADIUS) return 0;
  return Math.max(0, toNumber(isObject(roundness) ? roundness.value : undefined) ?? DEFAULT_ADAPTIVE_RADIUS);
}

function readLink(fields: Fields): string | undefined {
  const { link } = fields.raw;
  if (typeof link !== "string" || link.trim() === "") return undefined;
  const address = BARE_HOST.test(link) ? `https://${link}` : link;
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (url && LINK_SCHEMES.includes(url.protocol)) return url.href;
  if (link.startsWith("[[")) fields.context.warnings.add("Links to notes in a vault are left out.");
  else fields.warn(`links to ${quote(link)}, which is no web or mail address; the link is left out`);
  return undefined;
}

/** The plugin's marker pen always has one of its own fills, but few of its strokes enclose anything. */
function readFillStyle(fields: Fields, type: string): ElementBase["fillStyle"] {
  const { fillStyle, points } = fields.raw;
  if (!PLUGIN_FILL_STYLES.includes(fillStyle)) return fields.choice("fillStyle", FILL_STYLES) ?? "solid";
  const end = Array.isArray(points) ? points.at(-1) : undefined;
  const isOpen = type === "freedraw" && Array.isArray(end) && Math.hypot(end[0], end[1]) > LOOP_GAP;
  if (!isOpen)
    fields.context.warnings.add(`The fill ${quote(fillStyle)} is drawn only inside Obsidian; hachure is used.`);
  return "hachure";
}

export function clamp(value: number, least: number, most: number): number {
  return Math.min(Math.max(value, least), most);
}

/** The fields that all elements have, with the editor's defaults. A negative size becomes a move. */
export function readBase<Type extends string>(fields: Fields, type: Type): ElementBase & { type: Type } {
  const { raw } = fields;
  const width = fields.number("width") ?? 0;
  const height = fields.number("height") ?? 0;
  const background = fields.color("backgroundColor");
  return {
    type,
    record: raw,
    id: toId(raw.id) ?? "",
    x: (fields.number("x", MAX_COORDINATE) ?? 0) + Math.min(width, 0),
    y: (fields.number("y", MAX_COORDINATE) ?? 0) + Math.min(height, 0),
    width: Math.abs(width),
    height: Math.abs(height),
    angle: fields.number("angle", Infinity) ?? 0,
    strokeColor: fields.color("strokeColor") ?? DEFAULT_INK,
    backgroundColor: background === TRANSPARENT ? undefined : background,
    fillStyle: readFillStyle(fields, type),
    strokeWidth: fields.positive("strokeWidth") ?? DEFAULT_STROKE_WIDTH,
    strokeStyle: fields.choice("strokeStyle", STROKE_STYLES) ?? "solid",
    roughness: clamp(fields.number("roughness", Infinity) ?? 1, 0, MAX_ROUGHNESS),
    opacity: clamp(fields.number("opacity", Infinity) ?? 100, 0, 100) / 100,
    seed: (fields.number("seed", Infinity) ?? 1) | 0,
    maxRadius: readMaxRadius(fields),
    link: readLink(fields),
    isGrouped: Array.isArray(raw.groupIds) && raw.groupIds.length > 0,
    groupId: Array.isArray(raw.groupIds) ? toId(raw.groupIds.at(-1)) : undefined,
    frame: undefined,
    label: undefined,
  };
}
