import { Buffer } from "node:buffer";
import font from "@fontsource/noto-sans/files/noto-sans-latin-700-normal.woff2?inline";
import { expect, test } from "vitest";
import { obsidian, SETTINGS, showing } from "../support/obsidian.ts";
import { box, noisyPng, wordsIn, wordsOf } from "./support/scenes.ts";
import { SECRETS, Service, warningsOf } from "./support/service.ts";

const MAIN = "vault/notes/main.excalidraw.md";
const PATH = `/gh/acme/app/${MAIN}`;
const saying = (text, fontFamily = 5, others = []) => obsidian([{ type: "text", text, fontFamily }, ...others]);
const textOf = async (response) => Buffer.from(await response.arrayBuffer()).toString("latin1");

function serviceWith(files, variables = {}) {
  const service = new Service(variables);
  service.forge.push(files);
  return service;
}

test.each(["svg", "png", "pdf"])("drawings, notes, formulas and the vault's font come out in %s", async (format) => {
  const service = serviceWith({
    [MAIN]: obsidian([showing("[[inner.excalidraw]]"), showing("$$\\frac{\\pi}{4}$$", { x: 200 })]),
    "vault/art/Inner.excalidraw.md": saying("inner", 4, [showing("[[List]]", { y: 50 })]),
    "vault/List.md": "- apples",
    [`vault/${SETTINGS}`]: JSON.stringify({ experimantalFourthFont: "Hand.woff2" }),
    "vault/fonts/Hand.woff2": Buffer.from(font.split(",")[1], "base64"),
  });
  const response = await service.get(`${PATH}.${format}`);
  expect([response.status, warningsOf(response)]).toEqual([200, []]);
  expect(service.fetches.length).toBeLessThan(20);
  const body = await textOf(response);
  if (format !== "png") expect(body).toContain("NotoSans-Bold");
  if (format === "svg") expect(wordsIn(body)).toMatch(/^inner .+ apples$/);
});

test("the plugin's other settings are no part of what is kept", async () => {
  const settings = (token) => ({
    [SETTINGS]: JSON.stringify({ openAIAPIToken: token, experimantalFourthFont: "a.ttf" }),
  });
  const tagOf = async (token) =>
    (await serviceWith({ [MAIN]: saying("local", 4), ...settings(token) }).get(`${PATH}.svg`)).headers.get("ETag");
  expect(await tagOf("one")).toBe(await tagOf("another"));
});

test("a posted drawing has its formulas", async () => {
  const response = await new Service().request("/render.svg", { method: "POST", body: obsidian([showing("$$x+y$$")]) });
  expect([warningsOf(response), (await textOf(response)).match(/<path/g).length]).toEqual([[], 3]);
});

test("images that add up cost a warning", async () => {
  const files = { [MAIN]: obsidian([showing("[[a.png]]"), showing("[[b.png]]")]) };
  const service = serviceWith(
    { ...files, "vault/notes/a.png": noisyPng(50), "vault/notes/b.png": noisyPng(50, 2) },
    { LIMIT_INPUT_BYTES: "10000" },
  );
  const response = await service.get(`${PATH}.svg`);
  expect([response.status, warningsOf(response)[0]]).toEqual([200, expect.stringContaining('"b.png" was left out')]);
  expect((await textOf(response)).match(/<image/g)).toHaveLength(1);
});

test("an option that equals its default wins over front matter, in the cache and in a push's renders", async () => {
  const padded = (padding, word) => ({
    [MAIN]: obsidian([box("box"), showing("[[Inner]]")], { settings: { "export-padding": padding } }),
    "vault/notes/Inner.md": saying(word),
  });
  const service = new Service(SECRETS);
  await service.deliver(service.forge.push(padded(50, "first")));
  const widthOf = async (query) => /width="(\d+)"/.exec(await textOf(await service.get(`${PATH}.svg${query}`)))[1];
  expect([await widthOf(""), await widthOf("?padding=10")]).toEqual(["300", "220"]);

  const { files } = await service.deliver(service.forge.push({ "vault/notes/Inner.md": saying("second") }));
  expect(files.find(({ path }) => path === MAIN).urls).toContainEqual(expect.stringMatching(/\.svg\?padding=10$/));
  service.moveToAnotherDataCentre();
  const response = await service.get(`${PATH}.svg?padding=10`);
  expect([response.headers.get("X-Cache"), await wordsOf(response)]).toEqual(["HIT", "second"]);
});

test("a change to a quoted note or to the preamble shows", async () => {
  const quoting = { type: "text", text: "stale", rawText: "![[Plan#^day]]" };
  const service = new Service(SECRETS);
  const shownAfter = async (files) => {
    service.wait(60);
    await service.deliver(service.forge.push(files));
    const response = await service.get(`${PATH}.svg`);
    const body = await textOf(response);
    return [wordsIn(body), body.match(/<path/g).length, warningsOf(response)];
  };
  const files = {
    [MAIN]: obsidian([quoting, showing("$$\\own$$", { y: 50 })]),
    "vault/Plan.md": "Tuesday ^day",
    "vault/preamble.sty": "\\def\\own{a}",
  };
  expect(await shownAfter(files)).toEqual(["Tuesday", 1, []]);
  expect(await shownAfter({ "vault/Plan.md": "Sunday ^day" })).toEqual(["Sunday", 1, []]);
  expect(await shownAfter({ "vault/preamble.sty": "\\def\\own{ab}" })).toEqual(["Sunday", 2, []]);
});
