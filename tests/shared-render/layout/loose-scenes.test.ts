import { expect, test } from "vitest";
import { nodeHost } from "../../../node/host.ts";
import { createRenderer, LOCAL_LIMITS, readDocument } from "../../../shared-render/index.ts";
import { rectangle, text } from "../../support/elements.ts";

async function layOut(input) {
  const { scene, warnings } = await createRenderer(nodeHost, LOCAL_LIMITS).layOut(readDocument(input, LOCAL_LIMITS));
  return { warnings, ...Object.fromEntries(scene.elements.map((element) => [element.id, element])) };
}

test("a frame with no size goes around the children that name it", async () => {
  const { frame, warnings } = await layOut([{ type: "frame", id: "frame" }, rectangle({ x: 50, frameId: "frame" })]);
  expect([frame, warnings]).toMatchObject([{ x: 40, y: -10, width: 120, height: 80 }, []]);
});

test("an arrow ends at a frame or an arrow that is placed after it", async () => {
  const { toFrame, toArrow } = await layOut([
    { type: "arrow", id: "toArrow", start: "c", end: "toFrame" },
    { type: "arrow", id: "toFrame", start: "a", end: "frame" },
    { type: "frame", id: "frame", children: ["b"] },
    rectangle({ id: "a", x: 1000, y: 1000 }),
    rectangle({ id: "b", x: 1300, y: 1000 }),
    rectangle({ id: "c", x: 1145, y: 1200 }),
  ]);
  const near = (value) => expect.closeTo(value, 3);
  expect(toFrame).toMatchObject({ x: near(1106), y: near(1030), width: near(178) });
  expect([toArrow.x, toArrow.y + toArrow.points[1][1]]).toEqual([near(1195), near(1036)]);
});

test("a labelled shape with only a height grows from its corner, as tightly as in the editor", async () => {
  const { tab } = await layOut([
    { type: "rectangle", id: "tab", x: 5, y: 7, height: 20, label: { text: "loop", fontSize: 16 } },
  ]);
  expect(tab).toMatchObject({ x: 5, y: 7, width: 42, height: 30 });
});

test.each(["a, b", ["a", "b"]])("delete with the ids %j removes what came before, with its label", async (ids) => {
  const result = await layOut([
    { type: "cameraUpdate", x: 0, y: 0, width: 400, height: 300 },
    rectangle({ id: "a" }),
    text("old", { id: "label", containerId: "a" }),
    rectangle({ id: "b" }),
    { type: "delete", ids },
    rectangle({ id: "b", x: 70 }),
  ]);
  expect(result).toEqual({ warnings: [], b: expect.objectContaining({ x: 70 }) });
});

test("a checkpoint cannot be restored, and a warning says so", async () => {
  const { warnings } = await layOut([{ type: "restoreCheckpoint", id: "c1" }, rectangle()]);
  expect(warnings).toEqual([expect.stringContaining("checkpoint")]);
});

test.each([
  ["- ", "  "],
  ["\t* ", "\t  "],
  ["12. ", "    "],
  ["> ", "> "],
  ["> - ", ">   "],
])("a fence may open after %j", async (first, rest) => {
  const lines = ["```json", ...JSON.stringify([rectangle({ id: "a" })], null, 1).split("\n"), "```"];
  const markdown = `title:: Plan\n\n${first}${lines.join(`\n${rest}`)}\n`;
  expect(await layOut(markdown)).toMatchObject({ warnings: [], a: { width: 100 } });
});
