import { existsSync, symlinkSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { ROOT } from "../../../scripts/build/entries.ts";
import { git, runAction, shallowClone } from "../../support/action.ts";
import { EDITED_FLOW, FLOW, workspace } from "./support.ts";

function checkout(files) {
  const space = workspace(Object.fromEntries(Object.entries(files).map(([name, text]) => [`origin/${name}`, text])));
  const clone = space.path("the clone");
  shallowClone(space.path("origin"), clone);
  expect(git(clone, "rev-parse", "--is-shallow-repository")).toBe("true\n");
  return { clone, act: (inputs) => runAction(ROOT, clone, inputs) };
}

test("the action checks, renders, and then finds nothing to do", () => {
  const { clone, act } = checkout({ "my docs/a, b.excalidraw": FLOW, "$(c) ü.excalidraw": FLOW });
  const files = "$(c) ü.svg\nmy docs/a, b.svg";
  const checked = act({ check: "true", format: "svg" });
  expect(checked).toMatchObject({ status: 1, outputs: { changed: "true", files } });
  expect(checked.log).toContain("::error file=my docs/a%2C b.svg::my docs/a, b.svg is missing.");
  expect(git(clone, "status", "--short")).toBe("");

  expect(act({ format: "svg" })).toMatchObject({ status: 0, outputs: { changed: "true", files } });
  expect(act({ check: "true", format: "svg" })).toMatchObject({ status: 0, outputs: { changed: "false", files: "" } });
  writeFileSync(`${clone}/my docs/a, b.excalidraw`, EDITED_FLOW);
  expect(act({ check: "true", format: "svg" }).outputs.files).toBe("my docs/a, b.svg");
});

test("the action does not follow a picture's link out of the checkout", () => {
  const { clone, act } = checkout({ "a.excalidraw": FLOW });
  symlinkSync("../outside.png", `${clone}/a.png`);
  for (const paths of [".", "a.excalidraw"]) {
    expect(act({ paths })).toMatchObject({ status: 1, log: expect.stringContaining("symbolic link") });
  }
  expect(existsSync(`${clone}/../outside.png`)).toBe(false);
});

test("the action takes folders, files and quoted options, and fails on a bad drawing", () => {
  const deck = FLOW.replace('"System"', '"Big picture"');
  const { clone, act } = checkout({
    "my docs/deep/a.excalidraw": deck,
    "-b c.excalidraw": deck,
    "bad.excalidraw": "{",
  });
  const paths = "my docs\n-b c.excalidraw\nbad.excalidraw\n";
  const { status, log } = act({ paths, output: "the pictures", options: '--frame "Big picture" -s 2' });
  expect([status, log]).toEqual([1, expect.stringContaining("::error::bad.excalidraw: ")]);
  expect(git(clone, "ls-files", "--others")).toBe("the pictures/-b c.png\nthe pictures/deep/a.png\n");
  expect(act({ check: "yes" })).toMatchObject({ status: 2, log: expect.stringContaining("true or false") });
});
