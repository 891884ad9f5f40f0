import { parentPort } from "node:worker_threads";
import type { RenderReply, ThreadJob } from "./render.ts";

parentPort?.on("message", async ({ request, port, done }: ThreadJob) => {
  // Imported here, so that even a renderer that fails to load wakes the caller.
  const reply = await import("./render-file.ts")
    .then(({ renderFile }) => renderFile(request))
    .catch((error): RenderReply => ({ sources: [], pictures: [], failure: String(error) }));
  port.postMessage(reply);
  Atomics.store(done, 0, 1);
  Atomics.notify(done, 0);
});
