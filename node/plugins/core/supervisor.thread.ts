/** A thread that dies, as of lack of memory, cannot wake its caller, and a sleeping caller hears no events. This one does. */
import { parentPort, Worker } from "node:worker_threads";
import { threadScript } from "../../host.ts";
import type { RenderReply, RenderRequest, ThreadJob } from "./render.ts";

let thread: Worker | undefined;
let onReply: (reply: RenderReply) => void = () => {};
let onDeath: (cause: string) => void = () => {};

function startThread(): Worker {
  let cause: string | undefined;
  return new Worker(threadScript("node/plugins/core/pictures.thread.ts"))
    .on("message", (reply) => onReply(reply))
    .on("error", (error) => {
      cause = error instanceof Error ? error.message : String(error);
    })
    .on("exit", (status) => {
      thread = undefined;
      onDeath(cause ?? `It exited with status ${status}.`);
    });
}

/** The caller sleeps, so there is one request at a time. */
function render(request: RenderRequest): Promise<RenderReply> {
  return new Promise((resolve, reject) => {
    [onReply, onDeath] = [resolve, reject];
    thread ??= startThread();
    thread.postMessage(request);
  });
}

parentPort?.on("message", async ({ request, port, done }: ThreadJob) => {
  const reply = await render(request).catch(
    (cause): RenderReply => ({
      sources: [request.drawing],
      pictures: [],
      failure: `The thread that renders it stopped: ${cause}`,
    }),
  );
  port.postMessage(reply);
  Atomics.store(done, 0, 1);
  Atomics.notify(done, 0);
});
