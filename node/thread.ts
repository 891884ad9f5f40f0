import { once } from "node:events";
import { Worker, type WorkerOptions } from "node:worker_threads";

/** A worker thread that answers one request at a time. It starts when first asked, and again after it has ended. */
export class Thread<Request, Reply> {
  readonly #script: URL;
  readonly #options: WorkerOptions | undefined;
  #worker: Worker | undefined;

  constructor(script: URL, options?: WorkerOptions) {
    this.#script = script;
    this.#options = options;
  }

  /** Rejects as soon as the thread dies. `signal` stops the thread, and rejects too. */
  ask(request: Request, signal?: AbortSignal): Promise<Reply> {
    this.#worker ??= this.#start();
    this.#worker.postMessage(request);
    return once(this.#worker, "message", { signal }).then(
      ([reply]) => reply,
      async (error: unknown) => {
        await this.stop();
        throw error;
      },
    );
  }

  /** A request under way is left unanswered, so that a shutdown is not recorded as its failure. */
  async stop(): Promise<void> {
    const worker = this.#worker;
    this.#worker = undefined;
    await worker?.terminate();
  }

  #start(): Worker {
    const worker = new Worker(this.#script, this.#options);
    // Without a listener, an error between two requests would end the process.
    worker.on("error", () => {});
    return worker.on("exit", (status) => {
      if (this.#worker !== worker) return;
      this.#worker = undefined;
      worker.emit("error", new Error(`It exited with status ${status}.`));
    });
  }
}
