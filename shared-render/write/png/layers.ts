import { type Box, NOWHERE, overlaps, union } from "../../geometry/box.ts";
import type { Figure } from "../../picture.ts";

/** Vector figures, which resvg paints in one go, and the images that lie on them. */
export interface Layer {
  vectors: Figure[];
  vectorBox: Box;
  images: Figure[];
}

function emptyLayer(): Layer {
  return { vectors: [], vectorBox: NOWHERE, images: [] };
}

/** Stacks figures in as few layers as keep their order where they overlap. Without images there is one. */
export function toLayers(figures: readonly Figure[]): Layer[] {
  const layers = [emptyLayer()];
  for (const figure of figures) {
    const isOnImage = ({ images }: Layer): boolean => images.some(({ box }) => overlaps(box, figure.box));
    let level = layers.length - 1;
    while (level > 0 && !overlaps(layers[level].vectorBox, figure.box) && !isOnImage(layers[level])) level--;
    if (figure.marks[0]?.kind === "image") {
      layers[level].images.push(figure);
      continue;
    }
    if (isOnImage(layers[level])) level++;
    layers[level] ??= emptyLayer();
    layers[level].vectors.push(figure);
    layers[level].vectorBox = union(layers[level].vectorBox, figure.box);
  }
  return layers;
}
