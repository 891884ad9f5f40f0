/** Finds the elements that were sent forward or back in a way that shows. */
import { overlaps } from "../geometry/box.ts";
import type { SceneElement } from "../read/scene.ts";
import { boxOf, isFilled } from "./footprint.ts";

/** Past this many tests for overlap, a change of order is taken to show. */
const MOST_COMPARISONS = 5_000_000;

/** The positions of a longest rising subsequence: the most elements that can be said to have stayed. */
function longestRise(ranks: readonly number[]): Set<number> {
  const tails: number[] = [];
  const predecessors = ranks.map((rank, position) => {
    let low = 0;
    for (let high = tails.length; low < high; ) {
      const middle = (low + high) >> 1;
      if (ranks[tails[middle]] < rank) low = middle + 1;
      else high = middle;
    }
    tails[low] = position;
    return tails[low - 1] ?? -1;
  });
  const rise = new Set<number>();
  for (let position = tails.at(-1) ?? -1; position >= 0; position = predecessors[position]) rise.add(position);
  return rise;
}

export function restacked(
  before: readonly SceneElement[],
  after: readonly SceneElement[],
  pairs: ReadonlyMap<SceneElement, SceneElement>,
): Set<SceneElement> {
  const oldRanks = new Map<SceneElement | undefined, number>(before.map((element, rank) => [element, rank]));
  const kept = after.filter((element) => pairs.has(element));
  const ranks = kept.map((element) => oldRanks.get(pairs.get(element)) ?? 0);
  const stayed = longestRise(ranks);
  let comparisons = 0;
  const shows = (element: SceneElement, position: number): boolean =>
    kept.some((other, otherPosition) => {
      if (++comparisons > MOST_COMPARISONS) return true;
      const isSwapped = otherPosition < position !== ranks[otherPosition] < ranks[position];
      return isSwapped && (isFilled(element) || isFilled(other)) && overlaps(boxOf(element), boxOf(other));
    });
  return new Set(kept.filter((element, position) => !stayed.has(position) && shows(element, position)));
}
