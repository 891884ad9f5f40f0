import type { Box } from "../../geometry/box.ts";
import { CLOSE, LINE, MOVE, Path, VERB_SIZE } from "../../geometry/path.ts";

const ALL_SIDES = 0b1111;

/** A bit for each side of the box that some point is within. A missing bit means that all lie beyond that side. */
function sidesWithin(coords: readonly number[], start: number, end: number, box: Box): number {
  let sides = 0;
  for (let at = start; at < end; at += 2) {
    const x = coords[at];
    const y = coords[at + 1];
    sides |= (x >= box.left ? 1 : 0) | (x <= box.right ? 2 : 0) | (y >= box.top ? 4 : 0) | (y <= box.bottom ? 8 : 0);
  }
  return sides;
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
    if (sidesWithin(coords, start - 2, end, box) === ALL_SIDES) {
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

/** A path that fills the same part of `box`: each stretch that stays beyond one side of it becomes one line. */
export function fillWithin({ verbs, coords }: Path, box: Box): Path {
  const kept = new Path();
  let shortcutSides = ALL_SIDES;
  let at = 0;
  for (const verb of verbs) {
    const end = at + VERB_SIZE[verb];
    const sides = verb === MOVE || verb === CLOSE ? ALL_SIDES : sidesWithin(coords, at - 2, end, box);
    if ((sides | shortcutSides) !== ALL_SIDES) {
      shortcutSides |= sides;
      kept.coords[kept.coords.length - 2] = coords[end - 2];
      kept.coords[kept.coords.length - 1] = coords[end - 1];
    } else {
      shortcutSides = sides;
      kept.verbs.push(sides === ALL_SIDES ? verb : LINE);
      for (let index = sides === ALL_SIDES ? at : end - 2; index < end; index++) kept.coords.push(coords[index]);
    }
    at = end;
  }
  return kept;
}
