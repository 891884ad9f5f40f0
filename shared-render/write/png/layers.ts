import { type Box, NOWHERE, overlaps, union } from "../../geometry/box.ts";
import type { Figure } from "../../picture.ts";

/**
 * Plain figures, which resvg paints in one go, and the overlays that lie on them: images, and clipped or masked figures.
 * We blend those ourselves, because resvg is slow with them and panics on a clipped group that lies off its canvas.
 */
export interface Layer {
  vectors: Figure[];
  vectorBox: Box;
  overlays: Figure[];
}

function emptyLayer(): Layer {
  return { vectors: [], vectorBox: NOWHERE, overlays: [] };
}

/** Stacks figures in as few layers as keep their order where they overlap. Without overlays there is one. */
export function toLayers(figures: readonly Figure[]): Layer[] {
  const layers = [emptyLayer()];
  for (const figure of figures) {
    const isOnOverlay = ({ overlays }: Layer): boolean => overlays.some(({ box }) => overlaps(box, figure.box));
    let level = layers.length - 1;
    while (level > 0 && !overlaps(layers[level].vectorBox, figure.box) && !isOnOverlay(layers[level])) level--;
    if (figure.clips.length > 0 || figure.mask || figure.marks[0]?.kind === "image") {
      layers[level].overlays.push(figure);
      continue;
    }
    if (isOnOverlay(layers[level])) level++;
    layers[level] ??= emptyLayer();
    layers[level].vectors.push(figure);
    layers[level].vectorBox = union(layers[level].vectorBox, figure.box);
  }
  return layers;
}
