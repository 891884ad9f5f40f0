/** A sheet is an inset drawn at its own size. This file puts one where its element is. */
import type { Inset } from "../../containers/inset.ts";
import { NOWHERE, transformBox } from "../../geometry/box.ts";
import { compose, type Matrix, scaling, stretchOf, translation } from "../../geometry/matrix.ts";
import type { Path } from "../../geometry/path.ts";
import type { Budget } from "../../limits.ts";
import type { Figure, Mark, Paint, Picture, VectorMark } from "../../picture.ts";
import type { ImageElement } from "../../read/scene.ts";
import type { Warnings } from "../../warnings.ts";
import type { DrawContext } from "../context.ts";
import { toFigure } from "../figures.ts";
import { imagePlacement } from "../images.ts";

/** Its background, if it has one, is among its figures. */
export type Sheet = Omit<Picture, "title" | "background">;

/** What drawing an inset takes. */
export interface InsetTools extends DrawContext {
  warnings: Warnings;
  /** Whether each that this render has tried is sound. */
  checkedPreambles: Map<string, boolean>;
}

/** A formula's box has its proportions, give or take rounding and versions. Beyond this, the formula was edited. */
export const MAX_FORMULA_STRETCH = 1.5;

export function figureOf(marks: Mark[], clip?: Path): Figure {
  return toFigure({ marks, bounds: NOWHERE }, 1, undefined, clip);
}

export function sheetOf(width: number, height: number, figures: Figure[]): Sheet {
  return { width, height, view: scaling(1), figures };
}

/** What it links to may have changed shape since the element was sized. Then it keeps its proportions, as in Obsidian. */
function fitOf({ width, height }: Sheet, element: ImageElement, kind: Inset["kind"]): Matrix {
  const crop = kind === "card" ? undefined : element.crop;
  const [zoomX, zoomY] = crop ? [element.width / crop.width, element.height / crop.height] : [1, 1];
  const natural = crop ? (element.naturalSize ?? [width, height]) : [element.width, element.height];
  const [boxWidth, boxHeight] = [natural[0] * zoomX, natural[1] * zoomY];
  let [across, down] = [boxWidth / width, boxHeight / height];
  const stretches = kind === "formula" && Math.max(across / down, down / across) <= MAX_FORMULA_STRETCH;
  if (!stretches) across = down = Math.min(across, down);
  const left = (boxWidth - width * across) / 2 - (crop?.x ?? 0) * zoomX;
  const top = (kind === "note" ? 0 : (boxHeight - height * down) / 2) - (crop?.y ?? 0) * zoomY;
  return compose(translation(left, top), scaling(across, down));
}

export function sheetPlacement(sheet: Sheet, element: ImageElement, kind: Inset["kind"]): Matrix {
  return compose(imagePlacement(element), compose(fitOf(sheet, element, kind), sheet.view));
}

/** Copies figures through a transform, with other colours if `repaint` says so. Every copy counts in the budget. */
export function transformed(
  figures: readonly Figure[],
  matrix: Matrix,
  budget: Budget,
  repaint: (paint: Paint) => Paint = (paint) => paint,
): Figure[] {
  const [across, down] = stretchOf(matrix);
  const zoom = Math.sqrt(across * down);
  // What figures share stays shared, so that writers define it once.
  const [paths, masks] = [new Map<Path, Path>(), new Map<unknown, Figure[]>()];
  const pathOf = (path: Path): Path => {
    budget.spend("pathSegments", path.verbs.length);
    const copy = paths.get(path) ?? path.copy().transform(matrix);
    paths.set(path, copy);
    return copy;
  };
  const maskOf = (mask: readonly Figure[]): Figure[] => {
    const copy = masks.get(mask) ?? transformed(mask, matrix, budget);
    masks.set(mask, copy);
    return copy;
  };
  const vectorOf = (mark: VectorMark): VectorMark => {
    const paint = repaint(mark.paint);
    if (mark.kind === "fill") return { ...mark, paint, path: pathOf(mark.path) };
    if (mark.kind === "stroke") {
      const dash = mark.dash && ([mark.dash[0] * zoom, mark.dash[1] * zoom] as const);
      if (mark.dash) budget.spend("pathSegments", mark.path.lengthBound() / (mark.dash[0] + mark.dash[1]));
      return { ...mark, paint, path: pathOf(mark.path), width: mark.width * zoom, dash };
    }
    for (const { clusters } of mark.line.runs) budget.spend("characters", clusters.length);
    const placed = compose(compose(matrix, mark.matrix), scaling(1 / zoom));
    return { ...mark, paint, fontSize: mark.fontSize * zoom, matrix: placed };
  };
  const markOf = (mark: Mark): Mark =>
    mark.kind === "image"
      ? { ...mark, matrix: compose(matrix, mark.matrix), placeholder: mark.placeholder.map(vectorOf) }
      : vectorOf(mark);
  budget.spend("elements", figures.length);
  return figures.map(({ marks, box, opacity, clips, mask }) => ({
    marks: marks.map(markOf),
    box: transformBox(matrix, box),
    opacity,
    clips: clips.map(pathOf),
    mask: mask && maskOf(mask),
    link: undefined,
  }));
}
