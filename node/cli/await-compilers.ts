import { setTimeout } from "node:timers/promises";

const INTERVAL_MILLISECONDS = 5;
/** Less CPU time than this in an interval means that only this thread has run. */
const IDLE_MICROSECONDS = 1500;
const MAX_INTERVALS = 400;

/**
 * Node 20 waits for V8's background compilers before it ends, and collects no garbage meanwhile. A compiler that needs a
 * collection then hangs the process (https://github.com/nodejs/node/issues/54918). So this waits with the event loop
 * running, which takes no longer. Later versions do not wait for wasm, and waiting here would slow them down.
 */
export async function awaitCompilers(): Promise<void> {
  if (!process.version.startsWith("v20.")) return;
  for (let interval = 0; interval < MAX_INTERVALS; interval++) {
    const before = process.cpuUsage();
    await setTimeout(INTERVAL_MILLISECONDS);
    const { user, system } = process.cpuUsage(before);
    if (user + system < IDLE_MICROSECONDS) return;
  }
}
