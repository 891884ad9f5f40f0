import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parse } from "yaml";
import manifest from "../../../package.json" with { type: "json" };
import { COMMAND, EDITED_FLOW, FLOW, workspace } from "../../node/cli/support.ts";
import { MONO_FONT } from "../../support/fonts.ts";
import released from "./fixtures/interface.json" with { type: "json" };
import { flagsOf, toolArgumentsOf } from "./interface.ts";
import { buildSite } from "./plugins-program.ts";
import { run } from "./program.ts";

const inRoot = (path) => new URL(`../../../${path}`, import.meta.url);
const atLeast = (names) => expect.arrayContaining(names);

test("the released program gives the same answers", async () => {
  expect(await run(MONO_FONT)).toMatchObject({
    findings: [["low-contrast", ["d"]]],
    edges: [{ id: "c", from: "a", to: "b", label: "charges", direction: "forward", inferred: false }],
    labels: ["Cart", "Payments"],
    counts: { rectangle: 2, arrow: 1, text: 4 },
    images: [],
    themes: ["light"],
    warnings: [],
  });
});

test("the released site builds", async () => {
  const space = workspace({ "flow.excalidraw": FLOW, "main.js": 'import url from "./flow.excalidraw"; alert(url);' });
  expect(await buildSite(space.path("."))).toEqual([
    expect.stringMatching(/^(?=.*\.night).*"url":"\/pictures\/[^"]+\.svg"/s),
    expect.stringMatching(/^(?=.*\.night).*<img src="\/pictures\/[^"]+\.svg" alt="Flow"/s),
    expect.stringMatching(/\/assets\/.+\.svg/),
  ]);
});

test("every entry point is still there, with its exports", async () => {
  expect(Object.keys(manifest.bin)).toEqual(atLeast(released.bin));
  expect(Object.keys(manifest.exports)).toEqual(atLeast(Object.keys(released.exports)));
  // The others hold only types, or need Wrangler. The typed programs cover those.
  for (const [entry, names] of Object.entries(released.exports).filter(([, each]) => each.length > 0))
    expect(Object.keys(await import(inRoot(manifest.exports[entry].default).href))).toEqual(atLeast(names));
});

test.each(Object.entries(released.flags))("the command %j has all its flags", (name, flags) => {
  expect(flagsOf(COMMAND, name)).toEqual(atLeast(flags));
});

test("the MCP tools have all their arguments", async () => {
  expect(await toolArgumentsOf(COMMAND, workspace().path("."))).toEqual(atLeast(released.tools));
});

test("the action and the hooks have all their names", () => {
  const [action, hooks] = ["action.yml", ".pre-commit-hooks.yaml"].map((name) =>
    parse(readFileSync(inRoot(name), "utf8")),
  );
  expect([Object.keys(action.inputs), Object.keys(action.outputs), hooks.map(({ id }) => id)]).toEqual(
    [released.action.inputs, released.action.outputs, released.hooks].map(atLeast),
  );
});

test.each([
  ["a.excalidraw --format pdf --paper a4 --theme saved --font 4=own.ttf", ["a.pdf"]],
  ["a.excalidraw --format svg --pair", ["a.dark.svg", "a.light.svg"]],
  ["diff a.excalidraw b.excalidraw -o change.gif --delay 500", ["change.gif"]],
  ["combine a.excalidraw b.excalidraw -l vertical --gap 20 --labels -o both.svg", ["both.svg"]],
  ["complete a.excalidraw -o whole.excalidraw", ["whole.excalidraw"]],
  ["lint a.excalidraw --json --ignore small-text", []],
  ["describe a.excalidraw --short", []],
  ["info a.excalidraw --json", []],
])("excaledge %s writes %j", async (line, outputs) => {
  const files = { "a.excalidraw": FLOW, "b.excalidraw": EDITED_FLOW, "own.ttf": MONO_FONT };
  const space = workspace(files);
  expect((await space.run(line)).status).toBe(0);
  expect(space.list()).toEqual([...Object.keys(files), ...outputs].sort());
});
