import { expect, test } from "vitest";
import { complete, lint } from "../../node/inspect.ts";
import { arrow, imageScene, rectangle, text } from "../support/elements.ts";
import { renderScene } from "../support/render.ts";
import { SHORTHAND_SCENE } from "../support/shorthand-scene.ts";

const fileOf = async (input) => JSON.parse(new TextDecoder().decode((await complete(input)).body));
const file = await fileOf(SHORTHAND_SCENE);
const byId = Object.fromEntries(file.elements.map((element) => [element.id, element]));

test("labels, arrows and frames are tied from both sides", () => {
  expect(byId["cart-label"]).toMatchObject({
    containerId: "cart",
    text: "Shopping\ncart",
    originalText: "Shopping cart",
    frameId: "shop",
  });
  expect(byId.cart.boundElements.map(({ id }) => id)).toEqual(["cart-label", "charges", "return"]);
  expect(byId.charges).toMatchObject({ startBinding: { elementId: "cart" }, endBinding: { elementId: "paid" } });
  expect(["start", "end"].map((end) => byId[byId.told[`${end}Binding`].elementId].type)).toEqual(["text", "rectangle"]);
  expect(file.elements.filter((element) => element.label || element.start || element.children)).toEqual([]);
});

test("nothing is left for the editor to drop, and completing it again changes nothing", async () => {
  const rules = (await lint(file)).findings.map(({ rule }) => rule);
  expect(rules.filter((rule) => /editor|dead|duplicate|detached/.test(rule))).toEqual([]);
  expect(await fileOf(file)).toEqual(file);
});

test.each([
  ["shorthand", SHORTHAND_SCENE.filter(({ type }) => type !== "line")],
  ["an image", imageScene({ scale: [-1, 1] })],
])("%s is drawn as before", async (_, input) => {
  const [before, after] = [await renderScene(input), await renderScene(await fileOf(input))];
  expect(Buffer.from(after.body).equals(before.body)).toBe(true);
});

test("repeated ids are told apart, unknown fields stay, and what is left out is warned of", async () => {
  const input = [rectangle({ id: "a", customData: { n: 1 } }), text("x", { id: "a" }), { type: "cloud", x: 0 }];
  expect((await fileOf(input)).elements).toMatchObject([{ id: "a", customData: { n: 1 } }, { id: "a-2" }]);
  expect((await complete(input)).warnings).toEqual([expect.stringContaining('"cloud" is unknown')]);
});

test("an arrow that misses the shape it is bound to is still found", async () => {
  const shapes = [rectangle({ id: "a" }), rectangle({ id: "b", y: 200 })];
  const input = [...shapes, arrow([110, 140], { x: 50, y: 60, start: "a", end: "b" })];
  expect((await lint(await fileOf(input))).findings.map(({ rule }) => rule)).toEqual(["arrow-detached"]);
});
