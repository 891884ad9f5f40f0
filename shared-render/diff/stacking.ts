/** Finds the elements that were sent forward or back in a way that shows. */

import { boxOf, isFilled } from "../draw/footprint.ts";
import { overlaps } from "../geometry/box.ts";
import type { SceneElement } from "../read/scene.ts";

/** Past this many tests for overlap, a change of order is taken to show. */
const MAX_COMPARISONS = 20_000_000;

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
  const moved = (position: number): boolean => !stayed.has(position);
  if (stayed.size === kept.length) return new Set();

  // A sweep from left to right meets only the pairs that share a column.
  const sweep = kept
    .map((element, position) => ({ element, position, box: boxOf(element) }))
    .sort((a, b) => a.box.left - b.box.left);
  const showing = new Set<SceneElement>();
  let comparisons = 0;
  for (const [index, a] of sweep.entries()) {
    for (let next = index + 1; sweep[next]?.box.left < a.box.right; next++) {
      if (++comparisons > MAX_COMPARISONS) return new Set(kept.filter((_, position) => moved(position)));
      const b = sweep[next];
      const isSwapped = a.position < b.position !== ranks[a.position] < ranks[b.position];
      if (!isSwapped || !overlaps(a.box, b.box) || !(isFilled(a.element) || isFilled(b.element))) continue;
      for (const { element, position } of [a, b]) if (moved(position)) showing.add(element);
    }
  }
  return showing;
}
