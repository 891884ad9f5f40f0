import { PNG } from "pngjs";

const GUTTER = 10;
const LARGEST_PANEL = 1200;

/** The part of a large picture that holds the most wrong pixels. */
function worstWindow({ width, height }, wrongPixels) {
  const step = LARGEST_PANEL / 2;
  const tiles = Map.groupBy(wrongPixels, (at) => [(at % width) / step, at / width / step].map(Math.floor).join());
  const [key] = [...tiles].sort((a, b) => b[1].length - a[1].length)[0] ?? ["0,0"];
  const [w, h] = [Math.min(width, LARGEST_PANEL), Math.min(height, LARGEST_PANEL)];
  const [column, row] = key.split(",").map(Number);
  return { x: Math.min(column * step, width - w), y: Math.min(row * step, height - h), w, h };
}

/** The reference, ours, and a faded reference with the wrong pixels in red. */
export function sideBySide(reference, ours, wrongPixels) {
  const marked = { ...reference, data: reference.data.map((value) => 255 - (255 - value) / 5) };
  for (const at of wrongPixels) marked.data.set([255, 0, 0, 255], 4 * at);
  const { x, y, w, h } = worstWindow(reference, wrongPixels);
  const sheet = new PNG({ width: 3 * w + 2 * GUTTER, height: h });
  [reference, ours, marked].forEach(({ data, width, height }, panel) => {
    for (let row = 0; row < Math.min(h, height - y); row++) {
      const start = (y + row) * width + x;
      const line = data.subarray(4 * start, 4 * (start + Math.min(w, width - x)));
      sheet.data.set(line, 4 * (row * sheet.width + panel * (w + GUTTER)));
    }
  });
  return PNG.sync.write(sheet);
}
