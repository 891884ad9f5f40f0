/**
 * A thin typed layer over resvg's wasm exports. The package's own glue holds one instance for ever, so its memory
 * could never be given back, nor a trap recovered from.
 *
 * The wasm was built with wasm-bindgen, whose calling convention is no public interface. This file follows that of
 * @resvg/resvg-wasm 2.6, as its `index.js` shows it:
 * - Wasm cannot hold a JavaScript value, so it holds a handle: an index into a list that we keep.
 * - A string goes as a pointer and a length. A function with several results writes them at its first argument.
 * - Wasm calls imports for all that it does with such a value. Their names end in a hash of their signature.
 *
 * To upgrade the package:
 * 1. Compare `Exports` with the `wasm.…` calls in the new `index.js`, and the order of their arguments and results.
 * 2. Compare `#callbacks` with its `imports.wbg.…`, and copy the new hashes into `NEW_ERROR` and `NEW_BYTES`. An import
 *    that is missing here throws with its name when it is called.
 * 3. Compare `RESERVED_VALUES` with how it fills `heap`.
 * 4. Raise `OUTPUT_REVISION`, and run the tests and conformance.
 */
import { Buffer } from "node:buffer";
import { type Color, toHexWithAlpha } from "./color.ts";

export interface Setting {
  fontFiles: Uint8Array[];
  defaultFontFamily: string | undefined;
  background: Color | undefined;
}

type Pointer = number;
/** An index into the JavaScript values that wasm refers to. */
type Handle = number;

interface Exports {
  memory: WebAssembly.Memory;
  __wbindgen_malloc(size: number, alignment: number): Pointer;
  __wbindgen_free(at: Pointer, size: number, alignment: number): void;
  resvg_new(result: Pointer, svg: Handle, options: Pointer, optionsLength: number, fonts: Handle): void;
  resvg_toString(result: Pointer, tree: Pointer): void;
  resvg_render(result: Pointer, tree: Pointer): void;
  renderedimage_pixels(image: Pointer): Handle;
  __wbg_resvg_free(tree: Pointer): void;
  __wbg_renderedimage_free(image: Pointer): void;
}

/** wasm-bindgen keeps this many handles for values that are only lent, and the next four for constants. */
const LENT_HANDLES = 128;
const RESERVED_VALUES = [...Array.from({ length: LENT_HANDLES }), undefined, null, true, false];
/** Constructors are all called `__wbg_new`, so only their hashes tell them apart. */
const NEW_ERROR = "__wbg_new_28c511d9baebfa89";
const NEW_BYTES = "__wbg_new_63b92bc8671ed464";
const SIGNATURE_HASH = /_[\da-f]{16}$/;
/** Room for the results of any call, in words of 32 bits. */
const RESULT_WORDS = 4;

/** One instance, holding one SVG at a time. After a call has thrown, it must be dropped. */
export class Resvg {
  readonly #values: unknown[] = [...RESERVED_VALUES];
  readonly #wasm: Exports;
  readonly #result: Pointer;
  #tree: Pointer = 0;
  #image: Pointer = 0;

  constructor(module: WebAssembly.Module) {
    const callbacks = this.#callbacks();
    const missing = (name: string) => (): never => {
      throw new Error(`resvg called ${name}, which resvg.ts does not supply.`);
    };
    const wbg = Object.fromEntries(
      WebAssembly.Module.imports(module).map(({ name }) => [
        name,
        callbacks[name] ?? callbacks[name.replace(SIGNATURE_HASH, "")] ?? missing(name),
      ]),
    );
    this.#wasm = new WebAssembly.Instance(module, { wbg }).exports as unknown as Exports;
    this.#result = this.#wasm.__wbindgen_malloc(4 * RESULT_WORDS, 4);
  }

