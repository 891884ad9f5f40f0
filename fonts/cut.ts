/** HarfBuzz's subsetter, which keeps the layout rules of the glyphs that it keeps. */
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

type Exports = { memory: WebAssembly.Memory } & Record<`hb_${string}` | "malloc", (...values: number[]) => number>;

const WASM = createRequire(import.meta.url).resolve("harfbuzzjs/dist/harfbuzz-subset.wasm");
const WRITABLE_MEMORY = 2;

export function cutFont(font: Uint8Array, codePoints: readonly number[]): Uint8Array {
  const hb = new WebAssembly.Instance(new WebAssembly.Module(readFileSync(WASM))).exports as Exports;
  const data = hb.malloc(font.length);
  new Uint8Array(hb.memory.buffer).set(font, data);
  const input = hb.hb_subset_input_create_or_fail();
  for (const codePoint of codePoints) hb.hb_set_add(hb.hb_subset_input_unicode_set(input), codePoint);
  const face = hb.hb_subset_or_fail(hb.hb_face_create(hb.hb_blob_create(data, font.length, WRITABLE_MEMORY), 0), input);
  if (face === 0) throw new Error("HarfBuzz could not cut the font.");
  const blob = hb.hb_face_reference_blob(face);
  const [start, length] = [hb.hb_blob_get_data(blob, 0), hb.hb_blob_get_length(blob)];
  return new Uint8Array(hb.memory.buffer, start, length);
}
