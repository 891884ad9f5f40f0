/** Sends work to Durable Objects, which get 30 s of CPU on the plan that gives a Worker 10 ms. */
import type { ObjectNamespace } from "../bindings.ts";
import { LATE, within } from "../deadline.ts";
import { Problem } from "../problem.ts";
import type { Artifact } from "../render/artifact.ts";
import type { Order, Runner } from "../render/runner.ts";
import type { EdgeCache } from "../storage/edge-cache.ts";
import type { Task } from "../task.ts";
import { requestFor, resultIn } from "./protocol.ts";

/** A slow drawing holds up only the work that shares its object. More objects would each be cold more often. */
const POOL_SIZES = { public: 4, private: 2, urgent: 1 };
/** An object waits 20 s for its turn at most, and computes for 30 s. */
const ANSWER_MILLISECONDS = 55_000;
/** A render in the Worker that has left no result after this long was killed. It is not tried again for a while. */
const KILLED_AFTER_MILLISECONDS = 5000;
const RETRY_KILLED_MILLISECONDS = 5 * 60_000;

export interface PoolTools {
  objects: ObjectNamespace;
  /** For when no object answers. */
  local: Runner;
  rendererVersion: string;
  baseUrl: string;
  cache: EdgeCache;
  task: Task;
}

/** The same work always has the same object, which therefore renders it once for all data centres. */
function objectNameFor({ key, work, inputs }: Order): string {
  const pool = work.isUrgent ? "urgent" : inputs.some(({ isPrivate }) => isPrivate) ? "private" : "public";
  return `${pool}-${Number.parseInt(key.slice(0, 8), 16) % POOL_SIZES[pool]}`;
}

/** Cloudflare marks the errors of a restart so. An overloaded object must not be asked again. */
function isRetryable(error: unknown): boolean {
  const { retryable, overloaded } = Object(error);
  return retryable === true && overloaded !== true;
}

async function askObject({ objects, rendererVersion, baseUrl }: PoolTools, order: Order): Promise<Artifact | Problem> {
  // A stub stays broken after an error, so each try has a new one.
  const ask = async (): Promise<Artifact | Problem> => {
    const stub = objects.get(objects.idFromName(objectNameFor(order)));
    return resultIn(await stub.fetch(baseUrl, requestFor(order, rendererVersion)));
  };
  const result = await within(
    ANSWER_MILLISECONDS,
    ask().catch((error) => (isRetryable(error) ? ask() : Promise.reject(error))),
  );
  if (result === LATE) throw new Error("The object did not answer.");
  return result;
}

/**
 * The free plan may kill a render in the Worker, and the reader then gets Cloudflare's error page. So the try is noted
 * first. Later readers find the note, and get the last good picture or a clear error.
 */
async function performLocally({ local, cache, task }: PoolTools, order: Order): Promise<Artifact> {
  // A drawing may need this for each of its links, and the notes would use up the request's subrequests.
  if (order.work.kind === "needs") return local.inTurn(order.work, () => local.perform(order));
  const name = `attempt/${order.key}`;
  const note = (beganAt: number): Promise<void> => cache.write(name, { details: { beganAt }, body: new Uint8Array() });
  const noted = await cache.open<{ beganAt: number }>(name);
  await noted?.response.body?.cancel();
  const age = task.now() - (noted?.details.beganAt ?? 0);
  if (age > KILLED_AFTER_MILLISECONDS && age < RETRY_KILLED_MILLISECONDS) {
    const message = "No render object answers, and this is too much work for the Worker alone. Try again later.";
    throw new Problem("busy", message, { headers: { "Retry-After": "60" } });
  }
  return local.inTurn(order.work, async () => {
    if (age >= RETRY_KILLED_MILLISECONDS) await note(task.now());
    return local.perform(order).finally(() => task.defer(note(0)));
  });
}

export function objectRunner(tools: PoolTools): Runner {
  return {
    // Each object has its own queue.
    inTurn: (_, run) => run(),
    async perform(order) {
      const result = await tools.task.tolerate("render object", () => askObject(tools, order));
      if (!result) return performLocally(tools, order);
      order.inputs.length = 0;
      tools.task.notes.renderedBy = "object";
      if (result instanceof Problem) throw result;
      return result;
    },
  };
}
