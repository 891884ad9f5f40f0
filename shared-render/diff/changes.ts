/** Pairs the elements of two versions and says what became of each. A label counts as part of its container. */
import { append } from "../lists.ts";
import type { SceneElement } from "../read/scene.ts";
import { type Aspect, anchorOf, differences, fingerprint, textOf } from "./look.ts";
import { restacked } from "./stacking.ts";
import type { Version } from "./version.ts";

export type Status = "added" | "removed" | "modified" | "unchanged";

export type DiffCounts = Record<Status, number>;

export interface Change {
  status: Status;
  /** The old element if it was removed, else the new one. */
  element: SceneElement;
  /** The old element, if both versions have it. */
  previous: SceneElement | undefined;
  aspects: Aspect[];
}

/** How elements without an id are recognised, the surest way first. */
const MATCH_KEYS: ((element: SceneElement) => string | undefined)[] = [
  fingerprint,
  (element) => (textOf(element) ? `${element.type} ${textOf(element)}` : undefined),
  (element) => `${element.type} ${anchorOf(element).map(Math.round)}`,
];

/** Maps each element of the new version to the same element in the old one. */
function pairUp(before: Version, after: Version): Map<SceneElement, SceneElement> {
  const pairs = new Map<SceneElement, SceneElement>();
  const unpaired = new Set(before.scene.elements);
  const pairBy = (keyOf: (element: SceneElement, version: Version) => string | undefined): void => {
    const waiting = new Map<string, SceneElement[]>();
    // Reversed, so that `pop` gives the lowest of several that are alike.
    for (const old of [...unpaired].reverse()) {
      const key = keyOf(old, before);
      if (key !== undefined) append(waiting, key, old);
    }
    for (const element of after.scene.elements) {
      const key = pairs.has(element) ? undefined : keyOf(element, after);
      const old = key === undefined ? undefined : waiting.get(key)?.pop();
      if (!old) continue;
      pairs.set(element, old);
      unpaired.delete(old);
    }
  };
  pairBy(({ id }, { inventedIds }) => (inventedIds.has(id) ? undefined : id));
  for (const matchKey of MATCH_KEYS) {
    pairBy((element, { inventedIds }) => (inventedIds.has(element.id) ? matchKey(element) : undefined));
  }
  return pairs;
}

/** The removed elements, by the nearest kept one below them. Those with none below are under `undefined`. */
function removalsByElementBelow(
  elements: readonly SceneElement[],
  kept: ReadonlySet<SceneElement>,
): Map<SceneElement | undefined, Change[]> {
  const removals = new Map<SceneElement | undefined, Change[]>();
  let below: SceneElement | undefined;
  for (const element of elements) {
    if (kept.has(element)) below = element;
    else append(removals, below, { status: "removed", element, previous: undefined, aspects: [] });
  }
  return removals;
}

/** In the new version's stacking order. A removed element stays just above the one that it lay on. */
export function findChanges(before: Version, after: Version): Change[] {
  const pairs = pairUp(before, after);
  const reordered = restacked(before.scene.elements, after.scene.elements, pairs);
  const removalsAbove = removalsByElementBelow(before.scene.elements, new Set(pairs.values()));

  const changes = [...(removalsAbove.get(undefined) ?? [])];
  for (const element of after.scene.elements) {
    const previous = pairs.get(element);
    if (!previous) {
      changes.push({ status: "added", element, previous, aspects: [] });
      continue;
    }
    const aspects = differences(previous, element);
    if (reordered.has(element)) aspects.push("order");
    changes.push({ status: aspects.length > 0 ? "modified" : "unchanged", element, previous, aspects });
    for (const removal of removalsAbove.get(previous) ?? []) changes.push(removal);
  }
  return changes;
}

export function countChanges(changes: readonly Change[]): DiffCounts {
  const counts: DiffCounts = { added: 0, removed: 0, modified: 0, unchanged: 0 };
  for (const { status } of changes) counts[status]++;
  return counts;
}
