import { type Box, encloses, grow, overlaps, segmentEnters, transformBox } from "../geometry/box.ts";
import { invert } from "../geometry/matrix.ts";
import { MOVE, type Path, VERB_SIZE } from "../geometry/path.ts";
import { localBox, placementOf } from "../layout/placement.ts";
import type { SceneElement } from "../read/scene.ts";
import type { Drawing } from "./context.ts";
import { frameOutline } from "./frames.ts";

/** A child that is flush with an edge is inside, whatever rounding did to it. */
const SLACK = 1e-6;

/** Judged by the path's control polygon. */
function pathEnters({ verbs, coords }: Path, box: Box): boolean {
  let at = 0;
  for (const verb of verbs) {
    for (const end = at + VERB_SIZE[verb]; at < end; at += 2) {
      if (verb !== MOVE && segmentEnters([coords[at - 2], coords[at - 1]], [coords[at], coords[at + 1]], box))
        return true;
    }
  }
  return false;
}

/** The editor clips what crosses or surrounds a frame, and what a group has carried outside it. The rest shows whole. */
export function frameClipOf({ frame, isGrouped }: SceneElement, { marks, bounds }: Drawing): Path | undefined {
  if (!frame?.shows.clip) return undefined;
  const toFrame = invert(placementOf(frame));
  const [inside, extent] = [localBox(frame), transformBox(toFrame, bounds)];
  const fillsFrame = encloses(grow(extent, SLACK), inside);
  if (encloses(grow(inside, SLACK), extent) && !fillsFrame) return undefined;
  const paths = marks.flatMap((mark) => ("path" in mark ? mark.path : []));
  const isOutlined = paths.length > 0 && paths.length === marks.length;
  const crosses = isOutlined
    ? paths.some((path) => pathEnters(path.copy().transform(toFrame), inside))
    : overlaps(inside, extent);
  return isGrouped || crosses || encloses(grow(extent, 1), inside) ? frameOutline(frame) : undefined;
}
