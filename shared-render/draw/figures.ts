import { intersection, isFiniteBox, NOWHERE, union } from "../geometry/box.ts";
import type { Path } from "../geometry/path.ts";
import { type Figure, inkBox } from "../picture.ts";
import type { Drawing } from "./context.ts";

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
