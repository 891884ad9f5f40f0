/** Builds of Node compress alike data to different bytes, so a file made on another machine is compared unpacked. */
import { crc32, inflateSync } from "node:zlib";

/** The old file may be anything, also one that inflates without end. */
const MAX_INFLATED_BYTES = 500_000_000;
const PNG_SIGNATURE_BYTES = 8;
const SVG_PAYLOAD = /<!-- payload-start -->(.*?)<!-- payload-end -->/;

function inflated(data: string): string {
  return inflateSync(Buffer.from(data, "latin1"), { maxOutputLength: MAX_INFLATED_BYTES }).toString("latin1");
}

function sceneIn(envelope: string): string {
  return inflated(JSON.parse(envelope).encoded);
}

function* chunksOf(file: Buffer): Generator<[type: string, data: string]> {
  // Each chunk is a length, a type, the data and a checksum.
  for (let at = PNG_SIGNATURE_BYTES; at < file.length; at += file.readUInt32BE(at) + 12) {
    const end = at + 8 + file.readUInt32BE(at);
    if (crc32(file.subarray(at + 4, end)) !== file.readUInt32BE(end)) throw new Error("The PNG is damaged.");
    const [type, data] = [file.toString("latin1", at + 4, at + 8), file.toString("latin1", at + 8, end)];
    yield [type, type === "tEXt" ? sceneIn(data.slice(data.indexOf("\0") + 1)) : data];
  }
}

function unpackPng(file: Buffer): string[] {
  const parts: string[] = [];
  let pixels = "";
  for (const [type, data] of chunksOf(file)) {
    if (type === "IDAT") pixels += data;
    else parts.push(type, data);
  }
  return [...parts, inflated(pixels)];
}

/** Lengths, and the table of offsets at the end, only follow from the rest. */
function unpackPdf(file: string): string[] {
  const parts = file.slice(0, file.lastIndexOf("\nxref\n")).split(/\/Length \d+>>\s*stream\n(.*?)\nendstream/s);
  return parts.map((part, index) =>
    index % 2 === 1 && parts[index - 1].endsWith("/FlateDecode") ? inflated(part) : part,
  );
}

function unpack(file: Buffer): string[] {
  const text = file.toString("latin1");
  if (text.startsWith("\x89PNG")) return unpackPng(file);
  if (text.startsWith("%PDF") && text.endsWith("%%EOF\n")) return unpackPdf(text);
  // Git may have changed the line ends.
  const parts = text.replaceAll("\r\n", "\n").split(SVG_PAYLOAD);
  return parts.map((part, index) => (index % 2 === 1 ? sceneIn(atob(part)) : part));
}

/** The JSON in a picture, byte for byte as it was embedded. Throws if it is not packed as ours are. */
export function embeddedScene(file: Buffer): string | undefined {
  const text = file.toString("latin1");
  const payload = text.startsWith("<") ? SVG_PAYLOAD.exec(text)?.[1] : undefined;
  const json = text.startsWith("\x89PNG")
    ? [...chunksOf(file)].find(([type]) => type === "tEXt")?.[1]
    : payload && sceneIn(atob(payload));
  return json && Buffer.from(json, "latin1").toString();
}

export function isSamePicture(old: Buffer, body: Uint8Array): boolean {
  try {
    const [before, after] = [old, Buffer.from(body)].map(unpack);
    return before.length === after.length && before.every((part, index) => part === after[index]);
  } catch {
    // A damaged file is out of date.
    return false;
  }
}
