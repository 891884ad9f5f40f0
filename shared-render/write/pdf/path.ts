import type { ByteWriter } from "../../bytes.ts";
import type { Matrix } from "../../geometry/matrix.ts";
import { MOVE, type Path, QUAD, VERB_SIZE } from "../../geometry/path.ts";

const OPERATORS = Array.from("mlcch", (letter) => letter.charCodeAt(0));
const SPACE = 0x20;
const NEWLINE = 0x0a;

/** Writes a path's construction operators. PDF has no quadratic curves, so those are raised to cubics. */
export function writePath(
  out: ByteWriter,
  { verbs, coords }: Path,
  matrix: Matrix,
  decimals: number,
  betweenSubpaths: string = "",
): void {
  const [a, b, c, d, e, f] = matrix.map((value) => value * 10 ** decimals);
  const point = (x: number, y: number): void => {
    out.decimal(Math.round(a * x + c * y + e), decimals).u8(SPACE);
    out.decimal(Math.round(b * x + d * y + f), decimals).u8(SPACE);
  };
  let at = 0;
  for (const verb of verbs) {
    const end = at + VERB_SIZE[verb];
    if (verb === MOVE && at > 0) out.text(betweenSubpaths);
    if (verb === QUAD) {
      point((coords[at - 2] + 2 * coords[at]) / 3, (coords[at - 1] + 2 * coords[at + 1]) / 3);
      point((coords[at + 2] + 2 * coords[at]) / 3, (coords[at + 3] + 2 * coords[at + 1]) / 3);
      at += 2;
    }
    for (; at < end; at += 2) point(coords[at], coords[at + 1]);
    out.u8(OPERATORS[verb]).u8(NEWLINE);
  }
}

export function writeMatrix(out: ByteWriter, matrix: Matrix, operator: "cm" | "Tm"): void {
  for (const value of matrix) out.number(value, 5).u8(SPACE);
  out.text(operator).u8(NEWLINE);
}
