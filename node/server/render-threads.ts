import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { GATE_PATIENCE_MILLISECONDS, Gate } from "../../worker/admission/gate.ts";
import { withTimeout } from "../../worker/deadline.ts";
import { Problem } from "../../worker/problem.ts";
import type { Artifact } from "../../worker/render/artifact.ts";
import { localRunner, type Order, type Runner } from "../../worker/render/runner.ts";
import type { Task } from "../../worker/task.ts";
import { nodeHost, threadScript } from "../host.ts";
import type { Reply } from "./render.thread.ts";

/** Several times what the default limits allow a drawing to need. */
const MAX_HEAP_MEGABYTES = 1024;

/** Renders off the main thread, which goes on answering, and which can stop a render that runs away. */
export class RenderThreads {
  /** Admits one render for each thread. */
  readonly #gate: Gate;
  readonly #maxMilliseconds: number;
  readonly #all = new Set<Worker>();
  readonly #idle: Worker[] = [];

  constructor(count: number, maxMilliseconds: number) {
    this.#gate = new Gate(count, GATE_PATIENCE_MILLISECONDS);
    this.#maxMilliseconds = maxMilliseconds;
  }

  /** Urgent work is small and must not wait for a thread, so it stays on this one. */
  runnerFor(task: Task): Runner {
    const local = localRunner(nodeHost, task);
    return {
      inTurn: (work, run) => (work.isUrgent ? run() : this.#gate.run(run)),
      perform: (order) => {
        if (order.work.isUrgent) return local.perform(order);
        task.notes.renderedBy = "thread";
        return this.#perform(order);
      },
    };
  }

  async #perform(order: Order): Promise<Artifact> {
    const thread = this.#idle.pop() ?? this.#start();
    thread.postMessage({ ...order, inputs: order.inputs.splice(0) } satisfies Order);
    const reply = await this.#replyOf(thread);
    this.#idle.push(thread);
    if ("artifact" in reply) return reply.artifact;
    throw new Problem(reply.code, reply.message, { cause: reply.cause });
  }

  async stop(): Promise<void> {
    await Promise.all([...this.#all].map((thread) => thread.terminate()));
  }

  #start(): Worker {
    const thread = new Worker(threadScript("node/server/render.thread.ts"), {
      resourceLimits: { maxOldGenerationSizeMb: MAX_HEAP_MEGABYTES },
    });
    this.#all.add(thread);
    // An error ends the thread. The render that it belongs to, if any, reports it.
    thread.on("error", () => {});
    return thread.on("exit", () => {
      this.#all.delete(thread);
      if (this.#idle.includes(thread)) this.#idle.splice(this.#idle.indexOf(thread), 1);
    });
  }

  async #replyOf(thread: Worker): Promise<Reply> {
    const tooSlow = (): Problem =>
      new Problem(
        "limit-exceeded",
        `The render was stopped after ${this.#maxMilliseconds} ms, the RENDER_MILLISECONDS limit.`,
      );
    try {
      return (await withTimeout(this.#maxMilliseconds, tooSlow, (signal) => once(thread, "message", { signal })))[0];
    } catch (error) {
      await thread.terminate();
      if ((error as NodeJS.ErrnoException).code !== "ERR_WORKER_OUT_OF_MEMORY") throw error;
      throw new Problem("limit-exceeded", `The render was stopped, because it needed over ${MAX_HEAP_MEGABYTES} MB.`);
    }
  }
}
