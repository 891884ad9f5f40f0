import {
  type BlockReader,
  type Channel,
  readBand,
  readDc,
  readWholeBlock,
  refineBand,
  refineDc,
  type Scan,
} from "./blocks.ts";
import { BitReader, damagedJpeg, HuffmanTable } from "./huffman.ts";
import type { Plane } from "./plane.ts";
import { HUFFMAN_TABLES, jpegSegments, QUANTIZATION_TABLES, RESTART_INTERVAL, START_OF_SCAN } from "./segments.ts";

/** Encoders write about ten. A scan of a few bytes can visit every block. */
const MAX_SCANS = 64;
const AC_CLASS = 0x10;
/** Stands for a table that the file lacks, which matters only if a code is read with it. */
const NO_CODES = new HuffmanTable(new Uint8Array(16));

interface Tables {
  huffman: Map<number, HuffmanTable>;
  quantization: Map<number, number[]>;
  restartInterval: number;
}

function defineHuffman(data: Uint8Array, { huffman }: Tables): void {
  for (let at = 0; at < data.length; ) {
    const table = new HuffmanTable(data.subarray(at + 1));
    huffman.set(data[at], table);
    at += 17 + table.symbols.length;
  }
}

function defineQuantization(data: Uint8Array, { quantization }: Tables): void {
  for (let at = 0; at < data.length; ) {
    const size = data[at] >> 4 ? 2 : 1;
    const steps = data.subarray(at + 1, at + 1 + 64 * size);
    if (steps.length < 64 * size) throw damagedJpeg();
    const step = (_: unknown, order: number): number =>
      size === 1 ? steps[order] : (steps[2 * order] << 8) | steps[2 * order + 1];
    quantization.set(data[at] & 15, Array.from({ length: 64 }, step));
    at += 1 + steps.length;
  }
}

function readChannels(data: Uint8Array, planes: Plane[], { huffman, quantization }: Tables): Channel[] {
  if (!(data[0] >= 1) || data.length < 4 + 2 * data[0]) throw damagedJpeg();
  const unused = new Set(planes);
  return Array.from({ length: data[0] }, (_, index) => {
    const [id, selectors] = data.subarray(1 + 2 * index);
    const plane = [...unused].find(({ layout }) => layout.id === id);
    const steps = plane && quantization.get(plane.layout.quantizationTable);
    if (!plane || !steps) throw damagedJpeg();
    unused.delete(plane);
    if (!plane.isScanned) plane.beginScans(steps);
    const [dcTable = NO_CODES, acTable = NO_CODES] = [selectors >> 4, AC_CLASS | (selectors & 15)].map((key) =>
      huffman.get(key),
    );
    return { plane, dcTable, acTable, lastDc: 0 };
  });
}

/** A unit is one block when a component is scanned alone, and otherwise each component's blocks of one area. */
function readUnits(scan: Scan, channels: Channel[], readBlock: BlockReader, restartInterval: number): void {
  const isAlone = channels.length === 1;
  const { layout } = channels[0].plane;
  const columns = isAlone ? layout.usedColumns : layout.columns / layout.across;
  const rows = isAlone ? layout.usedRows : layout.rows / layout.down;
  for (let row = 0, unit = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++, unit++) {
      if (restartInterval > 0 && unit > 0 && unit % restartInterval === 0) {
        scan.reader.restart();
        scan.emptyBlocks = 0;
        for (const channel of channels) channel.lastDc = 0;
      }
      if (isAlone) readBlock(scan, channels[0], column, row);
      else for (const channel of channels) readShare(scan, channel, readBlock, column, row);
    }
  }
}

function readShare(scan: Scan, channel: Channel, readBlock: BlockReader, column: number, row: number): void {
  const { across, down } = channel.plane.layout;
  for (let y = 0; y < down; y++)
    for (let x = 0; x < across; x++) readBlock(scan, channel, column * across + x, row * down + y);
}

/** Fills the planes' samples. */
export function readScans(bytes: Uint8Array, planes: Plane[], isProgressive: boolean): void {
  const tables: Tables = { huffman: new Map(), quantization: new Map(), restartInterval: 0 };
  let scans = 0;
  for (const { marker, data, end } of jpegSegments(bytes)) {
    if (marker === HUFFMAN_TABLES) defineHuffman(data, tables);
    if (marker === QUANTIZATION_TABLES) defineQuantization(data, tables);
    if (marker === RESTART_INTERVAL) tables.restartInterval = (data[0] << 8) | data[1];
    if (marker !== START_OF_SCAN) continue;
    if (++scans > MAX_SCANS) throw new Error(`the JPEG has more than ${MAX_SCANS} scans`);

    const channels = readChannels(data, planes, tables);
    const [first, last, approximation] = data.subarray(1 + 2 * channels.length);
    const scan = { reader: new BitReader(bytes, end), first, last, shift: approximation & 15, emptyBlocks: 0 };
    const refines = approximation >> 4 > 0;
    if (!isProgressive) {
      readUnits(scan, channels, readWholeBlock, tables.restartInterval);
      if (planes.every((plane) => plane.isScanned)) return;
    } else if (first === 0) readUnits(scan, channels, refines ? refineDc : readDc, tables.restartInterval);
    else if (first > last || last > 63 || channels.length > 1) throw damagedJpeg();
    else if (channels[0].plane.blockSize > 1)
      readUnits(scan, channels, refines ? refineBand : readBand, tables.restartInterval);
  }
  if (!planes.every((plane) => plane.isScanned)) throw damagedJpeg();
  for (const plane of planes) plane.paintAllBlocks();
}
