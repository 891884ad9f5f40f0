import { Buffer } from "node:buffer";
import createDecoder from "@jsquash/webp/codec/dec/webp_dec.js";
import { viewOf } from "../../bytes.ts";
import { convertToSrgb, readIccProfile } from "../color-profile.ts";
import { requireRoom } from "../cost.ts";
import type { Bitmap, DecodeContext, EncodedImage, TargetSize } from "../image.ts";
import { RowSink } from "../row-sink.ts";
import { CHUNK_HEADER, findChunk, RIFF_HEADER, uint24 } from "./header.ts";

interface Frame {
  /** A WebP file that holds only this frame. */
  still: Uint8Array;
  left: number;
  top: number;
}

const FRAME_HEADER = 16;
const EXTENDED_HEADER = 10;
const HAS_ALPHA = 0x10;

function damaged(cause?: unknown): Error {
  return new Error("the WebP is damaged or cut short", { cause });
}

/** The decoder takes no animations, so their first frame is wrapped as a file of its own. */
function firstFrame({ bytes, width, height }: EncodedImage): Frame {
  const frame = findChunk(bytes.subarray(RIFF_HEADER), "ANMF");
  if (!frame) return { still: bytes, left: 0, top: 0 };
  if (frame.length < FRAME_HEADER) throw damaged();
  const [halfLeft, halfTop, lastX, lastY] = [0, 3, 6, 9].map((at) => uint24(viewOf(frame), at));
  const [left, top] = [2 * halfLeft, 2 * halfTop];
  if (left + lastX >= width || top + lastY >= height) throw damaged();
  const head = Buffer.alloc(RIFF_HEADER + CHUNK_HEADER + EXTENDED_HEADER);
  head.write("RIFF....WEBPVP8X");
  head.writeUInt32LE(head.length - CHUNK_HEADER + frame.length - FRAME_HEADER, 4);
  head.writeUInt32LE(EXTENDED_HEADER, 16);
  head[20] = HAS_ALPHA;
  head.set(frame.subarray(6, 12), 24);
  return { still: Buffer.concat([head, frame.subarray(FRAME_HEADER)]), left, top };
}

/** Each image gets its own instance, so neither a trap nor grown memory outlives it. */
async function decodeStill(module: WebAssembly.Module, still: Uint8Array): Promise<ImageData> {
  let image: ImageData | null;
  try {
    const decoder = await createDecoder({
      locateFile: (file) => file,
      // What it would print also arrives as an error.
      printErr: () => {},
      instantiateWasm(imports, receive) {
        const instance = new WebAssembly.Instance(module, imports);
        receive(instance);
        return instance.exports;
      },
    });
    image = decoder.decode(still as Uint8Array<ArrayBuffer>);
  } catch (cause) {
    throw damaged(cause);
  }
  if (!image) throw damaged();
  return image;
}

export async function decodeWebp(
  image: EncodedImage,
  wanted: TargetSize,
  { host, budget }: DecodeContext,
): Promise<Bitmap> {
  const { width, height } = image;
  const { still, left, top } = firstFrame(image);
  // The pixels are held in wasm and again outside it. Lossless data needs a third copy.
  requireRoom(budget, (findChunk(still.subarray(RIFF_HEADER), "VP8L") ? 3 : 2) * width * height);
  const sink = new RowSink({ width, height, orientation: 1 }, wanted, budget);
  const frame = await decodeStill(await host.loadWasm("webp"), still);
  const stride = 4 * frame.width;
  for (let y = -top; y < height - top; y++) {
    sink.row.fill(0);
    if (y >= 0) sink.row.set(frame.data.subarray(y * stride, (y + 1) * stride), 4 * left);
    sink.commit();
  }
  const profile = findChunk(image.bytes.subarray(RIFF_HEADER), "ICCP");
  return convertToSrgb(sink.bitmap, profile && readIccProfile(profile));
}
