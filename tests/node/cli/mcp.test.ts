// The SDK's own client, against the built command.
import { symlinkSync, writeFileSync } from "node:fs";
import { Client } from "@modelcontextprotocol/client";
import { StdioClientTransport } from "@modelcontextprotocol/client/stdio";
import { PNG } from "pngjs";
import { expect, onTestFinished, test } from "vitest";
import { frame, imageScene, rectangle } from "../../support/elements.ts";
import { createRandom } from "../../support/random.ts";
import { COMMAND, EDITED_FLOW, FLOW, middlePixel, noteLinking, solidPng, workspace } from "./support.ts";

const OVERLAP = [rectangle({ id: "a", label: "A" }), rectangle({ id: "b", x: 80, y: 20, label: "B" })];

/** The server is given the folder `open`, within a workspace of these files. */
async function connect(files = {}, options = {}, flags = []) {
  const space = workspace({ "open/flow.excalidraw": FLOW, ...files });
  const client = new Client({ name: "test", version: "1" }, options);
  await client.connect(
    new StdioClientTransport({ command: process.execPath, args: [COMMAND, "mcp", space.path("open"), ...flags] }),
  );
  onTestFinished(() => client.close());
  const call = async (name, given) => {
    const { content, ...rest } = await client.callTool({ name, arguments: given });
    const image = content.find(({ type }) => type === "image");
    const png = image && Buffer.from(image.data, "base64");
    const { width, height } = png ? PNG.sync.read(png) : {};
    return { ...rest, png, size: [width, height], text: content.at(-1).text };
  };
  return { ...space, client, call };
}

test.each([{}, { versionNegotiation: { mode: "auto" } }])("the four tools answer a client with %j", async (options) => {
  const { client, call } = await connect({}, options);
  expect((await client.listTools()).tools.map(({ name }) => name)).toEqual(["render", "lint", "describe", "diff"]);
  const [marked, plain] = [
    await call("render", { scene: OVERLAP }),
    await call("render", { scene: OVERLAP, marks: false }),
  ];
  expect(marked.text).toMatch(/^1\. error shape-overlap \[b, a\]/);
  expect(plain.size).toEqual([300, 150]);
  expect(marked.png).not.toEqual(plain.png);
  expect((await call("lint", { scene: JSON.stringify(OVERLAP) })).structuredContent.findings).toHaveLength(1);
  expect((await call("describe", { path: "flow.excalidraw" })).text).toContain("Server");
  const diff = await call("diff", { oldPath: "flow.excalidraw", scene: JSON.parse(EDITED_FLOW) });
  expect([diff.text, Boolean(diff.png)]).toEqual([expect.stringContaining("0 removed, 1 modified"), true]);
});

test("the picture is sized for a model, and zooms to a frame or to elements", async () => {
  const { call } = await connect();
  const scene = [frame({ name: "Left" }), rectangle({ id: "far", x: 5000, backgroundColor: "#ff0000" })];
  expect((await call("render", { scene })).size[0]).toBe(1280);
  expect((await call("render", { scene, frame: "Left" })).size).toEqual([300, 150]);
  const zoomed = await call("render", { scene, elements: ["far"], size: 400 });
  expect([zoomed.size, middlePixel(zoomed.png)]).toEqual([
    [400, 320],
    [255, 0, 0],
  ]);

  const noise = new PNG({ width: 700, height: 700 });
  const random = createRandom(1);
  noise.data = noise.data.map((_, at) => (at % 4 === 3 ? 255 : random.integer(0, 255)));
  const photo = await call("render", { scene: imageScene({ width: 700, height: 700 }, PNG.sync.write(noise)) });
  expect(photo.png.length).toBeLessThanOrEqual(700_000);
}, 30_000);

test("render saves each format, without marks", async () => {
  const { call, read, list } = await connect();
  const names = ["a.excalidraw", "a.pdf", "a.png", "a.svg"];
  await call("render", { scene: OVERLAP, save: names.map((name) => `out/${name}`), scale: 2 });
  expect(list("open/out")).toEqual(names);
  expect(PNG.sync.read(read("open/out/a.png")).width).toBe(400);
  expect(String(read("open/out/a.svg"))).not.toContain("shape-overlap");
  expect(JSON.parse(read("open/out/a.excalidraw")).elements[1]).toMatchObject({ text: "A", containerId: "a" });
});

test("a call that saves for the editor does not advise writing the drawing out", async () => {
  const { call } = await connect();
  const scene = { type: "excalidraw", elements: [rectangle({ label: "A" })] };
  expect((await call("render", { scene })).text).toContain("editor-drops");
  expect((await call("render", { scene, save: "a.excalidraw" })).text).toMatch(/^No findings\.\nSaved [^\n]*$/);
});

