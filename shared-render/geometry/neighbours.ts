/** Finds what lies near a box, without comparing everything with everything. */
import Flatbush from "flatbush";
import type { Box } from "./box.ts";

/** Where all elements overlap, the work would be quadratic. So results count against an allowance, and then stop. */
export interface Allowance {
  left: number;
}

/** Gives the items whose boxes touch `box`. `cost` is the work that the caller will do for each. */
export type Neighbours<Item> = (box: Box, cost?: number) => Item[];

/** Fewer items are quicker to go through than to index. */
const MIN_INDEXED_ITEMS = 64;

function indexOf(items: readonly { box: Box }[]): Flatbush {
  const index = new Flatbush(items.length);
  for (const { box } of items) index.add(box.left, box.top, box.right, box.bottom);
  index.finish();
  return index;
}

export function neighboursAmong<Item extends { box: Box }>(
  items: readonly Item[],
  allowance: Allowance,
): Neighbours<Item> {
  let index: Flatbush | undefined;
  const search = ({ left, top, right, bottom }: Box): Item[] => {
    if (items.length < MIN_INDEXED_ITEMS) {
      return items.filter(
        ({ box }) => box.left <= right && left <= box.right && box.top <= bottom && top <= box.bottom,
      );
    }
    index ??= indexOf(items);
    return index.search(left, top, right, bottom).map((at) => items[at]);
  };
  return (box, cost = 1) => {
    if (allowance.left < 0) return [];
    const found = search(box);
    allowance.left -= found.length * cost;
    return found;
  };
}

/** The item with the lowest score. One that scores `Infinity` does not count. */
export function lowest<Item>(items: Iterable<Item>, scoreOf: (item: Item) => number): Item | undefined {
  let best: Item | undefined;
  let bestScore = Infinity;
  for (const item of items) {
    const score = scoreOf(item);
    if (score >= bestScore) continue;
    best = item;
    bestScore = score;
  }
  return best;
}
