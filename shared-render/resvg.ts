/**
 * A thin layer over resvg-wasm's exports. The package's own glue can be initialised only once, but wasm memory never
 * shrinks and a trap spoils an instance, so we need to be able to start another.
 */
import type { RenderHost } from "./host.ts";

type Pointer = number;
/** An index into the table of JavaScript values that the wasm holds. */
type Handle = number;

interface Exports {
  memory: WebAssembly.Memory;
  __wbindgen_malloc(size: number, alignment: number): Pointer;
  __wbindgen_add_to_stack_pointer(change: number): Pointer;
  resvg_new(result: Pointer, svg: Handle, options: Pointer, optionsLength: number, fonts: Handle): void;
  resvg_render(result: Pointer, tree: Pointer): void;
  renderedimage_pixels(image: Pointer): Handle;
  __wbg_resvg_free(tree: Pointer): void;
  __wbg_renderedimage_free(image: Pointer): void;
}

export interface PaintOptions {
  /** A CSS colour. */
  background?: string;
  /** Font files, and resvg's settings for choosing among them. */
  fonts?: { files: Uint8Array[]; settings: Record<string, unknown> };
}

/** wasm-bindgen keeps the lowest handles for constants. */
const FIRST_HANDLE = 132;
const RESULT_SIZE = 16;
const LARGEST_KEPT_MEMORY = 24_000_000;

class Instance {
  readonly wasm: Exports;
  readonly #values: unknown[] = new Array(FIRST_HANDLE);

  constructor(module: WebAssembly.Module) {
    const callbacks = this.#callbacks();
    const unexpected = (): never => {
      throw new Error("resvg called an import that it should not need.");
    };
    // The names end in a hash of their signature.
    const wbg = WebAssembly.Module.imports(module).map(({ name }) => {
      const callback = callbacks[name.replace(/^__wb(?:g|indgen)_|_[\da-f]{16}$/g, "")];
      return [name, callback ?? unexpected];
    });
    this.wasm = new WebAssembly.Instance(module, { wbg: Object.fromEntries(wbg) }).exports as unknown as Exports;
  }

  #hold(value: unknown): Handle {
    return this.#values.push(value) - 1;
  }

  #value<Value>(handle: Handle): Value {
    return this.#values[handle] as Value;
  }

  #string(at: Pointer, length: number): string {
    return new TextDecoder().decode(new Uint8Array(this.wasm.memory.buffer, at, length));
  }

  #callbacks(): Record<string, (a: number, b: number, c: number) => unknown> {
    return {
      memory: () => this.#hold(this.wasm.memory),
      buffer: (memory) => this.#hold(this.#value<WebAssembly.Memory>(memory).buffer),
      newwithbyteoffsetandlength: (buffer, at, length) =>
        this.#hold(new Uint8Array(this.#value<ArrayBuffer>(buffer), at, length)),
      // Both `new Error(text)` and `new Uint8Array(source)`. A source that is a view is not copied, which saves a pass.
      new: (first, length) => {
        if (length !== undefined) return this.#hold(new Error(this.#string(first, length)));
        const source = this.#value<Uint8Array | ArrayBuffer>(first);
        return this.#hold(source instanceof Uint8Array ? source : new Uint8Array(source));
      },
      length: (bytes) => this.#value<Uint8Array>(bytes).length,
      set: (target, source, at) => this.#value<Uint8Array>(target).set(this.#value(source), at),
      instanceof_Uint8Array: (value) => this.#value(value) instanceof Uint8Array,
      string_get: (result) => new Int32Array(this.wasm.memory.buffer, result, 2).fill(0),
      values: (array) => this.#hold(this.#value<unknown[]>(array).values()),
      next: (iterator) => this.#hold(this.#value<Iterator<unknown>>(iterator).next()),
      done: (step) => this.#value<IteratorResult<unknown>>(step).done,
      value: (step) => this.#hold(this.#value<IteratorResult<unknown>>(step).value),
      object_drop_ref: () => undefined,
      throw: (at, length) => {
        throw new Error(this.#string(at, length));
      },
    };
  }

  /** Calls an export that returns a Rust `Result`. */
  #unwrap(call: (result: Pointer) => void): Pointer {
    const at = this.wasm.__wbindgen_add_to_stack_pointer(-RESULT_SIZE);
    call(at);
    const [value, error, hasFailed] = new Int32Array(this.wasm.memory.buffer, at, 3);
    this.wasm.__wbindgen_add_to_stack_pointer(RESULT_SIZE);
    if (hasFailed) throw this.#value(error);
    return value;
  }

  paint<Result>(svg: Uint8Array, { background, fonts }: PaintOptions, use: (rgba: Uint8Array) => Result): Result {
    const { wasm } = this;
    const options = new TextEncoder().encode(JSON.stringify({ background, font: fonts?.settings }));
    const optionsAt = wasm.__wbindgen_malloc(options.length, 1);
    new Uint8Array(wasm.memory.buffer).set(options, optionsAt);
    const fontFiles = fonts ? this.#hold(fonts.files) : 0;
    const tree = this.#unwrap((result) =>
      wasm.resvg_new(result, this.#hold(svg), optionsAt, options.length, fontFiles),
    );
    const image = this.#unwrap((result) => wasm.resvg_render(result, tree));
    const result = use(this.#value(wasm.renderedimage_pixels(image)));
    wasm.__wbg_renderedimage_free(image);
    wasm.__wbg_resvg_free(tree);
    this.#values.length = FIRST_HANDLE;
    return result;
  }
}

export class Resvg {
  readonly #module: WebAssembly.Module;
  #instance: Instance | undefined;

  constructor(module: WebAssembly.Module) {
    this.#module = module;
  }

  /** Paints an SVG at its own size. `use` gets premultiplied RGBA, which is valid only until it returns. */
  paint<Result>(svg: Uint8Array, options: PaintOptions, use: (rgba: Uint8Array) => Result): Result {
    const instance = this.#instance ?? new Instance(this.#module);
    // Held back until the call succeeds, so that an instance that trapped is never used again.
    this.#instance = undefined;
    const result = instance.paint(svg, options, use);
    if (instance.wasm.memory.buffer.byteLength <= LARGEST_KEPT_MEMORY) this.#instance = instance;
    return result;
  }
}

let shared: Resvg | undefined;

export async function loadResvg(host: RenderHost): Promise<Resvg> {
  shared ??= new Resvg(await host.loadWasm("resvg"));
  return shared;
}
