import { once } from "node:events";
import { existsSync, mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { get } from "node:http";
import { expect, onTestFinished, test } from "vitest";
import { diff, render } from "../../../node/library.ts";
import { EDITED_FLOW, FLOW, middlePixel, noteLinking, solidPng, workspace } from "./support.ts";

const eventually = (read) => expect.poll(read, { timeout: 30_000, interval: 40 });

async function watching(space, line) {
  const child = space.start(["watch", ...line.split(" "), "--no-open", "-p", "0"]);
  const closed = once(child, "close");
  onTestFinished(async () => {
    child.kill();
    await closed;
  });
  const url = /http:\S+/.exec(String(await once(child.stdout, "data")))[0];
  let events = "";
  const [stream] = await once(get(`${url}events`), "response");
  stream
    .on("error", () => {})
    .setEncoding("utf8")
    .on("data", (text) => {
      events += text;
    });
  return {
    url,
    child,
    events: () => events,
    views: () => JSON.parse([...events.matchAll(/^data: (\{.*)\n/gm)].at(-1)?.[1] ?? "{}").views,
    image: async (query = "") => Buffer.from(await (await fetch(`${url}image${query}`)).arrayBuffer()),
  };
}

test("follows renames, bursts, half-written and missing files, and ends on Ctrl-C", async () => {
  const space = workspace();
  const path = space.path("flow.excalidraw");
  const preview = await watching(space, "flow.excalidraw -o flow.svg");
  expect(String(space.read("flow.svg"))).toContain("Server");

  for (const word of ["Once", "Twice"]) {
    writeFileSync(`${path}.new`, FLOW.replace("Server", word));
    renameSync(`${path}.new`, path);
    await eventually(() => String(space.read("flow.svg"))).toContain(word);
  }
  await eventually(preview.events).toContain("data: reload\n\n");

  writeFileSync(path, FLOW.slice(0, 200));
  await eventually(() => preview.views()[0].error).toContain("JSON");
  rmSync(path);
  await eventually(() => preview.views()[0].error).toContain("No such file");
  expect(String(await preview.image())).toContain("Twice");
  expect(String(space.read("flow.svg"))).toContain("Twice");

  for (let save = 10; save <= 30; save++) writeFileSync(path, FLOW.replace("Server", `Save${save}`));
  await eventually(() => preview.views()[0].error).toBeUndefined();
  await eventually(() => String(space.read("flow.svg"))).toContain("Save30");

  preview.child.kill("SIGINT");
  expect(await once(preview.child, "exit")).toEqual([0, null]);
});

test("follows a linked image, writes nothing without -o, and answers only to its own names", async () => {
  const space = workspace({ "a.md": noteLinking("[[dot.png]]"), "dot.png": solidPng([255, 0, 0]) });
  const preview = await watching(space, "a.md");
  expect(middlePixel(await preview.image())).toEqual([255, 0, 0]);
  writeFileSync(space.path("dot.png"), solidPng([0, 0, 255]));
  await eventually(async () => middlePixel(await preview.image())).toEqual([0, 0, 255]);
  expect(space.list()).toEqual(["a.md", "dot.png"]);

  expect(preview.url).toMatch(/^http:..127.0.0.1:/);
  const [foreign] = await once(get(`${preview.url}image`, { headers: { host: "example.com" } }), "response");
  expect(foreign.resume().statusCode).toBe(403);
  const second = await space.run(`watch a.md --no-open -p ${new URL(preview.url).port}`);
  expect(second).toMatchObject({ status: 1, stderr: expect.stringContaining("already in use") });
});

test("two files show their diff", async () => {
  const space = workspace({ old: FLOW, new: FLOW });
  const preview = await watching(space, "old new --no-tags -o d.pdf");
  writeFileSync(space.path("new"), EDITED_FLOW);
  const expected = async (format) => Buffer.from((await diff(FLOW, EDITED_FLOW, { tags: false, format })).body);
  await eventually(() => space.read("d.pdf")).toEqual(await expected("pdf"));
  expect(await preview.image()).toEqual(await expected("png"));
  expect(preview.views()[0].name).toBe("old vs new");
});

test("a folder's drawings come and go, and no output replaces a linked image", async () => {
  const red = solidPng([255, 0, 0]);
  const space = workspace({
    "a.excalidraw": FLOW,
    "a.png": red,
    "b.excalidraw": FLOW,
    "b.excalidraw.png": red,
    "note.md": "# Hello",
    "z.md": noteLinking("[[a.png]]"),
  });
  const preview = await watching(space, ". -o .");
  await eventually(() => existsSync(space.path("z.png"))).toBe(true);
  await eventually(() => preview.views()[0].error).toContain("It is an input");
  expect(space.read("a.png")).toEqual(red);

  mkdirSync(space.path("new"));
  writeFileSync(space.path("new/c.excalidraw"), EDITED_FLOW);
  rmSync(space.path("a.excalidraw"));
  await eventually(() => preview.views().map(({ name }) => name)).toEqual(["b.excalidraw", "new/c.excalidraw", "z.md"]);
  await eventually(() => existsSync(space.path("new/c.png"))).toBe(true);
  expect(await preview.image("?name=new/c.excalidraw")).toEqual(Buffer.from((await render(EDITED_FLOW)).body));
});

test.each([
  ["watch a b c", 2, "two to compare"],
  ["watch -", 2, "standard input"],
  ["watch gone", 1, "No such file"],
  ["watch flow.excalidraw -f Nope", 1, "no frame"],
  ["watch flow.excalidraw -p 70000", 2, "0 to 65535"],
  ["watch flow.excalidraw --pair", 2, "needs -o"],
])("%s is refused", async (line, status, message) => {
  expect(await workspace().run(line)).toMatchObject({ status, stderr: expect.stringContaining(message) });
});
