import { GATE_PATIENCE_MILLISECONDS, Gate } from "../../worker/admission/gate.ts";
import { withTimeout } from "../../worker/deadline.ts";
import { Problem } from "../../worker/problem.ts";
import type { Artifact } from "../../worker/render/artifact.ts";
import { localRunner, type Order, type Runner } from "../../worker/render/runner.ts";
import type { Task } from "../../worker/task.ts";
import { nodeHost, threadScript } from "../host.ts";
import { Thread } from "../thread.ts";
import type { Reply } from "./render.thread.ts";

/** Several times what the default limits allow a drawing to need. */
const MAX_HEAP_MEGABYTES = 1024;

/** Renders off the main thread, which goes on answering, and which can stop a render that runs away. */
export class RenderThreads {
  /** Admits one render for each thread. */
  readonly #gate: Gate;
  readonly #maxMilliseconds: number;
  readonly #all: Thread<Order, Reply>[] = [];
  readonly #idle: Thread<Order, Reply>[] = [];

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
    const thread = this.#idle.pop() ?? this.#add();
    const tooSlow = (): Problem =>
      new Problem(
        "limit-exceeded",
        `The render was stopped after ${this.#maxMilliseconds} ms, the RENDER_MILLISECONDS limit.`,
      );
    try {
      const reply = await withTimeout(this.#maxMilliseconds, tooSlow, (signal) =>
        thread.ask({ ...order, inputs: order.inputs.splice(0) }, signal),
      );
      if ("artifact" in reply) return reply.artifact;
      throw new Problem(reply.code, reply.message, { cause: reply.cause });
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "ERR_WORKER_OUT_OF_MEMORY") throw error;
      throw new Problem("limit-exceeded", `The render was stopped, because it needed over ${MAX_HEAP_MEGABYTES} MB.`);
    } finally {
      this.#idle.push(thread);
    }
  }

  #add(): Thread<Order, Reply> {
    const thread = new Thread<Order, Reply>(threadScript("node/server/render.thread.ts"), {
      resourceLimits: { maxOldGenerationSizeMb: MAX_HEAP_MEGABYTES },
    });
    this.#all.push(thread);
    return thread;
  }

  async stop(): Promise<void> {
    await Promise.all(this.#all.map((thread) => thread.stop()));
  }
}
