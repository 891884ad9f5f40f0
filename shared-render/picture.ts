/**
 * The display list between drawing and writing.
 *
 * It guarantees that every number is finite, that text holds no control character, and that a link is a web or mail
 * address. Coordinates are the scene's; `Picture.view` maps them to the page. Strokes have round caps and joins.
 */

import type { EncodedImage } from "./codecs/image.ts";
import type { Color } from "./color.ts";
import {
  type Box,
  boxAt,
  encloses,
  grow,
  intersection,
  isFiniteBox,
  NOWHERE,
  overlaps,
  transformBox,
  union,
} from "./geometry/box.ts";
import { convexInterior } from "./geometry/convex.ts";
import { compose, invert, type Matrix, scaling } from "./geometry/matrix.ts";
import { MOVE, Path, VERB_SIZE } from "./geometry/path.ts";
import { regionOf } from "./geometry/region.ts";
import { EM } from "./text/glyph.ts";
import { type Cluster, clusterBox, clustersOf, type ShapedLine } from "./text/shaped-line.ts";

export type Theme = "light" | "dark";

/** A colour for each theme, with the same alpha. */
export type Paint = Readonly<Record<Theme, Color>>;

export type FillRule = "nonzero" | "evenodd";

export interface FillMark {
  kind: "fill";
  path: Path;
  rule: FillRule;
  paint: Paint;
}

export interface StrokeMark {
  kind: "stroke";
  path: Path;
  width: number;
  dash: readonly [on: number, off: number] | undefined;
  paint: Paint;
}

export interface TextMark {
  kind: "text";
  line: ShapedLine;
  fontSize: number;
  /** Places the start of the baseline. It may turn and narrow the line. */
  matrix: Matrix;
  /** The share of the line's width that lies left of the point it is aligned on. Default 0. */
  anchor?: number;
  paint: Paint;
}

export interface ImageMark {
  kind: "image";
  /** Names it in warnings. */
  id: string;
  image: EncodedImage;
  /** From the image's pixels. */
  matrix: Matrix;
  invertsInDark: boolean;
  /** Shown when the image turns out not to decode. */
  placeholder: VectorMark[];
}

export type VectorMark = FillMark | StrokeMark | TextMark;
export type Mark = VectorMark | ImageMark;

export interface Link {
  url: string;
  area: Box;
}

/** Marks that share their opacity, clips and link. */
export interface Figure {
  /** An image is always a figure's only mark. */
  marks: Mark[];
  /** Holds all its ink. */
  box: Box;
  /** Applies to each mark by itself, so overlapping marks show through each other. */
  opacity: number;
  /** Only what is inside all of these shows, by the even-odd rule. */
  clips: Path[];
  /** Vector figures on white, without clips. This one shows where they are light, and is hidden where they are dark. */
  mask?: readonly Figure[];
  link: Link | undefined;
}

export interface Picture {
  title: string;
  /** What it shows, in a few sentences. */
  description?: string;
  width: number;
  height: number;
  /** From the scene to the page. It may turn, but never stretches. */
  view: Matrix;
  background: Paint | undefined;
  figures: Figure[];
}

/** A picture at its output size. */
export interface Page {
  picture: Picture;
  /** In whole pixels. */
  width: number;
  height: number;
  scale: number;
}

/** How far ink may stray from a line's baseline and ends, in em. Stacked accents go far. */
const TEXT_REACH = 1.5;

/** A box that surely holds what a mark paints. */
export function inkBox(mark: Mark): Box {
  switch (mark.kind) {
    case "fill":
      return mark.path.hull();
    case "stroke":
      return grow(mark.path.hull(), mark.width / 2);
    case "text": {
      const baseline = boxAt(0, 0, (mark.line.width * mark.fontSize) / EM, 0);
      return transformBox(mark.matrix, grow(baseline, TEXT_REACH * mark.fontSize));
    }
    case "image":
      return transformBox(mark.matrix, boxAt(0, 0, mark.image.width, mark.image.height));
  }
}

/** From a line's thousandths of an em to the scene. */
export function glyphMatrix({ matrix, fontSize }: TextMark): Matrix {
  return compose(matrix, scaling(fontSize / EM));
}

/** The tight box around a line's letters, where `inkBox` is quick and generous. */
export function lineInkBox(mark: TextMark): Box {
  const box = clustersOf(mark.line).reduce((all, cluster) => union(all, clusterBox(cluster)), NOWHERE);
  return isFiniteBox(box) ? transformBox(glyphMatrix(mark), box) : NOWHERE;
}

