/** Takes each channel down the row by itself, which keeps its left neighbours in registers. */
function undoPaeth(row: Uint8Array, above: Uint8Array, step: number): void {
  for (let channel = 0; channel < step; channel++) {
    let left = 0;
    let corner = 0;
    for (let at = channel; at < row.length; at += step) {
      const up = above[at];
      let nearest = left;
      if (up !== corner) {
        const fromLeft = Math.abs(up - corner);
        const fromUp = Math.abs(left - corner);
        const fromCorner = Math.abs(left + up - 2 * corner);
        if (fromLeft > fromUp || fromLeft > fromCorner) nearest = fromUp <= fromCorner ? up : corner;
      }
      left = (row[at] + nearest) & 0xff;
      row[at] = left;
      corner = up;
    }
  }
}

function undoSub(row: Uint8Array, _above: Uint8Array, step: number): void {
  for (let at = step; at < row.length; at++) row[at] += row[at - step];
}

function undoUp(row: Uint8Array, above: Uint8Array): void {
  for (let at = 0; at < row.length; at++) row[at] += above[at];
}

function undoAverage(row: Uint8Array, above: Uint8Array, step: number): void {
  for (let at = 0; at < step; at++) row[at] += above[at] >> 1;
  for (let at = step; at < row.length; at++) row[at] += (row[at - step] + above[at]) >> 1;
}

const FILTERS = [undoSub, undoUp, undoAverage, undoPaeth];

/** Undoes a row's filter in place. `step` is the bytes of one pixel, at least 1. */
export function unfilter(filter: number, row: Uint8Array, above: Uint8Array, step: number): void {
  if (filter > FILTERS.length) throw new Error("the PNG's pixel data is damaged");
  if (filter > 0) FILTERS[filter - 1](row, above, step);
}
