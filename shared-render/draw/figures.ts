import { type Box, boxAt, grow, intersection, isFiniteBox, NOWHERE, transformBox, union } from "../geometry/box.ts";
import type { Path } from "../geometry/path.ts";
import type { Figure, Mark } from "../picture.ts";
import { EM } from "../text/glyph.ts";
import type { Drawing } from "./context.ts";

/** How far ink may stray from a line's baseline and ends, in em. Stacked accents go far. */
const TEXT_REACH = 1.5;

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

/** Leaves out marks that degenerate geometry made non-finite, as a canvas does. */
export function toFigure(
  drawing: Drawing,
  opacity: number,
  url: string | undefined,
  frameClip: Path | undefined,
): Figure {
  let box = NOWHERE;
  const marks = drawing.marks.filter((mark) => {
    const ink = inkBox(mark);
    if (isFiniteBox(ink)) box = union(box, ink);
    return isFiniteBox(ink);
  });
  const clips = [frameClip, drawing.clip].filter((clip) => clip !== undefined);
  for (const clip of clips) box = intersection(box, clip.hull());
  // Copies shed the spare room that arrays get as they grow.
  return {
    marks: marks.slice(),
    box,
    opacity,
    clips: clips.slice(),
    link: url === undefined ? undefined : { url, area: drawing.bounds },
  };
}
