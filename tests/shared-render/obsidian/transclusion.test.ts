import { expect, test } from "vitest";
import { rectangle, text } from "../../support/elements.ts";
import { obsidian } from "../../support/vault.ts";
import { look, open } from "./support.ts";

const FILES = {
  "Trip.md": "---\nkey: front\n---\n# Days\nLeave at **noon** %%or not%% ^start\n\n## Kit\n- [[Tent|tent]]\n- map",
  "Long.md": "word ".repeat(3000),
  "keys.json": "{}",
};
const quoting = (rawText, fields = {}) => text("stale", { id: "quoting1", rawText, width: 50, height: 25, ...fields });
const textOf = async (input) => (await open(input, FILES)).elements[0].text;

test.each([
  ["![[Trip#^start]]", "Leave at noon"],
  ["See [[Trip|this]]: ![[trip.md#^start|alias]]!", "See this: Leave at noon!"],
  ["![[Trip#Kit]]", "Kit\n• tent\n• map"],
  ["![[Trip#^start]]{8}", "Leave at\nnoon"],
  ["![[Long]]", "word ".repeat(40)],
])("%s shows what the note says now", async (raw, shown) => {
  expect(await textOf(obsidian([quoting(raw)]))).toBe(shown);
});

test("a link that was edited in the Markdown is followed, with no warning", async () => {
  const input = obsidian([quoting("![[Old]]")]).replace(
    "## Emb",
    "## Text Elements\n![[Trip#^start]] ^quoting1\n\n## Emb",
  );
  expect(await look(input, FILES)).toMatchObject({ words: "Leave at noon", warnings: [] });
});

test("a label is wrapped in its box again", async () => {
  const box = rectangle({ id: "box", boundElements: [{ id: "quoting1", type: "text" }] });
  const { svg } = await look(obsidian([box, quoting("![[Trip#^start]]", { containerId: "box" })]), FILES);
  expect(svg.match(/(?<=>)[^<>]+(?=<\/t(?:ext|span))/g)).toEqual(["Leave at", "noon"]);
});

test("a text that is current keeps its stored size", async () => {
  const { elements } = await open(obsidian([quoting("![[Trip#^start]]", { text: "Leave at noon" })]), FILES);
  expect(elements[0]).toMatchObject({ width: 50, height: 25 });
});

test.each([
  ["![[Gone]]", "not found"],
  ["![[Trip#^gone]] and ![[Trip#Kit]]", "no heading or block"],
  ["![[keys.json]]", "not found"],
  ["![[Long]]".repeat(1001), "200000 characters"],
])("the stored text stays if a note cannot be had, with one warning: %#", async (raw, cause) => {
  const input = obsidian([quoting(raw), quoting(raw, { id: "again", y: 50 })]);
  expect(await look(input, FILES)).toMatchObject({ words: "stale stale", warnings: [expect.stringContaining(cause)] });
});
