/** Runs the Type 2 programs that draw a CFF font's glyphs (Adobe's Technical Note 5177). Hints are passed over. */
import type { Contour } from "../glyph.ts";
import { DamagedFont } from "../sfnt.ts";
import { Cursor } from "./cursor.ts";
import { Pen } from "./pen.ts";

/** A list of programs. `item` throws for one that it lacks. */
export interface Index {
  count: number;
  item(item: number): Uint8Array;
}

interface Surroundings {
  globals: Index;
  locals: Index;
  standardGlyph(code: number): Uint8Array;
  spend(steps: number): void;
}

const [CALL_LOCAL, RETURN, ESCAPE, END, SHORT_INTEGER, CALL_GLOBAL, FIXED_POINT] = [10, 11, 12, 14, 28, 29, 255];
const FIRST_NUMBER = 32;
const STEMS = [1, 3, 18, 23];
const MASKS = [19, 20];
const MAX_CALL_DEPTH = 10;
const MAX_OPERANDS = 513;
/** Running a byte takes far less than keeping a point. */
const STEPS_PER_BYTE = 0.125;

type Draw = (pen: Pen, operands: number[]) => void;

/** Takes the next `count` operands. */
function take(operands: number[], count: number): number[] {
  if (operands.length < count) throw new DamagedFont("a glyph's program is unreadable");
  return operands.splice(0, count);
}

function lines(pen: Pen, operands: number[], spared: number = 0): void {
  while (operands.length > spared) pen.line(...(take(operands, 2) as Parameters<Pen["line"]>));
}

function curves(pen: Pen, operands: number[], spared: number = 0): void {
  while (operands.length > spared) pen.curve(...(take(operands, 6) as Parameters<Pen["curve"]>));
}

const inTurn =
  (first: typeof lines, spared: number, second: typeof lines): Draw =>
  (pen, operands) => {
    first(pen, operands, spared);
    second(pen, operands);
  };

const alternatingLines =
  (firstAxis: number): Draw =>
  (pen, operands) => {
    for (const [index, step] of operands.entries()) lines(pen, (index + firstAxis) % 2 ? [0, step] : [step, 0]);
  };

const alternatingCurves =
  (firstAxis: number): Draw =>
  (pen, operands) => {
    for (let axis = firstAxis; operands.length > 0; axis = 1 - axis) {
      const [a, b, c, d, last = 0] = take(operands, operands.length === 5 ? 5 : 4);
      curves(pen, axis === 0 ? [a, 0, b, c, last, d] : [0, a, b, c, d, last]);
    }
  };

const parallelCurves =
  (axis: number): Draw =>
  (pen, operands) => {
    for (let [aside = 0] = take(operands, operands.length % 2); operands.length > 0; aside = 0) {
      const [a, b, c, d] = take(operands, 4);
      curves(pen, axis === 0 ? [a, aside, b, c, d, 0] : [aside, a, b, c, 0, d]);
    }
  };

/** Two curves whose last step returns to the line that they started on. */
function flex(pen: Pen, operands: number[]): void {
  const [steps, [last]] = [take(operands, 10), take(operands, 1)];
  const [dx, dy] = [0, 1].map((axis) => steps.reduce((sum, step, index) => (index % 2 === axis ? sum + step : sum), 0));
  curves(pen, [...steps, ...(Math.abs(dx) > Math.abs(dy) ? [last, -dy] : [-dx, last])]);
}

/** By operator; those after an escape are 100 more. A move takes the last operands, as the glyph's width may come first. */
const DRAWING: Readonly<Record<number, Draw>> = {
  4: (pen, operands) => pen.move(0, operands.pop() ?? 0),
  5: lines,
  6: alternatingLines(0),
  7: alternatingLines(1),
  8: curves,
  21: (pen, operands) => pen.move(operands.at(-2) ?? 0, operands.at(-1) ?? 0),
  22: (pen, operands) => pen.move(operands.pop() ?? 0, 0),
  24: inTurn(curves, 2, lines),
  25: inTurn(lines, 6, curves),
  26: parallelCurves(1),
  27: parallelCurves(0),
  30: alternatingCurves(1),
  31: alternatingCurves(0),
  // An obsolete hint.
  100: () => {},
  134: (pen, [a, b, c, d, e, f, g]) => curves(pen, [a, 0, b, c, d, 0, e, 0, f, -c, g, 0]),
  135: (pen, operands) => curves(pen, take(operands, 12)),
  136: (pen, [a, b, c, d, e, f, g, h, i]) => curves(pen, [a, b, c, d, e, 0, f, 0, g, h, i, -(b + d + h)]),
  137: flex,
};

/** The integers that dictionaries and programs write alike. */
export function readInteger(code: number, cursor: Cursor): number {
  if (code === SHORT_INTEGER) return cursor.i16();
  if (code < 247) return code - 139;
  return code < 251 ? 256 * (code - 247) + cursor.u8() + 108 : -256 * (code - 251) - cursor.u8() - 108;
}

function subroutine({ count, item }: Index, number: number | undefined): Uint8Array {
  return item(Math.trunc(number ?? Number.NaN) + (count < 1240 ? 107 : count < 33_900 ? 1131 : 32_768));
}

/** Draws one program, and returns the operands that it ends with. */
function draw(pen: Pen, program: Uint8Array, { globals, locals, spend }: Surroundings): number[] {
  const calls = [new Cursor(program)];
  const operands: number[] = [];
  let stems = 0;
  for (let cursor = calls.at(-1); cursor; cursor = calls.at(-1)) {
    spend(STEPS_PER_BYTE);
    if (calls.length > MAX_CALL_DEPTH + 1 || operands.length > MAX_OPERANDS) {
      throw new DamagedFont("a glyph's program does not end");
    }
    const code = cursor.isAtEnd ? RETURN : cursor.u8();
    if (code === END) break;
    if (code === RETURN) calls.pop();
    else if (code === FIXED_POINT) operands.push(cursor.i16() + cursor.u16() / 65_536);
    else if (code >= FIRST_NUMBER || code === SHORT_INTEGER) operands.push(readInteger(code, cursor));
    else if (code === CALL_LOCAL || code === CALL_GLOBAL) {
      calls.push(new Cursor(subroutine(code === CALL_LOCAL ? locals : globals, operands.pop())));
    } else if (STEMS.includes(code) || MASKS.includes(code)) {
      stems += operands.splice(0).length >> 1;
      if (MASKS.includes(code)) cursor.take((stems + 7) >> 3);
    } else {
      const operator = DRAWING[code === ESCAPE ? 100 + cursor.u8() : code];
      if (!operator) throw new DamagedFont("a glyph's program is unreadable");
      operator(pen, operands.splice(0));
    }
  }
  return operands;
}

export function runCharstring(program: Uint8Array, surroundings: Surroundings): Contour[] {
  const pen = new Pen(surroundings.spend);
  const [x, y, letter, accent] = draw(pen, program, surroundings).slice(-4);
  // Ending on four operands puts an accent on a letter.
  if (accent !== undefined) {
    pen.jumpTo(0, 0);
    draw(pen, surroundings.standardGlyph(letter), surroundings);
    pen.jumpTo(x, y);
    draw(pen, surroundings.standardGlyph(accent), surroundings);
  }
  return pen.finish();
}
