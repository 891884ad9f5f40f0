// How far two pictures of one scene are apart, ignoring anti-aliasing.
import { PNG } from "pngjs";

const TOLERANCE = 48;

export function decodePng(bytes) {
  return PNG.sync.read(Buffer.from(bytes));
}

function flattenOnWhite({ data, width, height }, toWidth, toHeight) {
  const rgb = new Uint8Array(toWidth * toHeight * 3);
  for (let y = 0; y < toHeight; y++) {
    for (let x = 0; x < toWidth; x++) {
      const from = (Math.min(y, height - 1) * width + Math.min(x, width - 1)) * 4;
      const alpha = data[from + 3] / 255;
      for (let c = 0; c < 3; c++) rgb[(y * toWidth + x) * 3 + c] = data[from + c] * alpha + 255 * (1 - alpha);
    }
  }
  return rgb;
}

/** Marks pixels whose 3x3 neighbourhood is one colour in both pictures alike. They are neither edge nor wrong. */
function findCalmPixels(a, b, width, height) {
  const calm = new Uint8Array(width * height).fill(1);
  const same = (x, i, y, j) => x[i] === y[j] && x[i + 1] === y[j + 1] && x[i + 2] === y[j + 2];
  for (let p = 0; p < calm.length - width; p++) {
    const i = 3 * p;
    if (same(a, i, b, i) && same(a, i, a, i + 3) && same(a, i, a, i + 3 * width)) continue;
    for (let dy = -1; dy <= 1; dy++) for (let dx = -1; dx <= 1; dx++) calm[p + dy * width + dx] = 0;
  }
  // The loop above never looked along the last row.
  return calm.fill(0, Math.max(0, calm.length - 2 * width));
}

/**
 * Compares two decoded pictures.
 * A pixel is wrong when it lies outside the colour range of the other picture's 3x3 pixels around it.
 * `percent` is wrong pixels per 100 edge pixels (at most 100), so blank space cannot dilute it.
 * `sameSize` allows one pixel of rounding.
 */
export function mismatch(reference, candidate) {
  const { width, height } = reference;
  const a = flattenOnWhite(reference, width, height);
  const b = flattenOnWhite(candidate, width, height);
  const calm = findCalmPixels(a, b, width, height);
  const row = width * 3;
  const around = [-row - 3, -row, -row + 3, -3, 3, row - 3, row, row + 3];
  const wrongPixels = [];
  let edges = 0;
  for (let y = 1; y < height - 1; y++) {
    for (let x = 1; x < width - 1; x++) {
      if (calm[y * width + x]) continue;
      let isEdge = false;
      let isWrong = false;
      for (let i = y * row + x * 3, end = i + 3; i < end; i++) {
        let minA = a[i];
        let maxA = a[i];
        let minB = b[i];
        let maxB = b[i];
        for (const step of around) {
          minA = Math.min(minA, a[i + step]);
          maxA = Math.max(maxA, a[i + step]);
          minB = Math.min(minB, b[i + step]);
          maxB = Math.max(maxB, b[i + step]);
        }
        isEdge ||= maxA - minA > TOLERANCE;
        isWrong ||= Math.max(minB - a[i], a[i] - maxB, minA - b[i], b[i] - maxA) > TOLERANCE;
      }
      if (isEdge) edges++;
      if (isWrong) wrongPixels.push(y * width + x);
    }
  }
  const sameSize = Math.abs(width - candidate.width) <= 1 && Math.abs(height - candidate.height) <= 1;
  return { percent: Math.min(100, (100 * wrongPixels.length) / Math.max(edges, 1)), sameSize, wrongPixels };
}