test("warnings that are findings are not counted again for the picture or a saved file", async () => {
  const { call } = await connect();
  const scene = Array.from({ length: 60 }, (_, at) => rectangle({ x: 120 * at, fillStyle: "plaid" }));
  expect((await call("render", { scene, save: ["a.svg", "a.excalidraw"] })).text).not.toContain("more warnings");
});

test("an error says how to mend the call", async () => {
  const { call } = await connect();
  for (const [given, message] of [
    [{}, 'one of "scene" and "path"'],
    [{ scene: '[{"type": }]' }, "line 1, column 11"],
    [{ scene: OVERLAP, url: "x" }, "The arguments are scene, path"],
    [{ scene: OVERLAP, elements: ["c"] }, 'Some ids are: "a", "b"'],
    [{ scene: OVERLAP, frame: "c" }, "no frames at all"],
    [{ scene: OVERLAP, save: "run.sh" }, "must end in .svg"],
    [{ path: "." }, "not a file"],
    [{ path: "flow.excalidraw", save: "flow.excalidraw" }, "never overwritten"],
  ]) {
    expect(await call("render", given)).toMatchObject({ isError: true, text: expect.stringContaining(message) });
  }
});

test("nothing outside the given folder is read or written, by any link", async () => {
  const { call, path, list } = await connect({
    ...{ ".obsidian/app.json": "{}", "open-not/secret.excalidraw": FLOW, "secret.png": solidPng([255, 0, 0]) },
    ...{ "open/own.png": solidPng([0, 0, 255]), "open/own.md": noteLinking("[[own.png]]") },
    ...{ "open/by-name.md": noteLinking("[[secret.png]]"), "open/by-link.md": noteLinking("[[link.png]]") },
  });
  symlinkSync(path("open-not"), path("open/folder"));
  symlinkSync(path("secret.png"), path("open/link.png"));
  symlinkSync(path("new.svg"), path("open/dangling.svg"));
  const before = list();
  const refusal = { isError: true, text: expect.stringContaining("is not within") };
  for (const given of [
    "../open-not/secret.excalidraw",
    path("open-not/secret.excalidraw"),
    "folder/secret.excalidraw",
  ]) {
    expect(await call("describe", { path: given })).toMatchObject(refusal);
  }
  for (const save of ["../new.svg", "folder/deeper/new.svg", "link.png", "dangling.svg"]) {
    expect(await call("render", { scene: OVERLAP, save })).toMatchObject(refusal);
  }
  expect(list()).toEqual(before);
  expect(middlePixel((await call("render", { path: "own.md" })).png)).toEqual([0, 0, 255]);
  for (const note of ["by-name.md", "by-link.md"]) {
    const { png, text } = await call("render", { path: note });
    expect(middlePixel(png)).not.toEqual([255, 0, 0]);
    expect(text).toContain("left out");
  }
});

test("a file outside gets the same answer whether or not it exists", async () => {
  const { call, path } = await connect();
  symlinkSync(path("secret.png"), path("open/link.png"));
  symlinkSync(path("."), path("open/up"));
  const links = [`file://${path("secret.png")}`, "[[link.png]]", "[[up/secret.png]]"];
  for (const [at, link] of links.entries()) writeFileSync(path(`open/${at}.md`), noteLinking(link));
  const answers = async () => {
    const calls = [
      ...links.map((_, at) => ({ path: `${at}.md` })),
      ...["../secret.png", "../secret.png/x.png", "link.png", "up/secret.png"].flatMap((name) => [
        { path: name },
        { scene: OVERLAP, save: name },
      ]),
    ];
    return (await Promise.all(calls.map((given) => call("render", given)))).map(({ text }) => text);
  };
  const without = await answers();
  writeFileSync(path("secret.png"), solidPng([255, 0, 0]));
  expect(await answers()).toEqual(without);
});

test("save replaces its own files, and someone's drawing only if the server has --force", async () => {
  const { call, read } = await connect();
  for (const scene of [OVERLAP, [rectangle({ id: "unrelated" })]]) {
    expect((await call("render", { scene, save: "new.excalidraw" })).text).toContain("Saved");
  }
  expect(String(read("open/new.excalidraw"))).toContain("unrelated");
  const save = { scene: OVERLAP, save: "flow.excalidraw" };
  expect(await call("render", save)).toMatchObject({ isError: true, text: expect.stringContaining("--force") });
  expect(String(read("open/flow.excalidraw"))).toBe(FLOW);
  expect((await (await connect({}, {}, ["--force"])).call("render", save)).text).toContain("Saved");
});

test("the server ends when its input does", async () => {
  expect(await workspace().run("mcp")).toMatchObject({ status: 0, stderr: "" });
});
