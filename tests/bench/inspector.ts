// Reads a Worker's memory, since local workerd enforces no limit of its own. Its inspector answers only between tasks,
// and a render is one task, so the peaks inside it come from V8's log of garbage collections.
import { once } from "node:events";
import { createServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";

export const TRACE_FLAGS = ["--trace-gc", "--trace-gc-verbose", "--expose-gc"];
export const V8_MEGABYTE = 2 ** 20 / 1e6;
/** Milliseconds for the log to come through Wrangler. */
const LOG_DELAY = 100;
const PATIENCE = 60_000;
/** The heap before a collection, and the array buffers after it. */
const COLLECTION = /\[(\d+:\w+)\][^\n]* ms: \D+([\d.]+) \([\d.]+\) -> .*?\[\1\] Backing store memory: +(\d+) KB/gs;

/** The heap's figures leave out wasm memory, so every instance's is noted as it is made. */
const TRACK_WASM = `
  globalThis.wasmMemories = new Map();
  WebAssembly.Instance = class extends WebAssembly.Instance {
    constructor(module, imports) {
      super(module, imports);
      const memory = Object.values(this.exports).find((each) => each instanceof WebAssembly.Memory);
      wasmMemories.set(module, { memory, replaced: wasmMemories.get(module)?.peak() ?? 0, peak() {
        return Math.max(this.replaced, this.memory.buffer.byteLength);
      } });
    }
  };`;
const WASM_PEAKS = "[...wasmMemories.values()].map((each) => each.peak())";
const FORGET_REPLACED = "for (const each of wasmMemories.values()) each.replaced = 0";

export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  server.close();
  return port;
}

export async function connect(port) {
  const socket = new WebSocket(`ws://127.0.0.1:${port}/ws`, { headers: { Origin: "http://localhost" } });
  await once(socket, "open");
  const pending = new Map();
  let contextId = 0;
  socket.addEventListener("message", ({ data }) => {
    const { id, result, error, method, params } = JSON.parse(data);
    if (method === "Runtime.executionContextCreated") contextId = params.context.id;
    pending.get(id)?.(error ? Promise.reject(new Error(error.message)) : result);
  });
  const send = (method, params) =>
    new Promise((resolve, reject) => {
      setTimeout(() => reject(new Error(`The inspector did not answer ${method}.`)), PATIENCE).unref();
      pending.set(pending.size + 1, resolve);
      socket.send(JSON.stringify({ id: pending.size, method, params }));
    });
  const evaluate = async (expression) => {
    const { result, exceptionDetails } = await send("Runtime.evaluate", { expression, contextId, returnByValue: true });
    if (exceptionDetails) throw new Error(result.description);
    return result.value;
  };
  return { send, evaluate, close: () => socket.close() };
}

/** The Worker must have been started with `TRACE_FLAGS`. */
export async function inspect({ server, inspectorPort }) {
  const { send, evaluate, close } = await connect(inspectorPort);
  await send("Runtime.enable");
  await evaluate(`${TRACK_WASM} gc()`);
  for (let waited = 0; server.output().search(COLLECTION) < 0; waited += LOG_DELAY) {
    if (waited > PATIENCE) throw new Error("V8's log of garbage collections is missing, or has a new form.");
    await sleep(LOG_DELAY);
  }

  /** In megabytes, garbage included. */
  const usage = async () => {
    const [heap, wasm] = await Promise.all([send("Runtime.getHeapUsage"), evaluate(WASM_PEAKS)]);
    const wasmBytes = wasm.reduce((sum, size) => sum + size, 0);
    return { heap: heap.usedSize / 1e6, buffers: heap.backingStorageSize / 1e6, wasm: wasmBytes / 1e6 };
  };
  return {
    wasmInstances: async () => (await evaluate(WASM_PEAKS)).length,
    /** What is left after a full collection. */
    async retainedMegabytes() {
      // Array buffers are freed in the background, which the second collection waits for.
      await evaluate(`${FORGET_REPLACED}; gc(); gc()`);
      const { heap, buffers, wasm } = await usage();
      return heap + buffers + wasm;
    },
    /** The most while `work` runs, in megabytes. Wasm memory counts at its largest throughout. */
    async peaksOf(work) {
      await sleep(LOG_DELAY);
      const logStart = server.output().length;
      await work();
      const last = await usage();
      await sleep(LOG_DELAY);
      const collections = Array.from(server.output().slice(logStart).matchAll(COLLECTION), ([, , heap, buffers]) => ({
        heap: heap * V8_MEGABYTE,
        buffers: (buffers * V8_MEGABYTE) / 1024,
      }));
      const most = (size) => last.wasm + Math.max(...[last, ...collections].map(size));
      return { all: most(({ heap, buffers }) => heap + buffers), outsideHeap: most(({ buffers }) => buffers) };
    },
    close,
  };
}
