import { concatenate, inflateWithin, inputTooLarge } from "../../shared-render/index.ts";
import type { Services } from "../services.ts";

/** Most drawings are smaller, and never wait behind a large one. */
const UNCOUNTED_BYTES = 128 * 1024;

/**
 * Reads a body within the `inputBytes` limit, and only as fast as the isolate has room for it.
 * `signal` ends a read that stalls, and its reason is thrown.
 */
export async function readBody(
  services: Services,
  message: { body: ReadableStream<Uint8Array> | null; headers?: Headers },
  signal?: AbortSignal,
): Promise<Uint8Array> {
  if (!message.body) return new Uint8Array();
  const { limits } = services.config;
  const reader = message.body.getReader();
  const cancel = (): void => void reader.cancel().catch(() => {});
  signal?.addEventListener("abort", cancel);
  const chunks: Uint8Array[] = [];
  let size = 0;
  try {
    if (Number(message.headers?.get("Content-Length")) > limits.inputBytes) throw inputTooLarge(limits);
    for (let step = await reader.read(); !step.done; step = await reader.read()) {
      size += step.value.length;
      if (size > limits.inputBytes) throw inputTooLarge(limits);
      if (size > UNCOUNTED_BYTES) await services.inputs.take(step.value.length);
      chunks.push(step.value);
    }
    signal?.throwIfAborted();
    return chunks.length === 1 ? chunks[0] : concatenate(chunks);
  } finally {
    signal?.removeEventListener("abort", cancel);
    reader.releaseLock();
  }
}

/** Inflates once there is room for the result. Only inflating tells its size, so a large one is inflated twice. */
export async function inflateInTurn(services: Services, compressed: Uint8Array): Promise<Uint8Array> {
  const { limits } = services.config;
  let bytes: Uint8Array | undefined = inflateWithin(compressed, limits);
  const size = bytes.length;
  if (size <= UNCOUNTED_BYTES) return bytes;
  bytes = undefined;
  await services.inputs.take(size);
  return inflateWithin(compressed, limits);
}