type Viewport = Pick<Picture, "width" | "height" | "view">;

/** The part of the scene that a picture shows, with a margin in the picture's pixels. */
export function shownBox({ width, height, view }: Viewport, margin: number): Box {
  return transformBox(invert(view), grow(boxAt(0, 0, width, height), margin));
}

/** Whether a box of the scene reaches into the picture. */
export function touchesPage({ width, height, view }: Viewport, box: Box): boolean {
  if (box.left > box.right || box.top > box.bottom) return false;
  return overlaps(transformBox(view, box), grow(boxAt(0, 0, width, height), 1e-3));
}

function survivesClips(clips: readonly Path[], ink: Box): boolean {
  return isFiniteBox(ink) && clips.every((clip) => regionOf(clip, "evenodd", ink) !== false);
}

function hasSegmentEndingIn({ verbs, coords }: Path, { left, top, right, bottom }: Box): boolean {
  let end = 0;
  return verbs.some((verb) => {
    end += VERB_SIZE[verb];
    const [x, y] = [coords[end - 2], coords[end - 1]];
    return verb !== MOVE && x > left && x < right && y > top && y < bottom;
  });
}

/** Whether a figure has ink, which neither a clip nor the picture's edge can cut. */
export function isUncut({ width, height, view }: Viewport, { box, clips }: Figure): boolean {
  return clips.length === 0 && encloses(boxAt(0, 0, width, height), transformBox(view, box));
}

/** Whether any of a figure's ink lies in the picture, and not just its box. */
export function reachesInto(page: Viewport, figure: Figure): boolean {
  if (isUncut(page, figure)) return true;
  const { marks, box, clips } = figure;
  if (!touchesPage(page, box)) return false;
  const shown = intersection(shownBox(page, 1), box);
  return marks.some((mark) => {
    if (mark.kind === "image") return true;
    if (mark.kind === "text") return survivesClips([edgeOf(page), ...clips], lineInkBox(mark));
    // Hatching can be much work to follow.
    if (mark.kind === "stroke" && hasSegmentEndingIn(mark.path, shown)) return true;
    return regionOf(mark.path, mark.kind === "fill" ? mark.rule : mark.width, shown) !== false;
  });
}

/** Takes out the letters at each end of a line that the clips cut off, which must not stay in the file. */
export function trimText(marks: readonly Mark[], clips: readonly Path[]): Mark[] {
  return marks.flatMap((mark): Mark | Mark[] => {
    if (mark.kind !== "text") return mark;
    const ink = lineInkBox(mark);
    if (clips.every((clip) => regionOf(clip, "evenodd", ink) === true)) return mark;
    const matrix = glyphMatrix(mark);
    const isCutOff = (cluster: Cluster): boolean => {
      const box = clusterBox(cluster);
      return isFiniteBox(box) && !survivesClips(clips, transformBox(matrix, box));
    };
    if (!clustersOf(mark.line).some(isCutOff)) return mark;
    const isKept = (cluster: Cluster): boolean => isFiniteBox(clusterBox(cluster)) && !isCutOff(cluster);
    const runs = mark.line.runs.flatMap(({ clusters, rightToLeft }) => {
      const kept = clusters.slice(clusters.findIndex(isKept), clusters.findLastIndex(isKept) + 1);
      return kept.length > 0 ? { rightToLeft, clusters: kept } : [];
    });
    return runs.length > 0 ? { ...mark, line: { ...mark.line, runs } } : [];
  });
}

/** The outline of a picture, in the scene's coordinates. */
export function edgeOf({ width, height, view }: Viewport): Path {
  return new Path().rectangle(boxAt(0, 0, width, height)).transform(invert(view));
}

/** Cuts figures to a convex outline. Clips are costly to paint, so only those that cross it get one. */
export function cutTo(figures: readonly Figure[], outline: Path): Figure[] {
  const hull = outline.hull();
  const holds = convexInterior(outline);
  return figures.flatMap((figure) => {
    if (!overlaps(figure.box, hull)) return [];
    if (holds(figure.box)) return figure;
    const link = figure.link && { ...figure.link, area: intersection(figure.link.area, hull) };
    const marks = trimText(figure.marks, [outline]);
    return { ...figure, marks, box: intersection(figure.box, hull), link, clips: [...figure.clips, outline] };
  });
}
