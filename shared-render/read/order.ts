import type { Entry } from "./relations.ts";

const ORDER_KEY = /^[A-Za-z][0-9A-Za-z]+$/;

/** A fractional index is an integer, whose first letter gives its length, and a fraction with no trailing zero. */
function isOrderKey(key: unknown): key is string {
  if (typeof key !== "string" || !ORDER_KEY.test(key)) return false;
  const head = key.charCodeAt(0);
  const integerLength = 2 + (key[0] >= "a" ? head - "a".charCodeAt(0) : "Z".charCodeAt(0) - head);
  return key.length === integerLength || (key.length > integerLength && !key.endsWith("0"));
}

/** File order, unless every element has a valid fractional index of its own. */
export function inStackingOrder(entries: Entry[]): Entry[] {
  const keyOf = (entry: Entry): string => entry.fields.raw.index as string;
  const keys = entries.map(keyOf);
  if (!keys.every(isOrderKey) || new Set(keys).size < keys.length) return entries;
  return entries.toSorted((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1));
}
