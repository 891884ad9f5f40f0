import { globSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import manifest from "../../package.json" with { type: "json" };

const RENDERER = join(import.meta.dirname, "../../shared-render");

test("a library that is bundled into the renderer is pinned to one version", () => {
  const source = globSync(`${RENDERER}/**/*.ts`)
    .map((file) => readFileSync(file, "utf8"))
    .join("\n");
  const bundled = Object.entries(manifest.devDependencies).filter(([name]) =>
    new RegExp(`(?:from |import[ (])"${name}["/]`).test(source),
  );
  expect(bundled.map(([name]) => name)).toContain("bidi-js");
  expect(bundled.filter(([, range]) => !/^\d+\.\d+\.\d+$/.test(range))).toEqual([]);
});

test("the `prepare` script, which an install from git needs, is as `postpack` puts it back", () => {
  expect(manifest.scripts.postpack).toBe(`npm pkg set "scripts.prepare=${manifest.scripts.prepare}"`);
});
