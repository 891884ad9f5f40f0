import { type Box, grow, heightOf, intersection, widthOf } from "../../geometry/box.ts";
import { type Matrix, stretchOf } from "../../geometry/matrix.ts";
import { areaOrZero, outlineOf, transformedBox } from "./outlines.ts";
import { numbersIn, type XmlElement } from "./tree.ts";

/** In the units of `paint-cost.ts`. */
const OPAQUE_PIXEL = 0.2;
const TRANSLUCENT_PIXEL = 2;
const SHADED_PIXEL = 5;
const STOP_PIXEL = 1 / 8;
const EDGE_PIXEL = 4;
const POINT = 100;
const DASH = 600;
const DASH_MEMORY = 50;
/** Edges slow each other down once a row of pixels is crossed by about this many. */
const CROWDED_ROW = 100;

export interface PathCost {
  /** Without and with the stroke, in the path's units. */
  filled: Box;
  box: Box;
  work: number;
  memory: number;
}

/** `serverOf` gives the gradient or pattern of "fill" or "stroke". A pattern's tile is not counted here. */
export function pathCost(
  path: XmlElement,
  toPixels: Matrix,
  pixels: Box,
  serverOf: (paint: string) => XmlElement | undefined,
): PathCost {
  const { attributes } = path;
  const { box: filled, length, points } = outlineOf(path);
  const scale = Math.max(...stretchOf(toPixels));
  const strokeWidth = attributes.get("stroke") === "none" ? 0 : (numbersIn(path, "stroke-width")[0] ?? 1);
  const box = grow(filled, strokeWidth / 2);
  const shown = intersection(transformedBox(toPixels, box), pixels);
  const pattern = numbersIn(path, "stroke-dasharray");
  const dashes = pattern.length > 0 ? (length * pattern.length) / pattern.reduce((sum, each) => sum + each) / 4 : 0;
  const longestEdge = areaOrZero(shown) > 0 ? widthOf(shown) + heightOf(shown) : 0;
  const edges =
    Math.min(length * scale, points * longestEdge) + 4 * dashes * Math.min(strokeWidth * scale, longestEdge);
  const crowding = 1 + Math.min(edges / (longestEdge || 1), longestEdge) / CROWDED_ROW;
  let work = POINT * points + DASH * dashes + EDGE_PIXEL * edges * crowding;
  for (const paint of ["fill", "stroke"].filter((each) => attributes.get(each) !== "none")) {
    const server = serverOf(paint);
    const area = paint === "fill" ? areaOrZero(shown) : Math.min(areaOrZero(shown), length * strokeWidth * scale ** 2);
    const stops = server?.name.endsWith("Gradient") ? server.children.length : 0;
    const plainPixel = attributes.has(`${paint}-opacity`) ? TRANSLUCENT_PIXEL : OPAQUE_PIXEL;
    work += area * (server ? SHADED_PIXEL + STOP_PIXEL * stops : plainPixel);
  }
  return { filled, box, work, memory: DASH_MEMORY * dashes };
}
