// Reads a Worker's memory through workerd's inspector, since local workerd enforces no limit of its own.
import { once } from "node:events";
import { createServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";

/** The heap's figures leave out wasm memory, so every instance's is noted as it is made. */
const TRACK_WASM = `
  globalThis.wasmMemories = [];
  WebAssembly.Instance = class extends WebAssembly.Instance {
    constructor(...args) {
      super(...args);
      wasmMemories.push(...Object.values(this.exports).filter((each) => each instanceof WebAssembly.Memory).map((each) => new WeakRef(each)));
    }
  };`;
const WASM_SIZES = "wasmMemories.map((memory) => memory.deref()?.buffer.byteLength ?? 0)";

export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  server.close();
  return port;
}

export async function inspect(port) {
  const socket = new WebSocket(`ws://127.0.0.1:${port}/ws`, { headers: { Origin: "http://localhost" } });
  await once(socket, "open");
  const pending = new Map();
  const lost = Promise.reject(new Error("The inspector's socket has closed."));
  lost.catch(() => {});
  let contextId = 0;
  socket.addEventListener("message", ({ data }) => {
    const { id, result, error, method, params } = JSON.parse(data);
    if (method === "Runtime.executionContextCreated") contextId = params.context.id;
    pending.get(id)?.(error ? Promise.reject(new Error(error.message)) : result);
  });
  // A Worker that passes its heap cap takes the socket with it.
  socket.addEventListener("close", () => {
    for (const settle of pending.values()) settle(lost);
  });
  const send = (method, params) =>
    new Promise((resolve) => {
      pending.set(pending.size + 1, resolve);
      socket.send(JSON.stringify({ id: pending.size, method, params }));
    });
  const evaluate = async (expression) => {
    const { result, exceptionDetails } = await send("Runtime.evaluate", { expression, contextId, returnByValue: true });
    if (exceptionDetails) throw new Error(result.description);
    return result.value;
  };
  await send("Runtime.enable");
  await evaluate(`${TRACK_WASM} 0`);

  /** Array buffers, wasm and heap, garbage included. */
  const megabytes = async ({ withHeap = true } = {}) => {
    const [heap, wasm] = await Promise.all([send("Runtime.getHeapUsage"), evaluate(WASM_SIZES)]);
    return wasm.reduce((sum, size) => sum + size, (withHeap ? heap.usedSize : 0) + heap.backingStorageSize) / 1e6;
  };
  return {
    wasmInstances: async () => (await evaluate(WASM_SIZES)).length,
    /** What is left after a full collection, which taking a snapshot forces. */
    async retainedMegabytes() {
      await send("HeapProfiler.takeHeapSnapshot");
      return megabytes();
    },
    /** The most seen while `work` runs. The isolate answers between its tasks, such as a PNG's bands. */
    async peakMegabytes(work, options) {
      let [peak, isDone] = [0, false];
      const watch = async () => {
        for (; !isDone; await sleep(1)) peak = Math.max(peak, await megabytes(options));
      };
      const finish = () => {
        isDone = true;
      };
      await Promise.all([work().finally(finish), watch()]);
      return Math.max(peak, await megabytes(options));
    },
    close: () => socket.close(),
  };
}
