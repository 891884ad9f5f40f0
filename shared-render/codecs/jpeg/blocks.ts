/** The five ways in which a scan codes a block (ITU-T T.81, annexes F and G). */
import type { BitReader, HuffmanTable } from "./huffman.ts";
import type { Plane } from "./plane.ts";

/** One component's part in a scan. */
export interface Channel {
  plane: Plane;
  dcTable: HuffmanTable;
  acTable: HuffmanTable;
  lastDc: number;
}

export interface Scan {
  reader: BitReader;
  /** The band of coefficients, in coded order. */
  first: number;
  last: number;
  /** The lowest bit that this scan brings. */
  shift: number;
  /** How many more blocks have no new coefficient in the band. */
  emptyBlocks: number;
}

export type BlockReader = (scan: Scan, channel: Channel, column: number, row: number) => void;

const SIXTEEN_ZEROS = 0xf0;

function nextDc(reader: BitReader, channel: Channel): number {
  channel.lastDc += reader.signed(reader.symbol(channel.dcTable) & 15);
  return channel.lastDc;
}

export function readWholeBlock({ reader }: Scan, channel: Channel, column: number, row: number): void {
  const { plane, acTable } = channel;
  const { coefficients, slots } = plane;
  for (let slot = 1; slot < coefficients.length; slot++) coefficients[slot] = 0;
  coefficients[0] = nextDc(reader, channel);
  for (let order = 1; order < 64; order++) {
    const symbol = reader.symbol(acTable);
    if ((symbol & 15) === 0 && symbol !== SIXTEEN_ZEROS) break;
    order += symbol >> 4;
    const value = reader.signed(symbol & 15);
    if (slots[order] > 0) coefficients[slots[order]] = value;
  }
  plane.paintBlock(0, column, row);
}

export function readDc({ reader, shift }: Scan, channel: Channel, column: number, row: number): void {
  const { coefficients, layout, blockSize } = channel.plane;
  coefficients[(row * layout.columns + column) * blockSize] = nextDc(reader, channel) << shift;
}

export function refineDc({ reader, shift }: Scan, { plane }: Channel, column: number, row: number): void {
  plane.coefficients[(row * plane.layout.columns + column) * plane.blockSize] |= reader.bits(1) << shift;
}

function setCoefficient(plane: Plane, block: number, order: number, value: number): void {
  if (order > 63) return;
  plane.nonzero[2 * block + (order >> 5)] |= 1 << order;
  if (plane.slots[order] > 0) plane.coefficients[block * plane.blockSize + plane.slots[order]] = value;
}

export function readBand(scan: Scan, { plane, acTable }: Channel, column: number, row: number): void {
  const { reader, last, shift } = scan;
  const block = row * plane.layout.columns + column;
  for (let order = scan.first; order <= last && scan.emptyBlocks === 0; order++) {
    const symbol = reader.symbol(acTable);
    const zeros = symbol >> 4;
    order += zeros;
    if (symbol & 15) setCoefficient(plane, block, order, reader.signed(symbol & 15) << shift);
    else if (symbol !== SIXTEEN_ZEROS) scan.emptyBlocks = (1 << zeros) + reader.bits(zeros);
  }
  if (scan.emptyBlocks > 0) scan.emptyBlocks--;
}

/** Passes `zeros` zero coefficients, giving each other one on the way its next bit. Returns where the next zero is. */
function refineUpToZero(
  { reader, last, shift }: Scan,
  plane: Plane,
  block: number,
  from: number,
  zeros: number,
): number {
  const { nonzero, slots, coefficients } = plane;
  let order = from;
  for (let left = zeros; order <= last; order++) {
    if ((nonzero[2 * block + (order >> 5)] & (1 << order)) === 0) {
      if (left-- === 0) break;
    } else if (reader.bits(1) === 1 && slots[order] > 0) {
      const at = block * plane.blockSize + slots[order];
      coefficients[at] += (coefficients[at] < 0 ? -1 : 1) << shift;
    }
  }
  return order;
}

export function refineBand(scan: Scan, { plane, acTable }: Channel, column: number, row: number): void {
  const { reader, last, shift } = scan;
  const block = row * plane.layout.columns + column;
  let order = scan.first;
  while (order <= last && scan.emptyBlocks === 0) {
    const symbol = reader.symbol(acTable);
    const zeros = symbol >> 4;
    if ((symbol & 15) === 0 && symbol !== SIXTEEN_ZEROS) {
      scan.emptyBlocks = (1 << zeros) + reader.bits(zeros);
      break;
    }
    const value = symbol & 15 ? (2 * reader.bits(1) - 1) << shift : 0;
    order = refineUpToZero(scan, plane, block, order, zeros);
    if (value !== 0) setCoefficient(plane, block, order, value);
    order++;
  }
  if (scan.emptyBlocks === 0) return;
  scan.emptyBlocks--;
  if (plane.nonzero[2 * block] | plane.nonzero[2 * block + 1]) refineUpToZero(scan, plane, block, order, 64);
}
