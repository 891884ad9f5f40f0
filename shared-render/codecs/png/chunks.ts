import { viewOf } from "../../bytes.ts";

export interface PngChunk {
  type: string;
  data: Uint8Array;
  /** False for the chunk in which a truncated file ends. */
  isWhole: boolean;
}

const SIGNATURE_LENGTH = 8;
/** Length and type before the data, and a checksum after it. */
const FRAMING = 12;

export function* pngChunks(bytes: Uint8Array): Generator<PngChunk> {
  const view = viewOf(bytes);
  for (let at = SIGNATURE_LENGTH; at + 8 <= bytes.length; ) {
    const length = view.getUint32(at);
    const type = String.fromCharCode(bytes[at + 4], bytes[at + 5], bytes[at + 6], bytes[at + 7]);
    const data = bytes.subarray(at + 8, at + 8 + length);
    yield { type, data, isWhole: data.length === length };
    at += length + FRAMING;
  }
}
