/** The Obsidian plugin's mask files: dark shapes hide the images under them, and a frame crops the result. */

import { grow, NOWHERE, overlaps, union } from "../geometry/box.ts";
import { Path } from "../geometry/path.ts";
import { boundsOf } from "../layout/placement.ts";
import type { Budget } from "../limits.ts";
import { cutTo, type Figure, type Mark } from "../picture.ts";
import { isFrame } from "../read/scene.ts";
import { unthemed } from "./context.ts";
import type { DrawnElement } from "./elements.ts";
import { areaView, type View } from "./views.ts";

/** What a line of text counts as. */
const TEXT_SEGMENTS = 500;

/** The plugin makes every shape opaque, since its owner fades it only to see the image through it. */
function asMask(figure: Figure): Figure {
  const marks = figure.marks.flatMap((mark) =>
    mark.kind === "image" ? [] : { ...mark, paint: unthemed(mark.paint.light) },
  );
  return { marks, box: figure.box, opacity: 1, clips: [], link: undefined };
}

/** A PNG paints the mask anew for each figure under it. */
export function masked(figures: readonly Figure[], mask: Figure["mask"], budget: Budget): Figure[] {
  if (!mask) return [...figures];
  const sizeOf = (mark: Mark): number => ("path" in mark ? mark.path.verbs.length : TEXT_SEGMENTS);
  const segments = mask.flatMap(({ marks }) => marks).reduce((sum, mark) => sum + sizeOf(mark), 0);
  budget.spend("pathSegments", segments * Math.max(figures.length - 1, 0));
  return figures.map((figure) => ({ ...figure, mask }));
}

/** `drawn` has no frame's clips. Gives nothing if it holds no image. */
export function maskView(
  drawn: readonly DrawnElement[],
  title: string,
  padding: number,
  budget: Budget,
): View | undefined {
  const images = drawn.filter(({ element }) => element.type === "image");
  const frames = drawn.filter(({ element }) => isFrame(element));
  const shapes = drawn.filter(({ element }) => element.type !== "image" && !isFrame(element));
  if (images.length === 0) return undefined;
  const area = (frames.length === 1 ? frames : images).map(({ element }) => boundsOf(element)).reduce(union, NOWHERE);
  const view = areaView(images, title, grow(area, padding));
  const { picture } = view;
  const mask = shapes.length > 0 ? shapes.flatMap(({ figures }) => figures.map(asMask)) : undefined;
  const cropped = padding > 0 ? cutTo(picture.figures, new Path().rectangle(area)) : picture.figures;
  const unpainted = [...shapes, ...frames]
    .filter(({ figures, bounds }) => overlaps(figures.map(({ box }) => box).reduce(union, bounds), area))
    .flatMap(({ element }) => (element.label ? [element, element.label] : element));
  return { ...view, picture: { ...picture, figures: masked(cropped, mask, budget) }, unpainted };
}
