// Which files a command replaces, and which links it follows.
import { execFileSync } from "node:child_process";
import { lstatSync, symlinkSync, writeFileSync } from "node:fs";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { complete, render } from "../../../node/library.ts";
import { sceneSvgMetadata } from "../../../shared-render/containers/embed.ts";
import { EDITED_FLOW, FLOW, workspace } from "./support.ts";

const OTHER = JSON.stringify([{ type: "text", id: "only", text: "The only copy" }]);
const editable = async (scene, format) => Buffer.from((await render(scene, { format, embed: true })).body);
const savedByEditor = (json) => `<svg xmlns="http://www.w3.org/2000/svg">${sceneSvgMetadata(json)}</svg>`;
const COMPLETED = Buffer.from((await complete(FLOW)).body).toString();
const [OTHER_SVG, OTHER_PNG] = [await editable(OTHER, "svg"), await editable(OTHER, "png")];
const spared = { status: 1, stderr: expect.stringContaining("replace it with --force") };

describe("someone's own drawing", () => {
  test.each([
    ["flow.excalidraw", "flow.png", OTHER_PNG],
    ["-r . --format svg", "flow.svg", OTHER_SVG],
    ["-r . --embed", "flow.png", OTHER_PNG],
    ["flow.excalidraw --pair", "flow.dark.svg", OTHER_SVG],
    ["flow.excalidraw --pair -o x.svg", "x.light.svg", OTHER_SVG],
    ["flow.excalidraw --frames", "flow.01-system.png", OTHER_PNG],
    ["- -o out/", "out/stdin.png", OTHER_PNG],
    ["diff /dev/null flow.excalidraw", "null_vs_flow.png", OTHER_PNG],
    ["diff - flow.excalidraw --format excalidraw", "stdin_vs_flow.excalidraw", OTHER],
    ["combine flow.excalidraw flow.excalidraw", "combined.png", OTHER_PNG],
    ["lint flow.excalidraw -o out/", "out/flow.lint.png", OTHER_PNG],
    ["complete gen/a.json", "a.excalidraw", OTHER],
  ])("%s spares it at %s, until --force", async (line, name, drawing) => {
    const space = workspace({ "flow.excalidraw": FLOW, "gen/a.json": FLOW, [name]: drawing });
    expect(await space.run(line, { input: FLOW })).toMatchObject(spared);
    expect(space.read(name).equals(Buffer.from(drawing))).toBe(true);
    expect((await space.run(`${line} --force`, { input: FLOW })).status).toBe(0);
    expect(space.read(name).equals(Buffer.from(drawing))).toBe(false);
  });

  test.each([
    ["saved by the editor", "a.excalidraw", COMPLETED.replace('"excaledge"', '"editor"').replace("Client", "Mine")],
    ["changed in a text editor", "a.excalidraw", `${COMPLETED.replace("Client", "Mine")}\n`],
    ["changed with its layout kept", "a.excalidraw", COMPLETED.replace("Client", "Mine")],
    ["changed by a script", "a.excalidraw", JSON.stringify(JSON.parse(COMPLETED.replace("Client", "Mine")))],
    ["in a merge conflict", "a.excalidraw", `<<<<<<< ours\n${COMPLETED}\n=======\n{}\n>>>>>>> theirs\n`],
    ["an SVG that the editor saved", "a.svg", savedByEditor(EDITED_FLOW)],
    ["an SVG whose scene is damaged", "a.svg", savedByEditor(FLOW.slice(0, 200))],
  ])("is also a version of the same one that is %s", async (_, name, content) => {
    const space = workspace({ "a.json": FLOW, [name]: content });
    expect(await space.run(name === "a.svg" ? "a.json --format svg" : "complete a.json")).toMatchObject(spared);
    expect(String(space.read(name))).toBe(content);
  });

  const box = (label, fields) => ({ type: "rectangle", width: 200, height: 80, label, ...fields });
  const titled = (...labels) => [box("Title", { id: "title" }), ...labels.map((id) => box(id, { id }))];
  test.each([
    ["no ids", [box("Payroll")], [box("Kitchen", { x: 30 })]],
    ["one id and text in common", titled("Pay", "Roll"), titled("Pot", "Pan")],
  ])("is our own output of another drawing with %s", async (_, first, second) => {
    const space = workspace({ "a/flow.json": JSON.stringify(first), "b/flow.json": JSON.stringify(second) });
    await space.run("complete a/flow.json");
    expect(await space.run("complete b/flow.json")).toMatchObject(spared);
  });

  test("--check and watch tell of it too", async () => {
    const space = workspace({ "flow.excalidraw": FLOW, "flow.png": OTHER_PNG });
    expect(await space.run("-r . --check")).toMatchObject(spared);
    expect(await space.run("watch flow.excalidraw -o . --no-open --port 0")).toMatchObject(spared);
    expect(space.read("flow.png")).toEqual(OTHER_PNG);
  });

  test("is replaced when it is typed after -o, or is a copy of the source", async () => {
    const space = workspace({ "flow.excalidraw": FLOW, "mine.svg": OTHER_SVG, "flow.svg": savedByEditor(FLOW) });
    await space.run("flow.excalidraw -o mine.svg");
    await space.run("flow.excalidraw --format svg");
    for (const name of ["mine.svg", "flow.svg"]) expect(String(space.read(name))).toContain("Client");
  });

  test("--force does not reach an input", async () => {
    const space = workspace({ "a.svg": OTHER_SVG });
    expect((await space.run("a.svg --format svg --force")).stderr).toContain("never overwritten");
  });
});

