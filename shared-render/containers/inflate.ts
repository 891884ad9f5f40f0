import { gunzipSync, inflateSync } from "node:zlib";
import { RenderError } from "../errors.ts";
import { inputTooLarge, type Limits } from "../limits.ts";

/** Streams inflate a whole write before any of it can be counted, so only `maxOutputLength` caps memory. */
function expand(decompress: typeof inflateSync, bytes: Uint8Array, limits: Limits): Uint8Array {
  try {
    return decompress(bytes, { maxOutputLength: Math.min(limits.inputBytes, 2 ** 31) });
  } catch (cause) {
    if (cause instanceof RangeError) throw inputTooLarge(limits);
    throw new RenderError("bad-input", "The compressed drawing is damaged or cut short.", { cause });
  }
}

/** Inflates zlib data to at most `limits.inputBytes`. Throws only `RenderError`. */
export function inflateWithin(bytes: Uint8Array, limits: Limits): Uint8Array {
  return expand(inflateSync, bytes, limits);
}

/** The same for a gzip file. */
export function gunzipWithin(bytes: Uint8Array, limits: Limits): Uint8Array {
  return expand(gunzipSync, bytes, limits);
}
