import { createDeflate, deflateSync } from "node:zlib";

/** The last of zlib's fast levels. The next ones take three times as long for a sixth less. */
const LEVEL = 3;
const OUTPUT_CHUNK = 1 << 17;

/**
 * Compresses `count` bands into one zlib stream. It asks for a band while the one before is being compressed, and
 * holds no more than those two.
 */
export async function compressBands(count: number, band: (index: number) => Uint8Array): Promise<Uint8Array[]> {
  if (count === 1) return [deflateSync(band(0), { level: LEVEL })];
  const stream = createDeflate({ level: LEVEL, chunkSize: OUTPUT_CHUNK });
  const output: Uint8Array[] = [];
  stream.on("data", (chunk: Uint8Array) => output.push(chunk));
  const ended = new Promise<Error | undefined>((resolve) => stream.on("end", resolve).on("error", resolve));
  try {
    let written: Promise<unknown> | undefined;
    for (let index = 0; index < count; index++) {
      const bytes = band(index);
      await written;
      written = new Promise((resolve) => stream.write(bytes, resolve));
    }
    stream.end();
    const failure = await ended;
    if (failure) throw failure;
    return output;
  } finally {
    stream.destroy();
  }
}
