import { compose, translation } from "../geometry/matrix.ts";
import { PAPERS, type SettledOptions } from "../options.ts";
import { cutTo, edgeOf, type Page, type Picture } from "../picture.ts";
import type { Warnings } from "../warnings.ts";

/** Keeps a size that is whole in theory from being rounded down. */
const ROUNDING_SLACK = 1e-6;

function wantedScale({ width, height }: Picture, options: SettledOptions, warnings: Warnings): number {
  const fitting = Math.min(
    (options.width ?? Infinity) / Math.max(width, 1),
    (options.height ?? Infinity) / Math.max(height, 1),
  );
  if (fitting === Infinity) return options.scale;
  if (options.scale !== 1) warnings.add('The option "scale" is ignored, because "width" or "height" sets the size.');
  return fitting;
}

/** As on a canvas, a fraction of a pixel is cut off. */
export function pageAt(picture: Picture, scale: number): Page {
  const [width, height] = [picture.width, picture.height].map((side) =>
    Math.max(1, Math.floor(side * scale + ROUNDING_SLACK)),
  );
  return { picture, width, height, scale };
}

/** The background fills the paper. What the picture's edge cut off stays cut off. */
function onPaper(picture: Picture, [long, short]: readonly [number, number]): Page {
  const [width, height] = picture.width > picture.height ? [long, short] : [short, long];
  const scale = Math.min(width / Math.max(picture.width, 1), height / Math.max(picture.height, 1));
  const figures = cutTo(picture.figures, edgeOf(picture));
  const centring = translation((width / scale - picture.width) / 2, (height / scale - picture.height) / 2);
  const view = compose(centring, picture.view);
  return pageAt({ ...picture, width: width / scale, height: height / scale, view, figures }, scale);
}

export function toPage(picture: Picture, options: SettledOptions, warnings: Warnings): Page {
  if (options.format === "pdf" && options.paper !== "auto") return onPaper(picture, PAPERS[options.paper]);
  return pageAt(picture, wantedScale(picture, options, warnings));
}

/** Below this size in pixels, a figure's detail is fine enough to need a second decimal. */
const SMALL_FIGURE = 48;
const MAX_ONE_DECIMAL_SCALE = 2;

/** How many decimals a vector format needs for the paths of a figure whose longer side is `size`. */
export function decimalsFor(size: number, scale: number): number {
  return size < SMALL_FIGURE || scale > MAX_ONE_DECIMAL_SCALE ? 2 : 1;
}
