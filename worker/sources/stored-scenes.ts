import { readDocument } from "../../shared-render/index.ts";
import { alone } from "../admission/gate.ts";
import { readBody } from "../admission/read-body.ts";
import { sha256 } from "../digest.ts";
import { Problem } from "../problem.ts";
import type { Services } from "../services.ts";
import { unstamp } from "../storage/record.ts";
import { fixedSource, type Source } from "./source.ts";

/** 128 bits of the hash: short, and still beyond guessing. */
const ID_LENGTH = 32;

interface SceneDetails {
  hash: string;
  storedAt: number;
}

function noSuchScene(): Problem {
  return new Problem("source-not-found", "No scene is stored under this id.");
}

function keyOf(id: string): string {
  if (id.length !== ID_LENGTH || !/^[0-9a-f]+$/.test(id)) throw noSuchScene();
  return `scene/${id}`;
}

async function readDetails(services: Services, id: string): Promise<SceneDetails | undefined> {
  const stored = await services.store.open(keyOf(id));
  if (!stored) return undefined;
  await stored.body.cancel();
  const details = unstamp<SceneDetails>(stored.metadata);
  if (details) return details;
  throw new Problem(
    "misconfigured",
    "This scene was stored by a newer release, in a format that this one cannot read.",
  );
}

/** Keeps the bytes as they came, so that later releases can read more out of them. Refuses what cannot be drawn. */
export async function storeScene(services: Services, bytes: Uint8Array): Promise<{ id: string; isNew: boolean }> {
  const hash = await sha256(bytes);
  const id = hash.slice(0, ID_LENGTH);
  if (await readDetails(services, id)) return { id, isNew: false };
  await alone(() => services.renderer.describe(readDocument(bytes, services.config.limits)));
  await services.store.putBytes(keyOf(id), bytes, { hash, storedAt: services.now() } satisfies SceneDetails);
  return { id, isNew: true };
}

export async function deleteScene(services: Services, id: string): Promise<void> {
  const stored = await services.store.open(keyOf(id));
  if (!stored) throw noSuchScene();
  await stored.body.cancel();
  await services.store.delete(keyOf(id));
}

/** Asks KV even when the picture is cached, or a deleted scene would go on showing. */
export async function storedSource(services: Services, id: string): Promise<Source> {
  const details = await services.store.recall(keyOf(id), () => readDetails(services, id));
  if (!details) throw noSuchScene();
  return fixedSource(details.hash, async () => {
    const stored = await services.store.open(keyOf(id));
    if (!stored) throw noSuchScene();
    return readBody(services, stored);
  });
}
