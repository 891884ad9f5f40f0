import { rendererVersionOf, WORKER_LIMITS } from "../../shared-render/index.ts";
import { createInputGate } from "../admission/gate.ts";
import { Intake } from "../admission/intake.ts";
import type { AppOptions } from "../app-options.ts";
import type { Bindings } from "../bindings.ts";
import { toProblem } from "../problem.ts";
import type { Artifact, ArtifactDetails } from "../render/artifact.ts";
import { localRunner, type Order } from "../render/runner.ts";
import { EdgeCache } from "../storage/edge-cache.ts";
import { workerHost } from "../storage/fonts.ts";
import { Memory } from "../storage/memory.ts";
import { Task } from "../task.ts";
import { orderIn, refusalOf, responseFor } from "./protocol.ts";

// Objects may share an isolate, so they share what bounds its memory. The Worker has a gate of its own, or an input
// that it holds there would keep its copy out of an object in the same isolate.
const inputGate = createInputGate();
const memory = new Memory();

/** Performs the Worker's orders, each once. It stores nothing, and holds no timer between them. */
export class RenderObjectBase {
  readonly #env: Bindings;
  readonly #options: AppOptions;
  /** Unlike a Worker's requests, an object's may await each other: if one is killed, all are. */
  readonly #underWay = new Map<string, Promise<Artifact>>();

  constructor(env: Bindings, options: AppOptions) {
    this.#env = env;
    this.#options = options;
  }

  async fetch(request: Request): Promise<Response> {
    const task = new Task(this.#options);
    const room = inputGate.ticket();
    task.atEnd(() => room.close());
    try {
      const refusal = refusalOf(request, rendererVersionOf(this.#options.fontManifest));
      if (refusal) return refusal;
      // The Worker has applied the limit on each input.
      const order = orderIn(await new Intake(WORKER_LIMITS, room).read(request, undefined, Infinity));
      task.notes.work = order.work.kind;
      return responseFor(await this.#once(order, request.url.replace(/\/$/, ""), task));
    } catch (error) {
      const problem = toProblem(error);
      task.noteProblem(problem);
      return responseFor(problem);
    } finally {
      // An object lives until its pending work is done.
      void task.finish();
    }
  }

  #once(order: Order, baseUrl: string, task: Task): Promise<Artifact> {
    const { key } = order;
    const result =
      this.#underWay.get(key) ?? this.#obtain(order, baseUrl, task).finally(() => this.#underWay.delete(key));
    this.#underWay.set(key, result);
    return result;
  }

  /** An object stays in one data centre, whose cache thereby serves all the others. */
  async #obtain(order: Order, baseUrl: string, task: Task): Promise<Artifact> {
    const cache = new EdgeCache(this.#options, baseUrl, memory, task);
    const name = `render/${order.key}`;
    const cached = await cache.get<ArtifactDetails>(name);
    if (cached) return cached;
    const runner = localRunner(workerHost(this.#options, this.#env, task), task);
    return runner.inTurn(order.work, async () => {
      const artifact = await runner.perform(order).finally(() => Object.assign(task.notes, { renderedBy: "object" }));
      await cache.put(name, artifact);
      return artifact;
    });
  }
}
