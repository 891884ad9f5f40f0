/** Keeps JSON shallow enough for recursion, and small enough for memory. */
import { RenderError } from "../errors.ts";
import { inputTooLarge, type Limits } from "../limits.ts";
import type { JsonObject } from "./document.ts";

/** A scene nests 6 deep; the rest is room for `customData`. */
export const MAX_NESTING_DEPTH = 100;

export function nestedTooDeeply(): RenderError {
  return new RenderError("bad-input", `The JSON is nested more than ${MAX_NESTING_DEPTH} levels deep.`);
}

/** Each point is an array, and an element has a few arrays and objects of its own. */
function mostContainers(limits: Limits): number {
  return limits.points + 10 * limits.elements + 1000;
}

function tooManyValues({ elements, points }: Limits): RenderError {
  const message = `The JSON holds more than a drawing within the "elements" (${elements}) and "points" (${points}) limits can.`;
  return new RenderError("limit-exceeded", message);
}

export function checkNesting(value: unknown, depth: number = 1): void {
  if (typeof value !== "object" || value === null) return;
  if (depth > MAX_NESTING_DEPTH) throw nestedTooDeeply();
  if (Array.isArray(value)) {
    for (const item of value) if (typeof item === "object") checkNesting(item, depth + 1);
    return;
  }
  for (const key in value) {
    const item = (value as JsonObject)[key];
    if (typeof item === "object") checkNesting(item, depth + 1);
  }
}

/** The index of the quote that closes the string opened at `start`, or the text's length. */
export function endOfString(text: string, start: number): number {
  for (let end = text.indexOf('"', start + 1); end >= 0; end = text.indexOf('"', end + 1)) {
    let before = end - 1;
    while (text.charCodeAt(before) === 0x5c) before--;
    if ((end - before) % 2 === 1) return end;
  }
  return text.length;
}

/** Refuses before parsing, since two bytes of brackets become some fifty bytes of memory. */
export function checkSource(text: string, limits: Limits): void {
  let containersLeft = mostContainers(limits);
  let depth = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === 0x22) at = endOfString(text, at);
    else if (code === 0x5d || code === 0x7d) depth--;
    else if (code === 0x5b || code === 0x7b) {
      if (++depth > MAX_NESTING_DEPTH) throw nestedTooDeeply();
      if (--containersLeft < 0) throw tooManyValues(limits);
    }
  }
}

/** Copies a program's own object as the JSON it stands for. What JSON cannot hold becomes `null` or is left out. */
export function copyAsJson(root: unknown, limits: Limits): unknown {
  const ancestors: object[] = [];
  let containersLeft = mostContainers(limits);
  let bytesLeft = limits.inputBytes;

  function spend(bytes: number): void {
    bytesLeft -= bytes;
    if (bytesLeft < 0) throw inputTooLarge(limits);
  }

  function copyObject(value: JsonObject): JsonObject {
    const result: JsonObject = {};
    for (const key of Object.keys(value)) {
      spend(key.length + 4);
      const item = value[key];
      if (item !== undefined && key !== "__proto__") result[key] = copy(item);
    }
    return result;
  }

  function copyArray(value: ArrayLike<unknown>): unknown[] {
    spend(2 * value.length);
    const result: unknown[] = [];
    for (let index = 0, length = value.length; index < length; index++) result.push(copy(value[index]));
    return result;
  }

  function copy(value: unknown): unknown {
    if (typeof value === "string") spend(value.length);
    if (typeof value === "string" || typeof value === "boolean") return value;
    if (typeof value === "number" || typeof value === "bigint")
      return Number.isFinite(Number(value)) ? Number(value) : null;
    if (typeof value !== "object" || value === null) return null;
    if (ancestors.includes(value)) throw new RenderError("bad-input", "The scene object refers to itself.");
    if (ancestors.push(value) > MAX_NESTING_DEPTH) throw nestedTooDeeply();
    if (--containersLeft < 0) throw tooManyValues(limits);
    const isList = Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
    const result = isList ? copyArray(value as ArrayLike<unknown>) : copyObject(value as JsonObject);
    ancestors.pop();
    return result;
  }

  try {
    return copy(root);
  } catch (cause) {
    if (cause instanceof RenderError) throw cause;
    throw new RenderError("bad-input", "The scene object threw an error when it was read.", { cause });
  }
}
