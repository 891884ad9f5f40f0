import { lacksFrontMatter } from "../../shared-render/index.ts";
import type { Intake } from "../admission/intake.ts";
import type { PassRateLimit } from "../admission/rate-limit.ts";
import { sha256 } from "../digest.ts";
import { Problem } from "../problem.ts";
import { readVersioned } from "../storage/record.ts";
import { isKeyBusy, type Store } from "../storage/store.ts";
import { fixedSource, type Source } from "./source.ts";

/** 128 bits of the hash: short, and still beyond guessing. */
const ID_LENGTH = 32;

interface SceneDetails {
  hash: string;
  storedAt: number;
  /** Absent from the first release's records. */
  isPlain?: boolean;
}

function noSuchScene(): Problem {
  return new Problem("source-not-found", "No scene is stored under this id.");
}

function keyOf(id: string): string {
  if (id.length !== ID_LENGTH || !/^[0-9a-f]+$/.test(id)) throw noSuchScene();
  return `scene/${id}`;
}

async function readDetails(store: Store, id: string): Promise<SceneDetails | undefined> {
  const stored = await store.open(keyOf(id));
  if (!stored) return undefined;
  await stored.body.cancel();
  const details = readVersioned<SceneDetails>(stored.metadata);
  if (details) return details;
  throw new Problem(
    "misconfigured",
    "This scene was stored by a newer release, in a format that this one cannot read.",
  );
}

/** Keeps the bytes as they came, so that later releases can read more out of them. */
export async function storeScene(
  store: Store,
  bytes: Uint8Array,
  storedAt: number,
  refuseUndrawable: () => Promise<unknown>,
): Promise<{ id: string; isNew: boolean }> {
  const hash = await sha256(bytes);
  const id = hash.slice(0, ID_LENGTH);
  if (await readDetails(store, id)) return { id, isNew: false };
  await refuseUndrawable();
  const details: SceneDetails = { hash, storedAt, isPlain: lacksFrontMatter(bytes) };
  try {
    await store.putBytes(keyOf(id), bytes, details);
    return { id, isNew: true };
  } catch (error) {
    // Others are storing the same scene.
    if (isKeyBusy(error) && (await readDetails(store, id))) return { id, isNew: false };
    throw error;
  }
}

export async function deleteScene(store: Store, id: string): Promise<void> {
  const stored = await store.open(keyOf(id));
  if (!stored) throw noSuchScene();
  await stored.body.cancel();
  await store.delete(keyOf(id));
}

/** Asks KV even when the picture is cached, or a deleted scene would go on showing. */
export async function storedSource(
  store: Store,
  intake: Intake,
  id: string,
  passRateLimit: PassRateLimit,
): Promise<Source> {
  const details = await store.recall<SceneDetails | undefined>(keyOf(id), async (earlier) => {
    if (!earlier) await passRateLimit();
    return readDetails(store, id);
  });
  if (!details) throw noSuchScene();
  return fixedSource(details.hash, details.isPlain === true, async () => {
    const stored = await store.open(keyOf(id));
    if (!stored) throw noSuchScene();
    return intake.read(stored);
  });
}
