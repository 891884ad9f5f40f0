import { type ByteWriter, POWERS_OF_TEN } from "../../bytes.ts";
import { compose, type Matrix, scaling } from "../../geometry/matrix.ts";
import { CLOSE, MOVE, type Path, VERB_SIZE } from "../../geometry/path.ts";

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };
const RELATIVE_COMMANDS = Array.from("mlqcz", (letter) => letter.charCodeAt(0));
const SPACE = 0x20;

export function escapeXml(text: string): string {
  return text.replace(/[&<>"]/g, (character) => ENTITIES[character]);
}

export function rounded(value: number, decimals: number = 2): number {
  return Math.round(value * 10 ** decimals) / 10 ** decimals;
}

export function transformAttribute([a, b, c, d, e, f]: Matrix): string {
  const linear = [a, b, c, d].map((factor) => rounded(factor, 6));
  return ` transform="matrix(${linear.join(" ")} ${rounded(e)} ${rounded(f)})"`;
}

export function writePathData(out: ByteWriter, path: Path, matrix: Matrix, decimals: number): void {
  writeSegments(out.text(' d="'), path, matrix, decimals);
  out.text('"');
}

/** Writes relative commands. Steps are taken between rounded positions, so rounding never adds up. */
export function writeSegments(out: ByteWriter, { verbs, coords }: Path, matrix: Matrix, decimals: number): void {
  const [a, b, c, d, e, f] = compose(scaling(POWERS_OF_TEN[decimals]), matrix);
  let penX = 0;
  let penY = 0;
  let startX = 0;
  let startY = 0;
  let previous = -1;
  let at = 0;
  for (let index = 0; index < verbs.length; index++) {
    const verb = verbs[index];
    let needsSeparator = verb === previous && verb !== MOVE && verb !== CLOSE;
    if (!needsSeparator) out.u8(RELATIVE_COMMANDS[verb]);
    let x = startX;
    let y = startY;
    for (const end = at + VERB_SIZE[verb]; at < end; at += 2) {
      x = Math.round(a * coords[at] + c * coords[at + 1] + e);
      y = Math.round(b * coords[at] + d * coords[at + 1] + f);
      if (needsSeparator && x >= penX) out.u8(SPACE);
      out.decimal(x - penX, decimals);
      if (y >= penY) out.u8(SPACE);
      out.decimal(y - penY, decimals);
      needsSeparator = true;
    }
    penX = x;
    penY = y;
    if (verb === MOVE) {
      startX = x;
      startY = y;
    }
    previous = verb;
  }
}
