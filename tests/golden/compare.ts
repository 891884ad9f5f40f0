import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { decodePng, mismatch } from "../reference/mismatch.ts";
import { sideBySide } from "../reference/side-by-side.ts";

const REPORTS = join(import.meta.dirname, "../../reports/golden");
/** Wrong pixels per 100 edge pixels. */
const MAX_MISMATCH = 0.2;
/** Two rasterisers round a blended colour differently by up to this much. */
const MAX_COLOR_ERROR = 3;

function isFlat(words, at, width) {
  return [-width, -1, 1, width].every((step) => words[at + step] === words[at]);
}

/** Pixels that lie inside an area of one colour in both pictures, but not the same one. `mismatch` forgives a shade. */
function miscoloredPixels(reference, ours) {
  const [theirWords, ourWords] = [reference, ours].map(({ data }) => new Uint32Array(new Uint8Array(data).buffer));
  const wrong = [];
  for (let y = 1; y < Math.min(reference.height, ours.height) - 1; y++) {
    for (let x = 1; x < Math.min(reference.width, ours.width) - 1; x++) {
      const [theirs, mine] = [y * reference.width + x, y * ours.width + x];
      if (theirWords[theirs] === ourWords[mine]) continue;
      if (!isFlat(theirWords, theirs, reference.width) || !isFlat(ourWords, mine, ours.width)) continue;
      const errors = [0, 1, 2, 3].map((c) => Math.abs(reference.data[4 * theirs + c] - ours.data[4 * mine + c]));
      if (Math.max(...errors) > MAX_COLOR_ERROR) wrong.push(theirs);
    }
  }
  return wrong;
}

/**
 * Says how a PNG differs from a scene's reference, or gives nothing if it does not. On a difference it writes the
 * reference, the PNG and the wrong pixels side by side.
 */
export function faultOf({ name, referencePath }, png, { label = "png", maxMismatch = MAX_MISMATCH } = {}) {
  const [reference, ours] = [readFileSync(referencePath), png].map(decodePng);
  const { percent, sameSize, wrongPixels } = mismatch(reference, ours);
  const miscolored = miscoloredPixels(reference, ours);
  const faults = [
    !sameSize && `it is ${ours.width} x ${ours.height}, not ${reference.width} x ${reference.height}`,
    percent > maxMismatch && `${percent.toFixed(2)}% of its edge pixels are wrong`,
    miscolored.length > 0 && `${miscolored.length} pixels have another colour`,
  ].filter(Boolean);
  if (faults.length === 0) return undefined;
  const report = join(REPORTS, `${name}.${label}.png`);
  mkdirSync(dirname(report), { recursive: true });
  writeFileSync(report, sideBySide(reference, ours, [...wrongPixels, ...miscolored]));
  return `${faults.join(", and ")}. See ${report}`;
}
