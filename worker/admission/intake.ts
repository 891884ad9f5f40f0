import { concatenate, inflateWithin, inputTooLarge, type Limits } from "../../shared-render/index.ts";
import type { Ticket } from "./gate.ts";

/** Most drawings are smaller, and never wait behind a large one. */
const UNCOUNTED_BYTES = 128 * 1024;

/** Takes one request's input into memory: within the `inputBytes` limit, and only as fast as the isolate has room. */
export class Intake {
  readonly #limits: Limits;
  readonly #room: Ticket;

  constructor(limits: Limits, room: Ticket) {
    this.#limits = limits;
    this.#room = room;
  }

  /** `signal` ends a read that stalls, and its reason is thrown. */
  async read(
    message: { body: ReadableStream<Uint8Array> | null; headers?: Headers },
    signal?: AbortSignal,
    maxBytes: number = this.#limits.inputBytes,
  ): Promise<Uint8Array> {
    if (!message.body) return new Uint8Array();
    const limits = { ...this.#limits, inputBytes: maxBytes };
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
        if (size > UNCOUNTED_BYTES) await this.#room.take(step.value.length);
        chunks.push(step.value);
      }
      signal?.throwIfAborted();
      return chunks.length === 1 ? chunks[0] : concatenate(chunks);
    } finally {
      signal?.removeEventListener("abort", cancel);
      reader.releaseLock();
    }
  }

  /** Only inflating tells the size of the result, so a large one is inflated again once there is room for it. */
  async inflate(compressed: Uint8Array): Promise<Uint8Array> {
    let bytes: Uint8Array | undefined = inflateWithin(compressed, this.#limits);
    const size = bytes.length;
    if (size <= UNCOUNTED_BYTES) return bytes;
    bytes = undefined;
    await this.#room.take(size);
    return inflateWithin(compressed, this.#limits);
  }
}
