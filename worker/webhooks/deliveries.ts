import * as v from "valibot";
import type { Store } from "../storage/store.ts";

const KEEP_SECONDS = 7 * 24 * 60 * 60;

const FAILURE = v.object({ code: v.string(), detail: v.string() });

const OUTCOME = v.object({
  path: v.optional(v.string()),
  state: v.picklist(["queued", "retrying", "rendered", "removed", "failed"]),
  urls: v.optional(v.array(v.string())),
  warnings: v.optional(v.array(v.string())),
  error: v.optional(FAILURE),
});

export const DELIVERY_STATUS = v.object({
  id: v.string(),
  state: v.picklist(["queued", "running", "done", "failed"]),
  event: v.string(),
  receivedAt: v.string(),
  repository: v.optional(v.string()),
  ref: v.optional(v.string()),
  commit: v.optional(v.string()),
  notes: v.array(v.string()),
  files: v.array(OUTCOME),
  error: v.optional(FAILURE),
});

export type Outcome = v.InferOutput<typeof OUTCOME>;
export type DeliveryStatus = v.InferOutput<typeof DELIVERY_STATUS>;

/** One attempt at a delivery. A redelivery has the same id and a new run. */
export interface Run {
  id: string;
  run: string;
}

/** What a delivery set out to do. Each `queued` file later gets an outcome of its own. */
export interface Plan {
  commit?: string;
  notes: string[];
  files: Outcome[];
  error?: v.InferOutput<typeof FAILURE>;
}

export interface Delivery extends Run, Pick<DeliveryStatus, "event" | "receivedAt" | "repository" | "ref"> {
  isPrivate: boolean;
  /** Set if the plan was known on delivery. Otherwise a job writes it. */
  plan?: Plan;
}

// Each writer has its own key: KV takes one write a second for a key, and cannot merge.

export function saveDelivery(store: Store, delivery: Delivery): Promise<void> {
  return store.put(`delivery/${delivery.id}`, delivery, KEEP_SECONDS);
}

export function savePlan(store: Store, { id, run }: Run, plan: Plan): Promise<void> {
  return store.put(`delivery/${id}/${run}/plan`, plan, KEEP_SECONDS);
}

export function saveOutcome(store: Store, { id, run }: Run, index: number, outcome: Outcome): Promise<void> {
  return store.put(`delivery/${id}/${run}/${index}`, outcome, KEEP_SECONDS);
}

function deliveryState(plan: Plan | undefined, files: Outcome[]): DeliveryStatus["state"] {
  if (!plan) return "queued";
  if (files.some(({ state }) => state === "queued" || state === "retrying")) return "running";
  return plan.error || files.some(({ state }) => state === "failed") ? "failed" : "done";
}

export async function readDelivery(
  store: Store,
  id: string,
): Promise<{ status: DeliveryStatus; isPrivate: boolean } | undefined> {
  const delivery = /^[0-9a-f]{32}$/.test(id) ? await store.get<Delivery>(`delivery/${id}`) : undefined;
  if (!delivery) return undefined;
  const { run, isPrivate, plan: givenPlan, ...facts } = delivery;
  const plan = givenPlan ?? (await store.get<Plan>(`delivery/${id}/${run}/plan`));
  const files = await Promise.all(
    (plan?.files ?? []).map(async (file, index) =>
      file.state === "queued" ? ((await store.get<Outcome>(`delivery/${id}/${run}/${index}`)) ?? file) : file,
    ),
  );
  return { isPrivate, status: { ...facts, state: deliveryState(plan, files), notes: [], ...plan, files } };
}

/** All that a stranger may know of a private delivery: names, paths and messages all tell of the content. */
export function redact({ id, state, event, receivedAt }: DeliveryStatus): DeliveryStatus {
  const notes = ["The details are private. Send the API token, or sign this URL."];
  return { id, state, event, receivedAt, notes, files: [] };
}
