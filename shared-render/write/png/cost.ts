/** Estimates the work of rasterising, so that too much is refused before any is done. The unit is one blended pixel. */

import { type Box, boxAt, heightOf, intersection, transformBox, widthOf } from "../../geometry/box.ts";
import { compose, scaling } from "../../geometry/matrix.ts";
import type { Path } from "../../geometry/path.ts";
import type { Figure, Mark, Page } from "../../picture.ts";
import { isHairline } from "./hairlines.ts";
import { toLayers } from "./layers.ts";

/** These weights are rough ratios of measured times. */
const BLANK_PIXEL = 0.6;
const OPAQUE_PIXEL = 0.15;
const IMAGE_PIXEL = 5;
const CLIPPED_PIXEL = 1;
const CLIP = 15_000;
const EDGE_PIXEL = 18;
const SEGMENT = 150;
const CAP_ROWS_PER_BAND = 500;
const HAIRLINE_PIXEL = 4;
const HAIRLINE_SEGMENT = 60;
const GLYPH = 600;
const GLYPH_EDGE_PER_SIZE = 2;

interface Extent {
  /** The pixels of the figure's box that are on the page. */
  area: number;
  /** How many bands hold it. */
  bands: number;
  opacity: number;
  scale: number;
  /** Whether we blend a stroke ourselves. */
  isBlended(mark: Mark): boolean;
}

/** About the most that a path can fill: the triangles from its first point to each step of its control polygon. */
function areaBound({ coords }: Path): number {
  const [x, y] = coords;
  let doubled = 0;
  for (let at = 4; at < coords.length; at += 2) {
    doubled += Math.abs((coords[at - 2] - x) * (coords[at + 1] - y) - (coords[at] - x) * (coords[at - 1] - y));
  }
  return doubled / 2;
}

function markCost(mark: Mark, { area, bands, opacity, scale, isBlended }: Extent): number {
  if (mark.kind === "image") return area * IMAGE_PIXEL;
  const pixel = mark.paint.light.a * opacity < 1 ? 1 : OPAQUE_PIXEL;
  if (mark.kind === "text") {
    const size = mark.fontSize * scale;
    let glyphs = 0;
    for (const { clusters } of mark.line.runs)
      for (const cluster of clusters) for (const { glyph } of cluster.glyphs) glyphs += glyph.weight;
    return (
      glyphs * (GLYPH + Math.min(size * GLYPH_EDGE_PER_SIZE, area) * EDGE_PIXEL + Math.min(size * size, area) * pixel)
    );
  }
  const length = mark.path.lengthBound();
  const segments = mark.path.verbs.length;
  const edgePixels = Math.min(length * scale, segments * area);
  if (isBlended(mark)) return edgePixels * HAIRLINE_PIXEL + segments * (HAIRLINE_SEGMENT + 4 * bands);
  const edges = edgePixels * EDGE_PIXEL;
  if (mark.kind === "fill") {
    // A highlighter's stroke covers little of its box.
    const covered = pixel === 1 ? Math.min(area, areaBound(mark.path) * scale ** 2) : area;
    return covered * pixel + edges + segments * (SEGMENT + bands);
  }
  const dashes = mark.dash ? (length / (mark.dash[0] + mark.dash[1])) * bands : 0;
  const width = mark.width * scale;
  // Every end gets a round cap, whose outline is as long as the stroke is wide, in every band that it reaches.
  const caps = (segments + dashes) * width * Math.min(bands, 1 + width / CAP_ROWS_PER_BAND);
  return Math.min(length * scale * width, area) * pixel + edges + caps + (segments + dashes) * SEGMENT;
}

function totalCost({ picture, width, height, scale }: Page, bandRows: number, isBlended: Extent["isBlended"]): number {
  const figureCost = ({ marks, opacity, clips, mask }: Figure, shown: Box): number => {
    const area = Math.max(widthOf(shown), 1) * Math.max(heightOf(shown), 1);
    const extent = { area, bands: Math.max(Math.ceil(heightOf(shown) / bandRows), 1), opacity, scale, isBlended };
    const stencils = (clips.length + (mask ? 1 : 0)) * (CLIP + area * CLIPPED_PIXEL);
    const masking = (mask ?? []).reduce((cost, each) => cost + figureCost(each, shown), 0);
    return marks.reduce((cost, mark) => cost + markCost(mark, extent), stencils + masking);
  };
  const toDevice = compose(scaling(scale), picture.view);
  const page = boxAt(0, 0, width, height);
  return picture.figures.reduce(
    (cost, figure) => cost + figureCost(figure, intersection(transformBox(toDevice, figure.box), page)),
    width * height * BLANK_PIXEL,
  );
}

/** Telling which hairlines we blend takes work too, so that is done only where it decides whether `allowed` is passed. */
export function paintingCost(page: Page, bandRows: number, allowed: number): number {
  const atMost = totalCost(page, bandRows, () => false);
  if (atMost <= allowed) return atMost;
  const atLeast = totalCost(page, bandRows, (mark) => isHairline(mark, page.scale));
  if (atLeast > allowed) return atLeast;
  const ours = toLayers(page).flatMap((items, layer) => (layer % 2 === 0 ? items : []));
  const blended = new Set(ours.map(({ mark }) => mark));
  return totalCost(page, bandRows, (mark) => mark.kind === "stroke" && blended.has(mark));
}
