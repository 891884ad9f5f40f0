// Usage: node --expose-gc growth-process.ts FORMAT < SCENE. Prints one scene's time and memory.
import { readFileSync, writeFileSync } from "node:fs";
import { renderScene } from "../support/render.ts";

const [format] = process.argv.slice(2);
const bytes = readFileSync(0);
await renderScene([{ type: "text", text: "warm" }], { format });
globalThis.gc();
// Linux's mark of peak memory, reset here. `maxRSS` would include the parent process's.
const peakBytes = () => 1024 * Number(/VmHWM:\s*(\d+)/.exec(readFileSync("/proc/self/status", "utf8"))[1]);
writeFileSync("/proc/self/clear_refs", "5");
const before = peakBytes();
await renderScene(bytes, { format });
const grown = peakBytes() - before;

const started = performance.now();
await renderScene(bytes, { format });
console.log(JSON.stringify({ ms: performance.now() - started, bytes: grown }));
