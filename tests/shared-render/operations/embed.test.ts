import { describe, expect, test } from "vitest";
import { LOCAL_LIMITS, readDocument } from "../../../shared-render/index.ts";
import { arrow, filled, frame, imageScene, rectangle, scene, text } from "../../support/elements.ts";
import { renderScene } from "../../support/render.ts";
import { obsidian, renderInVault, showing } from "../../support/vault.ts";

const { files } = imageScene();
const image = (fields) => ({ type: "image", width: 20, height: 20, ...fields });

describe.each(["svg", "png"])("an embedded scene in a %s", (format) => {
  async function embed(input, options = {}) {
    const { body, warnings } = await renderScene(input, { ...options, format, embed: true });
    const carried = readDocument(body, LOCAL_LIMITS);
    const [original, reopened] = await Promise.all([input, body].map((each) => renderScene(each, options)));
    return {
      ...carried,
      warnings,
      ids: carried.elements.map(({ id }) => id),
      isAlike: Buffer.compare(original.body, reopened.body) === 0,
    };
  }

  test("of one frame holds nothing from outside it", async () => {
    const elements = [
      text("public", { id: "inside", x: 10, y: 10, frameId: "frame" }),
      rectangle({ id: "loose", x: 150, boundElements: [{ type: "arrow", id: "secret arrow" }] }),
      image({ id: "shown", fileId: "picture", frameId: "frame" }),
      text("secret", { x: 500 }),
      text("secret", { x: 500, frameId: "frame" }),
      text("secret", { x: 20, frameId: "other" }),
      image({ fileId: "secret", x: 500 }),
      frame({ id: "other", name: "secret" }),
      frame(),
    ];
    const carried = await embed(scene(elements, { files: { ...files, secret: files.picture } }), { frame: "frame" });
    expect(carried).toMatchObject({ ids: ["inside", "loose", "shown", "frame"], files, isAlike: true });
    expect(JSON.stringify(carried)).not.toContain("secret");
  });

  test("holds nothing deleted, unused, invisible or clipped away", async () => {
    const elements = [
      rectangle({ id: "box", strokeColor: "transparent" }),
      text("label", { id: "label", containerId: "box" }),
      text("secret", { isDeleted: true }),
      text("secret", { opacity: 0 }),
      text("secret", { strokeColor: "transparent" }),
      text("secret", { x: 600, frameId: "frame" }),
      text("secret", { x: 250, frameId: "frame", groupIds: ["g"] }),
      rectangle({ id: "far", x: 300, y: 70 }),
      frame(),
    ];
    const appState = { viewBackgroundColor: "#ffec99", searchMatches: ["secret"] };
    const carried = await embed(scene(elements, { files: { secret: files.picture }, appState }));
    expect(carried).toMatchObject({ ids: ["box", "label", "far", "frame"], isAlike: true });
    expect(JSON.stringify(carried)).not.toContain("secret");
  });

  test("keeps the course of a shorthand arrow, but not its end outside the frame", async () => {
    const ends = { start: { type: "ellipse", id: "near" }, end: { type: "text", text: "secret" } };
    const elements = [
      arrow([400, 0], { id: "inline", x: 110, y: 50, ...ends }),
      { type: "arrow", id: "joined", start: "near", end: "secret" },
      rectangle({ id: "secret", x: 500, y: 200 }),
      frame(),
    ];
    const carried = await embed(elements, { frame: "frame" });
    expect(carried).toMatchObject({ ids: ["inline", "joined", "frame", "near"], isAlike: true });
    expect(JSON.stringify(carried)).not.toContain("secret");
  });

  test("gives points to a line that has only a size, since the editor would refuse the file", async () => {
    const { elements, isAlike } = await embed([{ type: "line", width: 80, height: 40 }]);
    expect(String(elements[0].points)).toBe("0,0,80,40");
    expect(isAlike).toBe(true);
  });

  test.each([
    ["in shorthand", [rectangle({ id: "box", x: 190, width: 900, label: "secret" })]],
    ["given as text", [rectangle({ id: "box", x: 190, width: 900, text: "secret" })]],
    [
      "of its own",
      [rectangle({ id: "box", x: 190, width: 900 }), text("secret", { containerId: "box", textAlign: "center" })],
    ],
    ["on an arrow", [arrow([900, 0], { id: "box", x: 100, y: 50, label: "secret" })]],
    ["that gave the shape its size", [{ type: "ellipse", id: "box", x: 190, y: 10, label: "secret" }]],
  ])("leaves out a label %s that lies outside the frame, and keeps its shape", async (_, elements) => {
    const carried = await embed([frame(), ...elements], { frame: "frame" });
    expect(carried).toMatchObject({ ids: ["frame", "box"], warnings: [], isAlike: true });
    expect(JSON.stringify(carried)).not.toContain("secret");
  });

  test.each([
    ["covered", [text("key", { x: 10 }), filled("#000")]],
    ["on its own colour", [filled("#000"), text("key", { x: 10 })]],
    ["cut by the frame", [text("the key goes past the edge", { x: 100 })]],
    [
      "an embed's address, cut by the frame",
      [rectangle({ type: "embeddable", width: 900, link: "https://a.example" })],
    ],
  ])("warns when it holds text that is %s", async (_, elements) => {
    const { warnings, isAlike } = await embed([frame(), ...elements], { frame: "frame" });
    expect(warnings).toEqual([expect.stringContaining("text that the picture covers or cuts off")]);
    expect(isAlike).toBe(true);
  });

  test("holds no arrow that only passes the frame's corner, nor does the picture hold its link", async () => {
    const elements = [frame(), arrow([300, 300], { x: 180, y: -210, link: "https://secret.example" })];
    expect((await embed(elements, { frame: "frame" })).ids).toEqual(["frame"]);
    expect(String(Buffer.from((await renderScene(elements, { frame: "frame", format: "svg" })).body))).not.toContain(
      "secret",
    );
  });

  test("warns of a note under a box, and not of one beside it", async () => {
    const warningsWith = async (x) => {
      const input = obsidian([showing("[[Note]]"), filled("#000", { x })]);
      return (await renderInVault(input, { format, embed: true }, { files: { "Note.md": "secret" } })).warnings;
    };
    expect([await warningsWith(20), await warningsWith(130)]).toEqual([[expect.stringContaining("covers")], []]);
  });

  test("does not warn of an ordinary diagram", async () => {
    const labelled = filled("#a5d8ff", { label: "Cart", frameId: "frame" });
    expect((await embed([labelled, arrow([90, 0], { x: 105, y: 30, label: "to" }), frame()])).warnings).toEqual([]);
  });

  test("warns that a cropped image is whole in it", async () => {
    const { warnings } = await embed(imageScene({ crop: { x: 0, y: 0, width: 10, height: 10 } }));
    expect(warnings).toEqual([expect.stringContaining("whole of each cropped image")]);
  });
});
