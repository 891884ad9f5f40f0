import { appendFileSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { render } from "../../../node/library.ts";
import { EDITED_FLOW, FLOW, noteLinking, solidPng, workspace } from "./support.ts";

const picture = async (input, options) => Buffer.from((await render(input, options)).body);
const deckOf = (...names) =>
  JSON.stringify(
    names.map((name, at) => ({ type: "frame", id: `f${at}`, name, x: 99 * at, width: 20 + at, height: 20 })),
  );

test("several inputs go beside themselves, or into a folder, past a bad one", async () => {
  const space = workspace({ "a b.excalidraw": FLOW, "deep/c.excalidraw": EDITED_FLOW });
  const inputs = ["a b.excalidraw", "deep/c.excalidraw", "./a b.excalidraw", "--format", "svg"];
  expect((await space.run(inputs)).stderr).toBe("Wrote a b.svg\nWrote deep/c.svg\nConverted 2 drawings\n");
  expect(await space.run(["gone", ...inputs, "-o", "out"])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("error: Converted 2 drawings; 1 failed: gone"),
  });
  expect(space.list("out")).toEqual(["a b.svg", "c.svg"]);
  expect(space.read("out/c.svg")).toEqual(await picture(EDITED_FLOW, { format: "svg" }));
});

test("--check lists what is missing or out of date, and writes nothing", async () => {
  const space = workspace({ "a.excalidraw": FLOW, "b.excalidraw": FLOW, "c.excalidraw": FLOW });
  await space.run("a.excalidraw b.excalidraw --format svg");
  writeFileSync(space.path("b.excalidraw"), EDITED_FLOW);
  const { status, stdout } = await space.run("-r . --format svg --check");
  expect([status, String(stdout)]).toEqual([1, "out of date: b.svg\nmissing: c.svg\n"]);
  expect(space.read("b.svg")).toEqual(space.read("a.svg"));
  expect(space.list()).not.toContain("c.svg");
  expect(await space.run("a.excalidraw -o a.svg --check")).toMatchObject({ status: 0, stdout: Buffer.alloc(0) });
});

test.each(["flow.excalidraw", "-r ."])("%s leaves an unchanged output untouched", async (line) => {
  const space = workspace({ "flow.excalidraw": FLOW, "flow.png": await picture(FLOW) });
  utimesSync(space.path("flow.png"), 1, 1);
  expect((await space.run(line)).stderr).toContain("up to date");
  expect(statSync(space.path("flow.png")).mtimeMs).toBe(1000);
  appendFileSync(space.path("flow.png"), "x");
  await space.run(line);
  expect(space.read("flow.png")).toEqual(await picture(FLOW));
});

test("--pair writes an SVG for each theme", async () => {
  const space = workspace();
  await space.run("flow.excalidraw --pair");
  for (const theme of ["light", "dark"]) {
    expect(space.read(`flow.${theme}.svg`)).toEqual(await picture(FLOW, { format: "svg", theme }));
  }
  await space.run("flow.excalidraw --pair -o out/x.png");
  expect(space.list("out")).toEqual(["x.dark.png", "x.light.png"]);
});

test("--pair takes --images for its dark picture, without a warning", async () => {
  const space = workspace();
  expect((await space.run("flow.excalidraw --pair --images keep")).stderr).not.toContain("warning");
  expect(space.read("flow.dark.svg")).toEqual(await picture(FLOW, { format: "svg", theme: "dark", images: "keep" }));
});

describe("--frames", () => {
  test("names each file by its frame's place and name, and keeps it in its folder", async () => {
    const deck = deckOf("Intro!", "../Über uns", "Intro!", "?", "x".repeat(300));
    const space = workspace({ "deck.excalidraw": deck });
    await space.run("deck.excalidraw --frames -o out");
    const parts = ["01-intro", "02-über-uns", "03-intro", "04", `05-${"x".repeat(47)}`];
    expect(space.list("out")).toEqual(parts.map((part) => `deck.${part}.png`));
    expect(space.read("out/deck.03-intro.png")).toEqual(await picture(deck, { frame: "f2" }));
  });

  test("goes with -r and --pair, keeps a drawing without frames whole, and tells of left-over files", async () => {
    const space = workspace({
      "d/deck.excalidraw": deckOf("New"),
      "d/deck.01-old.dark.svg": "",
      "plain.excalidraw": '[{"type":"ellipse","width":9,"height":9}]',
    });
    expect((await space.run("-r . --frames --pair")).stderr).toMatch(
      /^warning: d.deck.01-old.dark.svg: No frame.*\nConv/,
    );
    expect(space.list().filter((name) => name.endsWith("light.svg"))).toEqual([
      "d/deck.01-new.light.svg",
      "plain.light.svg",
    ]);
  });
});

test("-r finds drawings named plain .md, and passes over other notes quietly", async () => {
  const space = workspace({
    "sketch.md": noteLinking("[[red.png]]"),
    "red.png": solidPng([255, 0, 0]),
    "empty.md": "",
    "template.md": "---\nexcalidraw-plugin: parsed\n---\n",
    "api.md": '# API\n```json\n{ "type": oops\n```\n```json\n{ "elements": [] }\n```\n',
    "broken/cut.md": noteLinking("[[red.png]]").replace('"elements"', "???"),
  });
  const { stderr } = await space.run("-r . -o out --format svg");
  expect(stderr).toMatch(/^error: broken.cut.md: .*\nerror: Converted 1 drawing; 1 failed: broken.cut.md\n$/);
  expect(space.list("out")).toEqual(["sketch.svg"]);
});

test("many drawings, which threads share, are each rendered and reported in order", async () => {
  const names = Array.from({ length: 40 }, (_, at) => `${at + 10}`);
  const sceneOf = (name) => (name.endsWith("7") ? "{" : FLOW.replace("Server", name));
  const space = workspace(Object.fromEntries(names.map((name) => [`${name}.excalidraw`, sceneOf(name)])));
  const { stderr } = await space.run("-r . -o out");
  expect(stderr.match(/(?<=^error: )\d+/gm)).toEqual(["17", "27", "37", "47"]);
  for (const name of names.filter((name) => !name.endsWith("7"))) {
    expect(space.read(`out/${name}.png`).equals(await picture(sceneOf(name)))).toBe(true);
  }
});

test.each([
  ["lint -o out.svg", "out.svg"],
  ["watch", "watch.png"],
  ["-r mcp", "mcp/a.png"],
  ["-o info watch", "info"],
])("a path that is named like a command is converted: %s", async (line, output) => {
  const space = workspace({ lint: FLOW, watch: FLOW, "mcp/a.excalidraw": FLOW });
  expect((await space.run(line)).status).toBe(0);
  expect(space.list()).toContain(output);
});

test.each([
  ["flow.excalidraw b -o all.svg", "go to a folder"],
  ["flow.excalidraw - --check", "standard input"],
  ["flow.excalidraw --pair -o -", "need files"],
  ["flow.excalidraw --pair --dark", "not both"],
  ["flow.excalidraw --frames -f System", "not both"],
])("%s is refused", async (line, message) => {
  expect(await workspace().run(line)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});
