import { symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { renderScene } from "../../support/render.ts";
import { FLOW, noteLinking, solidPng, workspace } from "./support.ts";

const TREE = {
  "docs/a.excalidraw": FLOW,
  "docs/deep/b.excalidraw.json": FLOW,
  "docs/readme.md": "# Hello",
  "docs/.trash/c.excalidraw": FLOW,
  "docs/node_modules/d.excalidraw": FLOW,
};

test("writes beside the inputs, and passes over hidden folders, node_modules and loops", async () => {
  const space = workspace(TREE);
  symlinkSync("..", space.path("docs/deep/loop"));
  expect(await space.run("-r docs")).toMatchObject({ status: 0, stderr: "Converted 2 drawings\n" });
  expect(space.read("docs/a.png")).toEqual(Buffer.from((await renderScene(FLOW)).body));
  expect(space.read("docs/deep/b.png")).toEqual(space.read("docs/a.png"));
});

test("mirrors the tree under -o, with the options", async () => {
  const space = workspace(TREE);
  await space.run("docs -r -o out --format svg --dark");
  expect(space.list("out")).toEqual(["a.svg", "deep/b.svg"]);
  expect(space.read("out/a.svg")).toEqual(Buffer.from((await renderScene(FLOW, { format: "svg", dark: true })).body));
});

test("carries on past a bad file, and sums up", async () => {
  const space = workspace({ "a.excalidraw": "{", "b.excalidraw": FLOW });
  const { status, stderr } = await space.run("-r . -o out --format svg");
  expect(status).toBe(1);
  expect(stderr).toMatch(/^error: a.excalidraw: .+\nerror: Converted 1 drawing; 1 failed: a.excalidraw\n$/);
  expect(space.list("out")).toEqual(["b.svg"]);
});

test("two sources of one output are an error; an exported picture is only skipped", async () => {
  const space = workspace({
    "a.excalidraw": FLOW,
    "a.excalidraw.json": "[]",
    "a.excalidraw.png": solidPng([0, 0, 0]),
    "b.excalidraw.png": solidPng([0, 0, 0]),
  });
  expect((await space.run("-r . --format svg")).stderr.split("\n")).toEqual([
    "error: a.excalidraw.json: a.svg is already made from a.excalidraw.",
    "warning: a.excalidraw.png: Skipped: a.svg is already made from a.excalidraw.",
    "warning: b.excalidraw.png: Skipped: it holds no scene.",
    "error: Converted 1 drawing; 1 failed: a.excalidraw.json",
    "",
  ]);
  expect(String(space.read("a.svg"))).toContain("Client");
});

test("the exports beside any number of drawings share one warning", async () => {
  const pairs = ["a", "b", "c"].flatMap((name) => [
    [`${name}.excalidraw`, FLOW],
    [`${name}.excalidraw.png`, solidPng([0, 0, 0])],
  ]);
  const { stderr } = await workspace(Object.fromEntries(pairs)).run("-r . --format svg");
  expect(stderr.match(/^warning.*/gm)).toEqual([expect.stringContaining("The same goes for 2 more pictures.")]);
});

test("does not overwrite an image that a later drawing links to", async () => {
  const image = solidPng([255, 0, 0]);
  const space = workspace({ "a.excalidraw": FLOW, "a.png": image, "z.excalidraw.md": noteLinking("[[a.png]]") });
  expect((await space.run("-r .")).stderr).toContain("Cannot write a.png: It is an input");
  expect(space.read("a.png")).toEqual(image);
});

test.each([
  ["-r -", 2, "cannot use standard input or output"],
  ["-r . -o -", 2, "cannot use standard input or output"],
  ["-r nowhere", 1, "No such file"],
  ["-r note.txt", 1, "no folder"],
  ["-r .", 0, "holds no drawings"],
])("%s", async (line, status, message) => {
  expect(await workspace({ "note.txt": "" }).run(line)).toMatchObject({
    status,
    stderr: expect.stringContaining(message),
  });
});
