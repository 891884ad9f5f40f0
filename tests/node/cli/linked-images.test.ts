import { symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { middlePixel, noteLinking, solidPng, workspace } from "./support.ts";

const RED = [255, 0, 0];
const BLUE = [0, 0, 255];
const NOTE = "vault/notes/plan.excalidraw.md";

function vault(link, images, marker = ".obsidian") {
  const files = Object.entries(images).map(([path, color]) => [path, solidPng(color)]);
  return workspace({ [NOTE]: noteLinking(link), [`vault/${marker}/config`]: "", ...Object.fromEntries(files) });
}

test.each([
  ["beside the drawing first", "[[a.png]]", { "vault/notes/a.png": RED, "vault/a.png": BLUE }],
  ["by its path from the root", "[[files/a.png|100]]", { "vault/files/a.png": RED, "vault/a.png": BLUE }],
  ["by a relative path", "[[../files/a.png]]", { "vault/files/a.png": RED }],
  ["by name, anywhere, in any case", "[[My Shot.png]]", { "vault/x/my shot.PNG": RED, "vault/a/b/My Shot.png": BLUE }],
])("finds an image %s", async (_, link, images) => {
  const { stdout, stderr } = await vault(link, images).run(`${NOTE} -o -`);
  expect([middlePixel(stdout), stderr]).toEqual([RED, ""]);
});

test("a repository serves as the vault", async () => {
  const { stdout } = await vault("[[a.png]]", { "vault/files/a.png": RED }, ".git").run(`${NOTE} -o -`);
  expect(middlePixel(stdout)).toEqual(RED);
});

test.each([
  ["[[gone.png]]", "It was not found."],
  ["[[../../secret.png]]", "It lies outside"],
  ["[[link.png]]", "It lies outside"],
  ["[[../.obsidian/config]]", "It is no PNG"],
  ["https://images.invalid/a.png", "nothing is fetched"],
])("%s stays a placeholder, with a warning", async (link, cause) => {
  const space = vault(link, { "secret.png": RED });
  symlinkSync("../secret.png", space.path("vault/link.png"));
  const { status, stdout, stderr } = await space.run(`${NOTE} -o -`);
  expect([status, stderr]).toEqual([0, expect.stringContaining(cause)]);
  expect(middlePixel(stdout)).not.toEqual(RED);
});

test("the default output does not replace a linked image of the same name", async () => {
  const space = vault("[[plan.png]]", { "vault/notes/plan.png": RED });
  expect((await space.run(NOTE)).status).toBe(1);
  expect(space.read("vault/notes/plan.png")).toEqual(solidPng(RED));
});

test("a piped side of a diff finds its images where the other side lies", async () => {
  const space = vault("[[a.png]]", { "vault/files/a.png": RED });
  const { stderr } = await space.run(`diff - ${NOTE} -o d.svg`, { input: space.read(NOTE) });
  expect(stderr).toBe("Wrote d.svg (0 added, 0 removed, 0 modified, 1 unchanged)\n");
});
