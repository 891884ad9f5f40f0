/** What is painted under and over a line of text. */
import { BLACK, type Color, colorDistance, fade, WHITE } from "../color.ts";
import type { DrawnFigure } from "../draw/context.ts";
import { type Box, boxAt, overlaps } from "../geometry/box.ts";
import { compose, stretchOf, translation } from "../geometry/matrix.ts";
import type { Allowance } from "../geometry/neighbours.ts";
import { Path } from "../geometry/path.ts";
import { type PaintStyle, type Region, regionOf, regionWithin } from "../geometry/region.ts";
import { glyphMatrix, lineInkBox, type Mark, type TextMark } from "../picture.ts";
import { EM } from "../text/glyph.ts";
import { clustersOf } from "../text/shaped-line.ts";

/** The points that lie in all of these regions. With none, it is the whole box that it was made for. */
export type Area = Region[];

export interface Layer {
  area: Area;
  color: Color;
  isAbove: boolean;
  /** A thin line or a letter: one across a word leaves it legible, but many hide it. */
  isThin: boolean;
}

/** Colours that differ by less than this in every channel pass for one, as the editor's #1e1e1e and black do. */
export const MIN_COLOR_DISTANCE = 32;
/** In em. The editor's boldest line is thinner than this beside its smallest text. */
const MAX_THIN_STROKE = 0.3;

/** Nothing, if some region misses the box. */
function areaOf(regions: readonly (Region | boolean)[]): Area | undefined {
  return regions.includes(false) ? undefined : regions.filter((region) => typeof region === "object");
}

export function edgeCount(area: Area): number {
  return area.reduce((count, { edges }) => count + edges.length, 0);
}

export function areaWithin(area: Area, box: Box): Area | undefined {
  return areaOf(area.map((region) => regionWithin(region, box)));
}

/** The part of `box` that lies in all the paths. */
export function areaIn(paths: readonly [Path, PaintStyle][], box: Box, allowance: Allowance): Area | undefined {
  for (const [{ coords }] of paths) allowance.left -= coords.length;
  return areaOf(paths.map(([path, style]) => regionOf(path, style, box)));
}

export function asClips(paths: readonly Path[]): [Path, PaintStyle][] {
  return paths.map((path) => [path, "evenodd"]);
}

/** Stands for a backdrop that is not known. */
export function oppositeOf(ink: Color): Color {
  return colorDistance(ink, WHITE) > colorDistance(ink, BLACK) ? WHITE : BLACK;
}

function lettersOf(mark: TextMark): Path {
  const letters = new Path();
  for (const cluster of clustersOf(mark.line)) {
    for (const { glyph, x, y } of cluster.glyphs) {
      letters.append(glyph.path.copy().transform(compose(glyphMatrix(mark), translation(cluster.x + x, -y))));
    }
  }
  return letters;
}

function charactersOf({ line }: TextMark): string {
  return clustersOf(line)
    .map(({ text }) => text)
    .join("");
}

export function outlineOf(mark: Mark): [Path, PaintStyle] {
  switch (mark.kind) {
    case "fill":
      return [mark.path, mark.rule];
    case "stroke":
      return [mark.path, mark.width];
    case "text":
      return [lettersOf(mark), "nonzero"];
    case "image":
      return [new Path().rectangle(boxAt(0, 0, mark.image.width, mark.image.height)).transform(mark.matrix), "nonzero"];
  }
}

/** A line of text that is being judged. */
export interface Subject {
  text: TextMark;
  /** Around its letters. */
  box: Box;
  ink: Color;
  paper: Color;
}

/** The layers that one figure adds to a line of text. */
export function layersOf(figure: DrawnFigure, isAbove: boolean, subject: Subject, allowance: Allowance): Layer[] {
  const { text, box, ink, paper } = subject;
  const differsFromInk = (color: Color): boolean => colorDistance(color, ink) >= MIN_COLOR_DISTANCE;
  const em = EM * stretchOf(glyphMatrix(text))[1];
  // Pixels are not read. An image hides what is under it, and text on it is taken to stand out.
  const imageColor = oppositeOf(ink);
  return figure.marks.flatMap((mark) => {
    allowance.left -= mark.kind === "text" ? clustersOf(mark.line).length : 1;
    const color = fade(mark.kind === "image" || figure.slot ? imageColor : mark.paint.light, figure.opacity);
    const isThin = mark.kind === "text" || (mark.kind === "stroke" && mark.width <= MAX_THIN_STROKE * em);
    // Hatching is much work. Under a text, it matters only if the text would not show without it, as white text would not.
    if (allowance.left < 0 || (isThin && !isAbove && differsFromInk(color) && differsFromInk(paper))) return [];
    // A copy of a text does not hide what it says.
    if (mark.kind === "text" && (!overlaps(lineInkBox(mark), box) || charactersOf(mark) === charactersOf(text)))
      return [];
    const area = areaIn([outlineOf(mark), ...asClips(figure.clips)], box, allowance);
    return area ? { area, color, isAbove, isThin } : [];
  });
}
