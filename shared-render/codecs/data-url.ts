import { Buffer } from "node:buffer";
import { quote } from "../errors.ts";
import type { EncodedImage } from "./image.ts";

const PERCENT = 0x25;

export function mediaTypeOf({ format }: Pick<EncodedImage, "format">): string {
  if (format === "ico") return "image/x-icon";
  return format === "svg" ? "image/svg+xml" : `image/${format}`;
}

export function toDataUrl(mediaType: string, bytes: Uint8Array): string {
  return `data:${mediaType};base64,${Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("base64")}`;
}

export function isDataUrl(url: string): boolean {
  return /^\s*data:/i.test(url);
}

function hexDigit(code: number): number {
  if (code >= 0x30 && code <= 0x39) return code - 0x30;
  const letter = (code | 0x20) - 0x61;
  return letter >= 0 && letter < 6 ? letter + 10 : -1;
}

/** As in a browser, and unlike `decodeURIComponent`, a stray percent sign stands for itself. */
function percentDecodeBytes(text: string): Buffer {
  const bytes = Buffer.from(text);
  let end = 0;
  for (let at = 0; at < bytes.length; at++) {
    const escaped = bytes[at] === PERCENT ? (hexDigit(bytes[at + 1]) << 4) | hexDigit(bytes[at + 2]) : -1;
    bytes[end++] = escaped < 0 ? bytes[at] : escaped;
    if (escaped >= 0) at += 2;
  }
  return bytes.subarray(0, end);
}

export function percentDecode(text: string): string {
  return percentDecodeBytes(text).toString();
}

export function decodeDataUrl(url: string): Uint8Array {
  if (!isDataUrl(url)) throw new Error(`${quote(url)} is not a data URL, and images are never fetched`);
  const comma = url.indexOf(",");
  if (comma < 0) throw new Error("its data URL has no data");
  const data = url.slice(comma + 1);
  if (!url.slice(0, comma).trimEnd().toLowerCase().endsWith("base64")) return percentDecodeBytes(data);
  return Buffer.from(data.includes("%") ? percentDecodeBytes(data).toString("latin1") : data, "base64");
}
