export const HUFFMAN_TABLES = 0xc4;
export const END_OF_IMAGE = 0xd9;
export const START_OF_SCAN = 0xda;
export const QUANTIZATION_TABLES = 0xdb;
export const RESTART_INTERVAL = 0xdd;

export interface JpegSegment {
  marker: number;
  data: Uint8Array;
  /** The index after it, where a scan's coded data begins. */
  end: number;
}

export function isRestart(marker: number): boolean {
  return marker >= 0xd0 && marker <= 0xd7;
}

/** Steps over coded data, fill bytes and junk between segments. Ends with the image, or where the file is cut. */
export function* jpegSegments(bytes: Uint8Array): Generator<JpegSegment> {
  for (let at = bytes.indexOf(0xff, 2); at >= 0 && at + 1 < bytes.length; at = bytes.indexOf(0xff, at)) {
    const marker = bytes[++at];
    if (marker <= 1 || marker === 0xff || marker === 0xd8 || isRestart(marker)) continue;
    const end = marker === END_OF_IMAGE ? at + 1 : at + 1 + ((bytes[at + 1] << 8) | bytes[at + 2]);
    if (end > bytes.length) return;
    yield { marker, data: bytes.subarray(at + 3, end), end };
    if (marker === END_OF_IMAGE) return;
    at = end;
  }
}
