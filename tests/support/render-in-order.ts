// A thread that renders the `[kind, number]` pairs it is given, `atOnce` at a time, and answers with their hashes.
import { createHash } from "node:crypto";
import { parentPort, workerData } from "node:worker_threads";
import { KINDS } from "./every-kind.ts";

const { order, atOnce } = workerData;
const hashes = {};

async function renderRest() {
  while (order.length > 0) {
    const [kind, number] = order.shift();
    const bytes = await KINDS[kind](number);
    hashes[`${kind} ${number}`] = createHash("sha256").update(bytes).digest("hex");
  }
}

await Promise.all(Array.from({ length: atOnce }, renderRest));
parentPort.postMessage(hashes);