describe("our earlier output", () => {
  const withoutIds = (label) => JSON.stringify([{ type: "rectangle", width: 99, height: 50, label }]);
  const generated = (id, x) => JSON.stringify([{ type: "text", id, x, text: "Grüße" }]);

  test.each([
    ["-r . --embed", "-r . --embed", "a.png", FLOW, EDITED_FLOW],
    ["-r . --embed --pair", "-r . --pair", "a.dark.svg", FLOW, EDITED_FLOW],
    ["-r . --embed --frames", "-r . --embed --frames", "a.01-system.png", FLOW, EDITED_FLOW],
    ["-r . --embed", "-r . --embed", "a.png", withoutIds("One"), withoutIds("Two")],
    ["-r . --embed", "-r . --embed", "a.png", generated("random", 0), generated("another", 9)],
    ["complete a.excalidraw.json", "complete a.excalidraw.json", "a.excalidraw", withoutIds("One"), withoutIds("Two")],
    ...["diff /dev/null a.excalidraw.json --format excalidraw"].map((line) => [
      line,
      line,
      "null_vs_a.excalidraw",
      FLOW,
      EDITED_FLOW,
    ]),
  ])("of %s is replaced by %s after an edit", async (first, second, name, before, after) => {
    const space = workspace({ "a.excalidraw.json": before });
    await space.run(first);
    const old = space.read(name);
    writeFileSync(space.path("a.excalidraw.json"), after);
    expect((await space.run(second)).status).toBe(0);
    expect(space.read(name).equals(old)).toBe(false);
  });

  test("under watch, is replaced even when the drawing is begun anew", async () => {
    const space = workspace();
    const child = space.start("watch . -o . --format svg --embed --no-open --port 0".split(" "), { stdio: "ignore" });
    onTestFinished(() => child.kill());
    await vi.waitFor(() => expect(String(space.read("flow.svg"))).toContain("Client"), 30_000);
    writeFileSync(space.path("flow.excalidraw"), OTHER);
    await vi.waitFor(() => expect(String(space.read("flow.svg"))).toContain("The only copy"), 30_000);
  });
});

describe("a derived name that is a symbolic link", () => {
  const FILES = { "tree/sub/a.excalidraw": FLOW, "tree/run.sh": "kept", "tree/shared.png": "old", "out.png": "kept" };

  test.each([
    ["-r tree", "../../out.png"],
    ["-r tree", "../../new.png"],
    ["-r tree", "../run.sh"],
    ["-r tree", "a.png"],
    ["tree/sub/a.excalidraw", "../../out.png"],
    ["tree/sub/a.excalidraw -o tree/sub", "/dev/null"],
  ])("is not followed by %s to %s, and --force replaces the link", async (line, target) => {
    const space = workspace(FILES);
    symlinkSync(target, space.path("tree/sub/a.png"));
    expect(await space.run(line)).toMatchObject(spared);
    expect((await space.run(`${line} --force`)).status).toBe(0);
    expect(lstatSync(space.path("tree/sub/a.png")).isFile()).toBe(true);
    expect(space.list()).toEqual([...Object.keys(FILES), "tree/sub/a.png"].sort());
    for (const name of ["out.png", "tree/run.sh"]) expect(String(space.read(name))).toBe("kept");
  });

  test("is followed to a picture within the tree", async () => {
    const space = workspace(FILES);
    symlinkSync("../shared.png", space.path("tree/sub/a.png"));
    await space.run("-r tree");
    expect(space.read("tree/shared.png")).toEqual(Buffer.from((await render(FLOW)).body));
  });

  test("a mirrored folder does not lead out either, but the one typed may", async () => {
    const space = workspace({ ...FILES, "site/index.html": "", "elsewhere/x": "" });
    symlinkSync("../elsewhere", space.path("site/sub"));
    expect((await space.run("-r tree -o site --force")).stderr).toContain("Its folder is a symbolic link out of");
    expect(space.list("elsewhere")).toEqual(["x"]);
    await space.run("-r tree -o site/sub");
    expect(space.list("elsewhere")).toEqual(["sub/a.png", "x"]);
  });
});

test("a pipe at a derived name is not waited for", async () => {
  const space = workspace();
  execFileSync("mkfifo", [space.path("flow.png")]);
  const child = space.start(["flow.excalidraw"], { stdio: "ignore" });
  onTestFinished(() => child.kill());
  await vi.waitFor(() => expect(child.exitCode).toBe(1), 30_000);
});
