/** A thread that dies, as of lack of memory, cannot wake its caller, and a sleeping caller hears no events. This one does. */

import { parentPort } from "node:worker_threads";
import { threadScript } from "../../host.ts";
import { Thread } from "../../thread.ts";
import type { RenderReply, RenderRequest, ThreadJob } from "./render.ts";

const thread = new Thread<RenderRequest, RenderReply>(threadScript("node/plugins/core/pictures.thread.ts"));

parentPort?.on("message", async ({ request, port, done }: ThreadJob) => {
  const reply = await thread.ask(request).catch(
    (error: Error): RenderReply => ({
      sources: [request.drawing],
      pictures: [],
      failure: `The thread that renders it stopped: ${error.message}`,
    }),
  );
  port.postMessage(reply);
  Atomics.store(done, 0, 1);
  Atomics.notify(done, 0);
});
