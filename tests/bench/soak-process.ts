// Usage: node --expose-gc soak-process.ts KIND COUNT. Prints the bytes retained after COUNT inputs, and after as many more.
import { setTimeout as sleep } from "node:timers/promises";
import { KINDS } from "../support/every-kind.ts";

const [kind, count] = [process.argv[2], Number(process.argv[3])];

async function retainedAfter(first) {
  for (let number = first; number < first + count; number++) await KINDS[kind](number);
  // Buffers and wasm memories are freed in the background, some time after a collection.
  for (let round = 0; round < 3; round++) {
    globalThis.gc();
    await sleep(50);
  }
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}

console.log(JSON.stringify([await retainedAfter(0), await retainedAfter(count)]));
