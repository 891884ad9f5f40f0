/** A thin typed layer over HarfBuzz's exports. Its own wrapper compiles wasm at run time, which Workers forbid. */
import type { RenderHost } from "../host.ts";
import type { Face } from "./face.ts";

type Pointer = number;

interface Exports {
  memory: WebAssembly.Memory;
  __wasm_call_ctors(): void;
  malloc(size: number): Pointer;
  free(pointer: Pointer): void;
  hb_blob_create(data: Pointer, length: number, mode: number, userData: 0, destroy: 0): Pointer;
  hb_face_create(blob: Pointer, index: number): Pointer;
  hb_font_create(face: Pointer): Pointer;
  hb_font_get_nominal_glyph(font: Pointer, codePoint: number, glyphId: Pointer): number;
  hb_buffer_create(): Pointer;
  hb_buffer_clear_contents(buffer: Pointer): void;
  hb_buffer_add_utf16(buffer: Pointer, text: Pointer, length: number, start: number, count: number): void;
  hb_buffer_set_direction(buffer: Pointer, direction: number): void;
  hb_buffer_guess_segment_properties(buffer: Pointer): void;
  hb_shape(font: Pointer, buffer: Pointer, features: 0, featureCount: 0): void;
  hb_buffer_get_length(buffer: Pointer): number;
  hb_buffer_get_glyph_infos(buffer: Pointer, length: 0): Pointer;
  hb_buffer_get_glyph_positions(buffer: Pointer, length: 0): Pointer;
}

/** In the font's units, from left to right. */
export interface ShapedGlyph {
  id: number;
  /** Where its cluster starts in the text. */
  textIndex: number;
  advance: number;
  x: number;
  y: number;
}

const WRITABLE_MEMORY = 2;
const LEFT_TO_RIGHT = 4;
const RIGHT_TO_LEFT = 5;
/** Both `hb_glyph_info_t` and `hb_glyph_position_t` have five 32-bit fields. */
const FIELDS = 5;
const PAGE_SIZE = 65_536;
/** Wasm memory never shrinks, so an instance that has taken in this much is replaced. */
const MAX_KEPT_MEMORY = 8_000_000;
/** The room that shaping gets beside a supplied font's own bytes. */
const WORKING_MEMORY = 24_000_000;

interface Instance {
  hb: Exports;
  buffer: Pointer;
  fonts: WeakMap<Face, Pointer>;
}

export class HarfBuzz {
  readonly #module: WebAssembly.Module;
  readonly #maxMemory: number | undefined;
  #instance: Instance | undefined;

  /** With `maxMemory`, the instance is kept however it grows, and may grow no further than that. */
  constructor(module: WebAssembly.Module, maxMemory?: number) {
    this.#module = module;
    this.#maxMemory = maxMemory;
  }

  /** A shaper with memory of its own, which goes when it goes. A supplied font never touches the shared one. */
  isolatedFor({ bytes }: Face): HarfBuzz {
    return new HarfBuzz(this.#module, bytes.length + WORKING_MEMORY);
  }

  #instantiate(): Instance {
    const abort = (): never => {
      throw new Error("HarfBuzz aborted.");
    };
    const growMemory = (size: number): number => {
      if (size > (this.#maxMemory ?? Infinity)) abort();
      hb.memory.grow(Math.ceil((size - hb.memory.buffer.byteLength) / PAGE_SIZE));
      return 1;
    };
    const hb = new WebAssembly.Instance(this.#module, {
      wasi_snapshot_preview1: { proc_exit: abort },
      env: {
        _abort_js: abort,
        _emscripten_runtime_keepalive_clear: abort,
        _setitimer_js: abort,
        emscripten_resize_heap: growMemory,
      },
    }).exports as unknown as Exports;
    hb.__wasm_call_ctors();
    return { hb, buffer: hb.hb_buffer_create(), fonts: new WeakMap() };
  }

  #withFont<Result>(face: Face, call: (instance: Instance, font: Pointer) => Result): Result {
    const instance = this.#instance ?? this.#instantiate();
    // Held back until the call succeeds, so that an instance that trapped is never used again.
    this.#instance = undefined;
    const { hb, fonts } = instance;
    const font = fonts.get(face) ?? createFont(hb, face);
    fonts.set(face, font);
    const result = call(instance, font);
    if (hb.memory.buffer.byteLength <= (this.#maxMemory ?? MAX_KEPT_MEMORY)) this.#instance = instance;
    return result;
  }

  covers(face: Face, codePoint: number): boolean {
    return this.#withFont(face, ({ hb }, font) => {
      const glyphId = hb.malloc(4);
      const isFound = hb.hb_font_get_nominal_glyph(font, codePoint, glyphId) !== 0;
      hb.free(glyphId);
      return isFound;
    });
  }

  shape(face: Face, text: string, rightToLeft: boolean): ShapedGlyph[] {
    return this.#withFont(face, ({ hb, buffer }, font) => {
      const textAt = hb.malloc(2 * text.length);
      const units = new Uint16Array(hb.memory.buffer, textAt, text.length);
      for (let i = 0; i < text.length; i++) units[i] = text.charCodeAt(i);
      hb.hb_buffer_clear_contents(buffer);
      hb.hb_buffer_add_utf16(buffer, textAt, text.length, 0, text.length);
      hb.free(textAt);
      hb.hb_buffer_set_direction(buffer, rightToLeft ? RIGHT_TO_LEFT : LEFT_TO_RIGHT);
      hb.hb_buffer_guess_segment_properties(buffer);
      hb.hb_shape(font, buffer, 0, 0);
      return readGlyphs(hb, buffer);
    });
  }
}

function createFont(hb: Exports, { bytes }: Face): Pointer {
  const data = hb.malloc(bytes.length);
  new Uint8Array(hb.memory.buffer).set(bytes, data);
  return hb.hb_font_create(hb.hb_face_create(hb.hb_blob_create(data, bytes.length, WRITABLE_MEMORY, 0, 0), 0));
}

function readGlyphs(hb: Exports, buffer: Pointer): ShapedGlyph[] {
  let info = hb.hb_buffer_get_glyph_infos(buffer, 0) >> 2;
  let position = hb.hb_buffer_get_glyph_positions(buffer, 0) >> 2;
  const words = new Int32Array(hb.memory.buffer);
  const glyphs: ShapedGlyph[] = [];
  for (let left = hb.hb_buffer_get_length(buffer); left > 0; left--, info += FIELDS, position += FIELDS) {
    glyphs.push({
      id: words[info],
      textIndex: words[info + 2],
      advance: words[position],
      x: words[position + 2],
      y: words[position + 3],
    });
  }
  return glyphs;
}

let shared: HarfBuzz | undefined;

export async function loadHarfBuzz(host: RenderHost): Promise<HarfBuzz> {
  shared ??= new HarfBuzz(await host.loadWasm("harfbuzz"));
  return shared;
}
