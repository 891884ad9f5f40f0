/** Reads an AVIF's size from its boxes, which ISO/IEC 23008-12 lays out. */
import { viewOf } from "../bytes.ts";
import type { BitmapHeader } from "./image.ts";

type Box = [type: string, data: Uint8Array];

/** The version and flags that some boxes start with. */
const PREFIX = 4;
const MAX_BOXES = 1000;

function boxesIn(bytes: Uint8Array): Box[] {
  const view = viewOf(bytes);
  const boxes: Box[] = [];
  for (let at = 0; at + 8 <= bytes.length && boxes.length < MAX_BOXES; ) {
    const given = view.getUint32(at);
    // 1 means that the length follows in 64 bits, and 0 that the box runs to the end.
    const length = given === 1 ? Number(view.getBigUint64(at + 8)) : given || bytes.length;
    const type = String.fromCharCode(...bytes.subarray(at + 4, at + 8));
    boxes.push([type, bytes.subarray(at + (given === 1 ? 16 : 8), at + length)]);
    at += length;
  }
  return boxes;
}

function required(boxes: readonly Box[], wanted: string): Uint8Array {
  const box = boxes.find(([type]) => type === wanted);
  if (!box) throw new Error("its AVIF header is damaged or cut short");
  return box[1];
}

/** The places of an item's properties in their list, from 1. */
function placesOf(item: number, associations: Uint8Array): number[] {
  const view = viewOf(associations);
  const idLength = associations[0] === 0 ? 2 : 4;
  const placeLength = associations[3] & 1 ? 2 : 1;
  for (let at = PREFIX + 4; at < associations.length; ) {
    const id = idLength === 2 ? view.getUint16(at) : view.getUint32(at);
    const count = view.getUint8(at + idLength);
    at += idLength + 1;
    if (id === item) {
      return Array.from({ length: count }, (_, index) =>
        placeLength === 2 ? view.getUint16(at + 2 * index) & 0x7fff : view.getUint8(at + index) & 0x7f,
      );
    }
    at += count * placeLength;
  }
  return [];
}

/** Tiles, thumbnails and alpha have sizes too, so only the primary item's properties count. */
export function readAvifHeader(bytes: Uint8Array): BitmapHeader {
  const meta = boxesIn(required(boxesIn(bytes), "meta").subarray(PREFIX));
  const primary = viewOf(required(meta, "pitm"));
  const item = primary.getUint8(0) === 0 ? primary.getUint16(PREFIX) : primary.getUint32(PREFIX);
  const lists = boxesIn(required(meta, "iprp"));
  const places = placesOf(item, required(lists, "ipma"));
  const properties = boxesIn(required(lists, "ipco")).filter((_, index) => places.includes(index + 1));
  const size = viewOf(required(properties, "ispe"));
  const sides = [size.getUint32(PREFIX), size.getUint32(PREFIX + 4)];
  const isOnItsSide = properties.some(([type, data]) => type === "irot" && data[0] % 2 === 1);
  const [width, height] = isOnItsSide ? sides.reverse() : sides;
  return { width, height, orientation: 1 };
}
