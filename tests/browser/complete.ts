// Excalidraw's own loader on what `complete` writes, and on what lint says that it drops or refuses.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { complete, lint } from "../../node/inspect.ts";
import { startExporter } from "../reference/exporter.ts";
import { decodePng, mismatch } from "../reference/mismatch.ts";
import { arrowGrid } from "../support/arrow-grids.ts";
import { renderScene } from "../support/render.ts";
import { SHORTHAND_SCENE } from "../support/shorthand-scene.ts";

const exporter = await startExporter();
after(() => exporter.stop());

const load = async (file) => (await exporter.load(file, "application/json")).elements.filter((each) => !each.isDeleted);
const rulesOf = async (file) => (await lint(file)).findings.map(({ rule }) => rule);
const { body } = await complete(SHORTHAND_SCENE);

test("the editor keeps every element of a completed file, in its place and bound", async () => {
  const essentials = (elements) =>
    elements.map(({ id, x, y, text, containerId, frameId, startBinding, endBinding, boundElements }) => ({
      ...{ id, text, containerId, frameId, place: [x, y].map(Math.round) },
      ends: [startBinding?.elementId, endBinding?.elementId],
      bound: (boundElements ?? []).map((each) => each.id),
    }));
  assert.deepEqual(essentials(await load(body)), essentials(JSON.parse(Buffer.from(body)).elements));
});

test("the editor draws a completed file as we draw its shorthand", async () => {
  const input = SHORTHAND_SCENE.filter(({ type }) => type !== "line");
  const { bytes } = await exporter.render((await complete(input)).body);
  const { percent, sameSize } = mismatch(decodePng(bytes), decodePng((await renderScene(input)).body));
  assert.ok(sameSize && percent < 1, `${percent}% of the edge pixels differ`);
});

test("the editor keeps the courses of routed arrows, and draws their labels where we do", async () => {
  const input = arrowGrid(1);
  const file = (await complete(input)).body;
  const written = JSON.parse(Buffer.from(file)).elements;
  assert.ok(written.some((each) => each.fixedSegments) && written.some((each) => each.labelPosition));
  const courses = (elements) =>
    elements.map(({ x, y, points, fixedSegments, labelPosition }) => [
      x,
      y,
      points,
      fixedSegments ?? 0,
      labelPosition ?? 0,
    ]);
  assert.deepEqual(courses(await load(file)), courses(written));
  const { bytes } = await exporter.render(file);
  const { percent, sameSize } = mismatch(decodePng(bytes), decodePng((await renderScene(input)).body));
  assert.ok(sameSize && percent < 1, `${percent}% of the edge pixels differ`);
});

const fileOf = (...elements) => JSON.stringify({ type: "excalidraw", elements });
const box = { type: "rectangle", id: "box", x: 0, y: 0, width: 100, height: 60 };
const word = { type: "text", x: 0, y: 0, text: "word" };
const arrow = {
  type: "arrow",
  x: 105,
  y: 30,
  points: [
    [0, 0],
    [90, 0],
  ],
};

test("the editor does drop what lint says it drops", async () => {
  for (const [elements, isLost] of [
    [[{ ...box, label: { text: "word" } }], (kept) => kept.length === 1],
    [[word], ([text]) => text.width === 0],
    [[{ ...word, width: 50, height: 25, fontFamily: "Nunito" }], ([text]) => text.fontFamily !== 6],
    [[box, { ...arrow, start: { id: "box" } }], (kept) => !kept[1].startBinding],
  ]) {
    assert.ok((await rulesOf(fileOf(...elements))).includes("editor-drops"));
    assert.ok(isLost(await load(fileOf(...elements))), JSON.stringify(elements));
  }
});

test("the editor does refuse what lint says it refuses", async () => {
  const pointless = fileOf({ type: "line", x: 0, y: 0, width: 100, height: 0 });
  for (const file of ['{"elements": []}', '{"type": "excalidraw", "elements": [],}', pointless]) {
    assert.deepEqual(await rulesOf(file), ["editor-refuses"]);
    await assert.rejects(load(file));
  }
});
