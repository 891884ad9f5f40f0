/** Draws a badge as Excalidraw elements. */
import {
  type Color,
  createDocument,
  type JsonObject,
  type Renderer,
  type SceneDocument,
  toHex,
} from "../../shared-render/index.ts";
import { type Badge, titleOf } from "./badge.ts";
import { BUBBLE_TAIL, FONT_FAMILY, type Half, layOutBadge } from "./layout.ts";
import type { Theme } from "./palette.ts";
import { STYLES, type Style } from "./styles.ts";

const NO_INK = { strokeColor: "transparent" };
const LINE_HEIGHT = 1.25;
/** Excalifont has one weight, too thin at this size, so each text is written twice, this far to either side. */
const EMBOLDENING = 0.17;

interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** Each text wobbles in its own way, and in the same way every time. */
function seedOf(text: string): number {
  let hash = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  return hash >>> 2;
}

function shrunk({ x, y, width, height }: Box, by: number): Box {
  return { x: x + by, y: y + by, width: width - 2 * by, height: height - 2 * by };
}

function rectangle(box: Box, radius: number): JsonObject {
  return { type: "rectangle", ...box, roundness: radius > 0 ? { type: 3, value: radius } : null };
}

function polyline(x: number, y: number, points: number[][]): JsonObject {
  const [[startX, startY]] = points;
  return {
    type: "line",
    x: x + startX,
    y: y + startY,
    points: points.map(([across, down]) => [across - startX, down - startY]),
  };
}

/** A long stroke bows more, and has no more room to do so. The editor halves the roughness of a small sharp box. */
function roughnessOf({ width }: Box, { radius }: Style): number {
  return (radius > 0 ? 1 : 2.2) / (1.1 + width / 200);
}

/** The tail is drawn over the outline: its fill opens the bubble's side. */
function tail({ x, y, height }: Box, fill: Color, pen: JsonObject): JsonObject[] {
  const corners = [
    [0, -3.5],
    [-BUBBLE_TAIL, 0.5],
    [0, 3],
  ];
  const opening = [...corners, [2, 3], [2, -3.5], corners[0]];
  return [
    { ...polyline(x, y + height / 2, opening), ...NO_INK, backgroundColor: toHex(fill), roughness: 0 },
    { ...polyline(x, y + height / 2, corners), ...pen, roughness: 0.3 },
  ];
}

function finish(box: Box, fill: Color, hatch: Color, style: Style): JsonObject[] {
  if (style.finish === "gloss") {
    // Light comes from above: a pale tone is the shine on the upper half, a deep one the shade on the lower.
    const isShine = hatch.r + hatch.g + hatch.b > fill.r + fill.g + fill.b;
    const band = { ...box, y: box.y + (isShine ? 0 : box.height / 2), height: box.height / 2 };
    const tone = { ...NO_INK, backgroundColor: toHex(hatch), opacity: 75, roughness: 0.7 };
    return [{ ...rectangle(shrunk(band, 0.7), style.radius), ...tone }];
  }
  // Rough.js hatches only at a whole number of pixels, and the gap is four stroke widths.
  const shading = { ...NO_INK, backgroundColor: toHex(hatch), fillStyle: style.finish, strokeWidth: 1 };
  return [{ ...rectangle(shrunk(box, 0.8), style.radius), ...shading, roughness: 0.6 }];
}

function lettering({ text, left, width, palette }: Half, { height, fontSize, letters }: Style): JsonObject[] {
  const lineHeight = fontSize * LINE_HEIGHT;
  // Capitals have no descenders to leave room for.
  const y = (height - lineHeight) / 2 + (letters === "capitals" ? 1.1 : 0);
  const font = { fontFamily: FONT_FAMILY, fontSize, lineHeight: LINE_HEIGHT, textAlign: "center" };
  const written = { type: "text", text, ...font, y, width, height: lineHeight, strokeColor: toHex(palette.ink) };
  return [-EMBOLDENING, EMBOLDENING].map((shift) => ({ ...written, x: left + shift }));
}

function drawHalf(half: Half, inset: number, style: Style): JsonObject[] {
  const { fill, hatch, outline } = half.palette;
  const box = { x: half.left, y: inset, width: half.width + half.tuck, height: style.height - 2 * inset };
  const pen = { strokeColor: toHex(outline), strokeWidth: style.strokeWidth };
  const elements = [
    // A rough fill strays further than its outline, and would leave gaps.
    { ...rectangle(box, style.radius), ...NO_INK, backgroundColor: toHex(fill), roughness: 0 },
    ...(hatch ? finish(box, fill, hatch, style) : []),
    { ...rectangle(box, style.radius), ...pen, roughness: roughnessOf(box, style) },
    ...(half.isBubble ? tail(box, fill, pen) : []),
    ...lettering(half, style),
  ];
  return elements.map((element, index) => ({ ...element, seed: seedOf(half.text) + index }));
}

/** The scene is exactly as high as its style says, and is meant for the renderer's light theme. */
export async function badgeScene(badge: Badge, theme: Theme, renderer: Renderer): Promise<SceneDocument> {
  const style = STYLES[badge.style];
  const { width, inset, halves } = await layOutBadge(badge, theme, renderer);
  const canvas = { ...rectangle({ x: 0, y: 0, width, height: style.height }, 0), ...NO_INK };
  const elements = [canvas, ...halves.flatMap((half) => drawHalf(half, inset, style))];
  return createDocument(
    elements.map((element, index) => ({ id: `badge-${index}`, groupIds: ["badge"], ...element })),
    { name: titleOf(badge) },
  );
}