  #hold(value: unknown): Handle {
    return this.#values.push(value) - 1;
  }

  #bytes(at: Pointer, length: number): Uint8Array {
    return new Uint8Array(this.#wasm.memory.buffer, at >>> 0, length >>> 0);
  }

  #text(at: Pointer, length: number): string {
    return new TextDecoder().decode(this.#bytes(at, length));
  }

  #callbacks(): Record<string, ((...words: number[]) => unknown) | undefined> {
    const value = <Value>(handle: Handle): Value => this.#values[handle] as Value;
    return {
      __wbindgen_memory: () => this.#hold(this.#wasm.memory),
      __wbindgen_object_drop_ref: () => {},
      // Only bytes are ever passed in, so no value is a string.
      __wbindgen_string_get: (result) => this.#bytes(result, 8).fill(0),
      __wbindgen_throw: (at, length) => {
        throw new Error(this.#text(at, length));
      },
      [NEW_ERROR]: (at, length) => this.#hold(new Error(this.#text(at, length))),
      // Wasm asks for a copy here; a view does, as its memory does not grow before the view has been read.
      [NEW_BYTES]: (source) => {
        const bytes = value<ArrayBuffer | Uint8Array>(source);
        return this.#hold(bytes instanceof Uint8Array ? bytes : new Uint8Array(bytes));
      },
      __wbg_buffer: (memory) => this.#hold(value<WebAssembly.Memory>(memory).buffer),
      __wbg_newwithbyteoffsetandlength: (_, at, length) => this.#hold(this.#bytes(at, length)),
      __wbg_instanceof_Uint8Array: (handle) => value(handle) instanceof Uint8Array,
      __wbg_length: (handle) => value<Uint8Array>(handle).length,
      __wbg_set: (target, source, offset) => value<Uint8Array>(target).set(value(source), offset >>> 0),
      __wbg_values: (list) => this.#hold(value<unknown[]>(list).values()),
      __wbg_next: (iterator) => this.#hold(value<Iterator<unknown>>(iterator).next()),
      __wbg_done: (step) => value<IteratorResult<unknown>>(step).done,
      __wbg_value: (step) => this.#hold(value<IteratorResult<unknown>>(step).value),
    };
  }

  #call(write: (result: Pointer) => void): Uint32Array {
    try {
      write(this.#result);
    } catch (cause) {
      throw new Error("the SVG rasteriser gave up on it", { cause });
    }
    return new Uint32Array(this.#wasm.memory.buffer, this.#result, RESULT_WORDS);
  }

  #callFallible(write: (result: Pointer) => void): Pointer {
    const [pointer, error, failed] = this.#call(write);
    if (failed) throw new Error(`the SVG rasteriser refused it: ${(this.#values[error] as Error).message}`);
    return pointer;
  }

  /** Parses an SVG, in place of any earlier one. */
  load(svg: Uint8Array, { fontFiles, defaultFontFamily, background: color }: Setting): void {
    const background = color && toHexWithAlpha(color);
    const font = { defaultFontFamily, defaultFontSize: 16 };
    const options = Buffer.from(JSON.stringify({ dpi: 96, background, font }));
    this.#tree = this.#callFallible((result) => {
      this.free();
      const at = this.#wasm.__wbindgen_malloc(options.length, 1);
      this.#bytes(at, options.length).set(options);
      this.#wasm.resvg_new(result, this.#hold(svg), at, options.length, this.#hold(fontFiles));
    });
  }

  /** The SVG with its styles, units, copies, markers and text resolved into groups and paths. */
  simplified(): string {
    const [at, length] = this.#call((result) => this.#wasm.resvg_toString(result, this.#tree));
    const text = this.#text(at, length);
    this.#wasm.__wbindgen_free(at, length, 1);
    return text;
  }

  /** Premultiplied RGBA, as a view of the instance's memory. */
  render(): Uint8Array {
    this.#image = this.#callFallible((result) => this.#wasm.resvg_render(result, this.#tree));
    return this.#values[this.#wasm.renderedimage_pixels(this.#image)] as Uint8Array;
  }

  /** Frees the SVG and its pixels, for the next to use their memory. */
  free(): void {
    if (this.#image) this.#wasm.__wbg_renderedimage_free(this.#image);
    if (this.#tree) this.#wasm.__wbg_resvg_free(this.#tree);
    this.#image = 0;
    this.#tree = 0;
    this.#values.length = RESERVED_VALUES.length;
  }

  get memorySize(): number {
    return this.#wasm.memory.buffer.byteLength;
  }
}

/** Wasm memory never shrinks, so an instance that has grown past this is replaced. */
const MAX_KEPT_MEMORY = 24_000_000;

let kept: Resvg | undefined;

export function dropLargeResvg(): void {
  if (kept && kept.memorySize > MAX_KEPT_MEMORY) kept = undefined;
}

/**
 * Lends the one instance that all renders share, for as long as it is sound. A series of calls ends with
 * `dropLargeResvg`: were a large instance replaced after each call, they would pile up until they are collected.
 */
export function withResvg<Result>(module: WebAssembly.Module, use: (resvg: Resvg) => Result): Result {
  const resvg = kept ?? new Resvg(module);
  // Held back until the call succeeds, so that an instance that trapped is never used again.
  kept = undefined;
  const result = use(resvg);
  resvg.free();
  kept = resvg;
  return result;
}
