/** Shares tasks between this thread and others. Each takes the next task when it is free, so none waits for another. */
import { availableParallelism } from "node:os";
import { setImmediate } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import { threadScript } from "../../host.ts";
import { causeOf } from "../failure.ts";
import type { Inputs } from "../inputs.ts";
import { exportDrawing, type Outcome, type Settings, type Task } from "./export.ts";

export interface Work {
  tasks: readonly Task[];
  settings: Settings;
  /** In shared memory: how many tasks have been taken. */
  taken: Int32Array;
}

/** A thread takes about as long to start and warm up as this many drawings take to render. */
const TASKS_PER_THREAD = 8;

/** Does the next task that nobody has taken, if there is one. */
export async function takeTask(
  { tasks, settings, taken }: Work,
  inputs: Inputs,
): Promise<[number, Outcome] | undefined> {
  const index = Atomics.add(taken, 0, 1);
  return index < tasks.length ? [index, await exportDrawing(tasks[index], settings, inputs)] : undefined;
}

/** Gives the outcomes in the order of the tasks. */
export async function* exportAll(
  tasks: readonly Task[],
  settings: Settings,
  inputs: Inputs,
): AsyncGenerator<[Task, Outcome]> {
  const work: Work = { tasks, settings, taken: new Int32Array(new SharedArrayBuffer(4)) };
  const outcomes = new Map<number, Outcome>();
  const threads = new Set<Worker>();
  let failure = "Its thread stopped.";
  let wake = (): void => {};
  while (threads.size < Math.min(availableParallelism() - 1, Math.floor(tasks.length / TASKS_PER_THREAD))) {
    const thread = new Worker(threadScript("node/cli/exports/export.thread.ts"), { workerData: work });
    threads.add(thread);
    thread.on("message", (done: [number, Outcome]) => {
      outcomes.set(...done);
      wake();
    });
    thread.on("error", (error) => {
      failure = causeOf(error);
    });
    thread.on("exit", () => {
      threads.delete(thread);
      wake();
    });
  }

  try {
    for (const [index, task] of tasks.entries()) {
      while (!outcomes.has(index)) {
        const done = await takeTask(work, inputs);
        if (done) {
          outcomes.set(...done);
          // Lets the other threads' messages in.
          await setImmediate();
        } else if (threads.size === 0) break;
        else
          await new Promise<void>((resolve) => {
            wake = resolve;
          });
      }
      yield [task, outcomes.get(index) ?? { failure }];
      outcomes.delete(index);
    }
  } finally {
    await Promise.all([...threads].map((thread) => thread.terminate()));
  }
}
