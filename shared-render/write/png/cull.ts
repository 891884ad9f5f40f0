import type { Box } from "../../geometry/box.ts";
import { CLOSE, MOVE, Path, VERB_SIZE } from "../../geometry/path.ts";

function reaches(coords: readonly number[], start: number, end: number, box: Box): boolean {
  let sides = 0;
  for (let at = start; at < end; at += 2) {
    const x = coords[at];
    const y = coords[at + 1];
    sides |= (x >= box.left ? 1 : 0) | (x <= box.right ? 2 : 0) | (y >= box.top ? 4 : 0) | (y <= box.bottom ? 8 : 0);
  }
  return sides === 15;
}

/**
 * The parts of a stroked path that may enter `box`. A dashed one loses only whole subpaths, because its dashes are
 * counted from their starts.
 */
export function strokeWithin(path: Path, box: Box, isDashed: boolean): Path {
  const { verbs, coords } = path;
  if (verbs.includes(CLOSE)) return path;
  const kept = new Path();
  let keptUpTo = -1;
  for (let first = 0, start = 0; first < verbs.length; ) {
    if (verbs[first] === MOVE) {
      first++;
      start += VERB_SIZE[MOVE];
      continue;
    }
    let next = first;
    let end = start;
    do end += VERB_SIZE[verbs[next++]];
    while (isDashed && next < verbs.length && verbs[next] !== MOVE);
    if (reaches(coords, start - 2, end, box)) {
      if (keptUpTo !== start) kept.moveTo(coords[start - 2], coords[start - 1]);
      for (let index = first; index < next; index++) kept.verbs.push(verbs[index]);
      for (let at = start; at < end; at++) kept.coords.push(coords[at]);
      keptUpTo = end;
    }
    first = next;
    start = end;
  }
  return kept;
}
