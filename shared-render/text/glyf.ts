/** Reads the records of TrueType's `glyf` table. */
import type { Matrix } from "../geometry/matrix.ts";
import { type Contour, type OutlineReader, pointCount } from "./glyph.ts";
import { DamagedFont, type FontTables, tableOf } from "./sfnt.ts";

const HEADER_SIZE = 10;
export const ON_CURVE = 0x01;
export const X_SHORT = 0x02;
export const Y_SHORT = 0x04;
const REPEAT = 0x08;
/** With a short delta: it is positive. Without: it is zero. */
export const X_SAME = 0x10;
export const Y_SAME = 0x20;

const WORD_ARGUMENTS = 0x01;
const ARGUMENTS_ARE_OFFSETS = 0x02;
const ONE_SCALE = 0x08;
const MORE_COMPONENTS = 0x20;
const TWO_SCALES = 0x40;
const FULL_MATRIX = 0x80;
const HAS_HINTS = 0x100;
const FIXED_POINT_ONE = 1 << 14;
const MAX_COMPONENT_DEPTH = 8;
const MAX_COMPONENTS = 2000;

/** Another glyph, placed within this one. */
interface Component {
  glyphId: number;
  matrix: Matrix;
}

/** A glyph has contours of its own, or components. */
export interface GlyphParts {
  contours?: Contour[];
  components?: Component[];
}

/** Resolves components, which a damaged font may nest without end. */
export function composeGlyphs(partsOf: (glyphId: number) => GlyphParts): OutlineReader {
  return (id, spend) => {
    const contoursOf = (glyphId: number, depth: number): Contour[] => {
      if (depth > MAX_COMPONENT_DEPTH) throw new DamagedFont("a glyph contains itself");
      const { contours = [], components } = partsOf(glyphId);
      spend(1 + (components?.length ?? pointCount(contours)));
      if (!components) return contours.filter((contour) => contour.length > 1);
      return components.flatMap(({ glyphId: part, matrix: [a, b, c, d, dx, dy] }) =>
        contoursOf(part, depth + 1).map((contour) =>
          contour.map(({ x, y, onCurve }) => ({ x: a * x + c * y + dx, y: b * x + d * y + dy, onCurve })),
        ),
      );
    };
    return contoursOf(id, 0);
  };
}

export function trueTypeOutlines(tables: FontTables): OutlineReader {
  const [offsets, records] = [tableOf(tables, "loca"), tableOf(tables, "glyf")];
  const isLong = tableOf(tables, "head").getUint16(50) === 1;
  return composeGlyphs((id) => {
    const [start, end] = [id, id + 1].map((at) => (isLong ? offsets.getUint32(4 * at) : 2 * offsets.getUint16(2 * at)));
    if (start === end) return {};
    if (end > records.byteLength) throw new DamagedFont("a glyph lies outside its table");
    const record = new DataView(records.buffer, records.byteOffset + start, end - start);
    const count = record.getInt16(0);
    return count < 0 ? readComponents(record, HEADER_SIZE) : { contours: readSimple(record, count) };
  });
}

function readSimple(record: DataView, contourCount: number): Contour[] {
  if (contourCount === 0) return [];
  const ends = Array.from({ length: contourCount }, (_, index) => record.getUint16(HEADER_SIZE + 2 * index) + 1);
  if (ends.some((end, index) => end < ends[index - 1])) throw new DamagedFont("a glyph's contours are out of order");
  let at = HEADER_SIZE + 2 * contourCount;
  at += 2 + record.getUint16(at);
  const flags: number[] = [];
  while (flags.length < ends[contourCount - 1]) {
    const flag = record.getUint8(at++);
    for (let left = flag & REPEAT ? record.getUint8(at++) : 0; left >= 0; left--) flags.push(flag);
  }
  const readAxis = (short: number, same: number): number[] => {
    let position = 0;
    return flags.map((flag) => {
      if (flag & short) {
        position += (flag & same ? 1 : -1) * record.getUint8(at++);
      } else if (!(flag & same)) {
        position += record.getInt16(at);
        at += 2;
      }
      return position;
    });
  };
  const xs = readAxis(X_SHORT, X_SAME);
  const ys = readAxis(Y_SHORT, Y_SAME);
  const points = flags.map((flag, index) => ({ x: xs[index], y: ys[index], onCurve: (flag & ON_CURVE) !== 0 }));
  return ends.map((end, index) => points.slice(ends[index - 1] ?? 0, end));
}

/** Reads the list of components at `start`. */
export function readComponents(
  record: DataView,
  start: number,
): { components: Component[]; end: number; hasHints: boolean } {
  const components: Component[] = [];
  let at = start;
  let hasHints = false;
  const word = (): number => {
    at += 2;
    return record.getInt16(at - 2);
  };
  const factor = (): number => word() / FIXED_POINT_ONE;
  for (let flags = MORE_COMPONENTS; flags & MORE_COMPONENTS; ) {
    flags = word();
    const glyphId = word() & 0xffff;
    const [dx, dy] = flags & WORD_ARGUMENTS ? [word(), word()] : [record.getInt8(at++), record.getInt8(at++)];
    const a = flags & (ONE_SCALE | TWO_SCALES | FULL_MATRIX) ? factor() : 1;
    const [b, c] = flags & FULL_MATRIX ? [factor(), factor()] : [0, 0];
    const d = flags & (TWO_SCALES | FULL_MATRIX) ? factor() : a;
    // The arguments may instead name two points to join, which few fonts use.
    components.push({ glyphId, matrix: flags & ARGUMENTS_ARE_OFFSETS ? [a, b, c, d, dx, dy] : [a, b, c, d, 0, 0] });
    if (components.length > MAX_COMPONENTS) throw new DamagedFont("a glyph has too many parts");
    hasHints ||= (flags & HAS_HINTS) !== 0;
  }
  return { components, end: at, hasHints };
}
