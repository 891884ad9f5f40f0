import { createDeflate, deflateSync } from "node:zlib";

const OUTPUT_CHUNK = 1 << 17;

/**
 * Compresses up to `count` bands into one zlib stream. It takes a band while the one before is being compressed, and
 * holds no more than those two.
 */
export async function compressBands(bands: Iterable<Uint8Array>, count: number, level: number): Promise<Uint8Array[]> {
  if (count === 1) return Array.from(bands, (band) => deflateSync(band, { level }));
  const stream = createDeflate({ level, chunkSize: OUTPUT_CHUNK });
  const output: Uint8Array[] = [];
  stream.on("data", (chunk: Uint8Array) => output.push(chunk));
  const ended = new Promise<Error | undefined>((resolve) => stream.on("end", resolve).on("error", resolve));
  try {
    let written: Promise<unknown> | undefined;
    for (const band of bands) {
      await written;
      written = new Promise((resolve) => stream.write(band, resolve));
    }
    stream.end();
    const failure = await ended;
    if (failure) throw failure;
    return output;
  } finally {
    stream.destroy();
  }
}
