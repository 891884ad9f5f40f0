// Our files in programs other than browsers. What each shows is kept in `reports/viewers/`.
import assert from "node:assert/strict";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, test } from "node:test";
import { PNG } from "pngjs";
import { decodePng, mismatch } from "../reference/mismatch.ts";
import { rectangle } from "../support/elements.ts";
import { renderScene } from "../support/render.ts";
import { runAmong, VIEWERS, view } from "./programs.ts";
import { CASES, CELL, cornerOf, SHEET } from "./sheet.ts";

const REPORTS = join(import.meta.dirname, "../../reports/viewers");
/** Of a cell's edge pixels. */
const MAX_WRONG_PERCENT = 5;
/** These show in the system's font, so only their place and their amount of ink are compared. */
const LATIN_TEXTS = { text: [0, 0, 160, 120], "other fonts": [0, 0, 160, 120], "sticky note": [30, 20, 100, 75] };
/** In pixels: left, right, top and bottom. A line ends where the font takes it. */
const MAX_DRIFT = [8, 24, 6, 6];
const MAX_INK_RATIO = 1.7;
const WORDLESS = ["diamond", "ellipse", "pen", "image", "formula"];

const sheetAs = (options) => renderScene(SHEET, { padding: 0, ...options });
const ours = decodePng((await sheetAs({ format: "png" })).body);

async function sheetIn(viewer, name, options) {
  const picture = await view(viewer, await sheetAs({ format: "svg", ...options }));
  mkdirSync(REPORTS, { recursive: true });
  writeFileSync(join(REPORTS, `${viewer}-${name}.png`), PNG.sync.write(picture));
  return picture;
}

function cellOf(picture, name, [x, y, width, height] = [0, 0, CELL.width, CELL.height]) {
  const [left, top] = cornerOf(name);
  const cell = new PNG({ width, height });
  PNG.bitblt(picture, cell, left + x, top + y, width, height, 0, 0);
  return cell;
}

function scoresOf(picture, names) {
  return names.map((name) => [name, mismatch(cellOf(ours, name), cellOf(picture, name)).percent]);
}

const isWrong = ([, percent]) => percent > MAX_WRONG_PERCENT;

function inkOf({ data, width }) {
  const dark = Array.from({ length: data.length / 4 }, (_, at) => at).filter((at) => data[4 * at + 1] < 170);
  const [xs, ys] = [dark.map((at) => at % width), dark.map((at) => Math.floor(at / width))];
  return { count: dark.length, edges: [xs, ys].flatMap((all) => [Math.min(...all), Math.max(...all)]) };
}

for (const viewer of VIEWERS) {
  describe(viewer, () => {
    test("draws every element as our PNG does, with outlined text", async (t) => {
      const scores = scoresOf(await sheetIn(viewer, "outlines", { text: "outlines" }), Object.keys(CASES));
      const [name, percent] = scores.toSorted((a, b) => b[1] - a[1])[0];
      t.diagnostic(`The worst is "${name}", with ${percent.toFixed(2)}% wrong.`);
      assert.deepEqual(scores.filter(isWrong), []);
    });

    test("shows text in its place, and theme=auto as the light picture", async () => {
      const picture = await sheetIn(viewer, "fonts", { theme: "auto" });
      assert.deepEqual(scoresOf(picture, WORDLESS).filter(isWrong), []);
      for (const [name, area] of Object.entries(LATIN_TEXTS)) {
        const [wanted, shown] = [ours, picture].map((each) => inkOf(cellOf(each, name, area)));
        const drift = wanted.edges.map((edge, side) => Math.abs(edge - shown.edges[side]));
        const ratio = shown.count / wanted.count;
        assert.ok(
          drift.every((by, side) => by <= MAX_DRIFT[side]),
          `"${name}" is ${drift} px out of place.`,
        );
        assert.ok(Math.max(ratio, 1 / ratio) <= MAX_INK_RATIO, `"${name}" has ${ratio} times the ink.`);
      }
    });
  });
}

test("a PNG is as wide in pandoc's .docx at any scale", async () => {
  for (const scale of [1, 2, 3]) {
    const { body } = await renderScene([rectangle({ width: 172 })], { format: "png", scale });
    const commands = ["pandoc in.md -o in.docx", "pandoc in.docx -o out.html"];
    const html = await runAmong({ "in.md": "![](in.png)", "in.png": body }, commands, "out.html");
    assert.equal(Number(/width:([\d.]+)in/.exec(html)[1]), 2);
  }
});
