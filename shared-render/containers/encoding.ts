import { Buffer, isAscii, isUtf8 } from "node:buffer";
import { RenderError } from "../errors.ts";

interface WideEncoding {
  unitSize: 2 | 4;
  littleEndian: boolean;
}

/** Told by a byte-order mark or, since every container begins in ASCII, by where the first zero bytes are. */
function wideEncodingOf([a, b, c, d]: Uint8Array): WideEncoding | undefined {
  if (a === 0 && b === 0) return d ? { unitSize: 4, littleEndian: false } : undefined;
  if ((a === 0xff && b === 0xfe) || b === 0) return { unitSize: c === 0 && d === 0 ? 4 : 2, littleEndian: true };
  if ((a === 0xfe && b === 0xff) || a === 0) return { unitSize: 2, littleEndian: false };
  return undefined;
}

function decodeWide(bytes: Uint8Array, { unitSize, littleEndian }: WideEncoding): string {
  const whole = bytes.subarray(0, bytes.length - (bytes.length % unitSize));
  const units = Buffer.from(whole);
  if (unitSize === 2) return (littleEndian ? units : units.swap16()).toString("utf16le");
  if (!littleEndian) units.swap32();
  // UTF-16 is never longer than UTF-32, so it is written over what has been read.
  let end = 0;
  for (let at = 0; at < units.length; at += 4) {
    const code = units.readUInt32LE(at);
    if (code > 0x10ffff) throw binaryFile();
    if (code > 0xffff) end = units.writeUInt16LE(0xd7c0 + (code >> 10), end);
    end = units.writeUInt16LE(code > 0xffff ? 0xdc00 + (code & 0x3ff) : code, end);
  }
  return units.toString("utf16le", 0, end);
}

function binaryFile(): RenderError {
  return new RenderError("not-a-scene", "The input is a binary file of an unknown kind, not a drawing.");
}

function firstLineThatIsNotUtf8(bytes: Uint8Array): number {
  for (let line = 1, start = 0; ; line++) {
    const end = bytes.indexOf(0x0a, start);
    if (end < 0 || (end > start && !isUtf8(bytes.subarray(start, end)))) return line;
    start = end + 1;
  }
}

export function latin1(bytes: Uint8Array): string {
  // `TextDecoder` would read this label as windows-1252.
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("latin1");
}

/** Decodes UTF-8, UTF-16 or UTF-32. A legacy code page cannot be told from its bytes, so it is refused. */
export function decodeText(bytes: Uint8Array): string {
  const wide = wideEncodingOf(bytes);
  if (wide) return decodeWide(bytes, wide);
  if (isAscii(bytes)) return latin1(bytes);
  if (isUtf8(bytes)) return new TextDecoder().decode(bytes);
  const head = bytes.subarray(0, 1024);
  if (head.some((byte) => byte < 0x09)) throw binaryFile();
  // All that is read from markup is ASCII, whatever the code page.
  if (/^(?:\xef\xbb\xbf)?\s*<(?:\?xml|svg|!doctype|html)/i.test(latin1(head))) return new TextDecoder().decode(bytes);
  const line = firstLineThatIsNotUtf8(bytes);
  throw new RenderError(
    "bad-input",
    `Line ${line} is not valid UTF-8: the file is damaged or in a legacy code page. Save it as UTF-8.`,
  );
}
