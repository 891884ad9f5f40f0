import type { EncodedImage } from "../codecs/image.ts";
import { boxAt, centerOf } from "../geometry/box.ts";
import { compose, type Matrix, scaling, translation } from "../geometry/matrix.ts";
import { Path } from "../geometry/path.ts";
import { boundsOf, localBox, placementOf } from "../layout/placement.ts";
import type { ImageMark, Paint, VectorMark } from "../picture.ts";
import type { ImageElement } from "../read/scene.ts";
import { cornerRadius, type DrawContext, type Drawing, grey, unthemed } from "./context.ts";

const PLACEHOLDER_PAPER: Paint = { light: grey(0xe7), dark: grey(0x2e) };
const PLACEHOLDER_INK = unthemed(grey(0x88));
const ICON_SHARE = 0.4;
const MAX_ICON_SIZE = 100;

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
  const size = Math.min(ICON_SHARE * Math.min(element.width, element.height), MAX_ICON_SIZE);
  const icon = pictureIcon().transform(compose(translation(...centerOf(box)), scaling(size / 32)));
  return [
    { kind: "fill", path: new Path().rectangle(box).transform(placement), rule: "nonzero", paint: PLACEHOLDER_PAPER },
    { kind: "fill", path: icon.transform(placement), rule: "evenodd", paint: PLACEHOLDER_INK },
  ];
}

/** From the box that the element shows to the scene. */
export function imagePlacement(element: ImageElement): Matrix {
  const { width, height, scale } = element;
  const flip: Matrix = [scale[0], 0, 0, scale[1], (width * (1 - scale[0])) / 2, (height * (1 - scale[1])) / 2];
  return compose(placementOf(element), flip);
}

export function imageOutline(element: ImageElement): Path {
  return new Path().roundedRectangle(localBox(element), cornerRadius(element)).transform(imagePlacement(element));
}

export function invertsInDark(element: ImageElement, images: DrawContext["images"]): boolean {
  if (images === "invert") return true;
  if (element.image && element.image.format !== "svg") return images === undefined && element.invertsInDark === true;
  return element.invertsInDark ?? true;
}

const keptImages = new WeakMap<EncodedImage, EncodedImage>();

/** Writers decode and invert an image once for all its marks, so a mark that keeps its colours needs a copy. */
export function uninverted(mark: ImageMark): ImageMark {
  const image = keptImages.get(mark.image) ?? { ...mark.image };
  keptImages.set(mark.image, image).set(image, image);
  return { ...mark, image, invertsInDark: false };
}

export function drawImage(element: ImageElement, { images }: DrawContext): Drawing {
  const { image, width, height } = element;
  const placement = imagePlacement(element);
  const placeholder = placeholderOf(element, placement);
  const bounds = boundsOf(element);
  if (!image || width === 0 || height === 0) return { marks: placeholder, bounds };

  const shown = element.crop ?? { x: 0, y: 0, width: image.width, height: image.height };
  const fit = compose(scaling(width / shown.width, height / shown.height), translation(-shown.x, -shown.y));
  const mark: ImageMark = {
    kind: "image",
    id: element.fileId,
    image,
    matrix: compose(placement, fit),
    invertsInDark: true,
    placeholder,
  };
  const marks = [invertsInDark(element, images) ? mark : uninverted(mark)];
  if (!element.crop && cornerRadius(element) === 0) return { marks, bounds };
  return { marks, bounds, clip: imageOutline(element) };
}
