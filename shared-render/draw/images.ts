import { boxAt, centerOf } from "../geometry/box.ts";
import { compose, type Matrix, scaling, translation } from "../geometry/matrix.ts";
import { Path } from "../geometry/path.ts";
import type { ImageMark, Paint, VectorMark } from "../picture.ts";
import type { ImageElement } from "../read/scene.ts";
import {
  boundsOf,
  cornerRadius,
  type DrawContext,
  type Drawing,
  grey,
  localBox,
  placementOf,
  unthemed,
} from "./context.ts";

const PLACEHOLDER_PAPER: Paint = { light: grey(0xe7), dark: grey(0x2e) };
const PLACEHOLDER_INK = unthemed(grey(0x88));
const ICON_SHARE = 0.4;
const LARGEST_ICON = 100;

/** A landscape with a sun, in a square from -16 to 16. */
function pictureIcon(): Path {
  return new Path()
    .roundedRectangle(boxAt(-16, -12, 32, 24), 3)
    .roundedRectangle(boxAt(-12.5, -8.5, 7, 7), 3.5)
    .moveTo(-12, 8)
    .lineTo(-12, 5)
    .lineTo(-7, 0)
    .lineTo(-3, 4)
    .lineTo(6, -5)
    .lineTo(12, 1)
    .lineTo(12, 8)
    .close();
}

function placeholderOf(element: ImageElement, placement: Matrix): VectorMark[] {
  const box = localBox(element);
  const size = Math.min(ICON_SHARE * Math.min(element.width, element.height), LARGEST_ICON);
  const icon = pictureIcon().transform(compose(translation(...centerOf(box)), scaling(size / 32)));
  return [
    { kind: "fill", path: new Path().rectangle(box).transform(placement), rule: "nonzero", paint: PLACEHOLDER_PAPER },
    { kind: "fill", path: icon.transform(placement), rule: "evenodd", paint: PLACEHOLDER_INK },
  ];
}

export function drawImage(element: ImageElement, { invertsBitmaps }: DrawContext): Drawing {
  const { image, width, height, scale } = element;
  const flip: Matrix = [scale[0], 0, 0, scale[1], (width * (1 - scale[0])) / 2, (height * (1 - scale[1])) / 2];
  const placement = compose(placementOf(element), flip);
  const placeholder = placeholderOf(element, placement);
  const bounds = boundsOf(element);
  if (!image || width === 0 || height === 0) return { marks: placeholder, bounds };

  const shown = element.crop ?? { x: 0, y: 0, width: image.width, height: image.height };
  const fit = compose(scaling(width / shown.width, height / shown.height), translation(-shown.x, -shown.y));
  const invertsInDark = invertsBitmaps || image.format === "svg";
  const mark: ImageMark = {
    kind: "image",
    id: element.fileId,
    image,
    matrix: compose(placement, fit),
    invertsInDark,
    placeholder,
  };
  const radius = cornerRadius(element);
  if (!element.crop && radius === 0) return { marks: [mark], bounds };
  return { marks: [mark], bounds, clip: new Path().roundedRectangle(localBox(element), radius).transform(placement) };
}
