import { chmodSync, mkdirSync, statSync } from "node:fs";
import { expect, inject, test } from "vitest";
import { workspace } from "./support.ts";

const CHUNKS = inject("chunks");

/** The files that a run leaves in the user's cache and in the temporary folder. */
async function cachedBy(space, env = {}) {
  mkdirSync(space.path("tmp"));
  const { status, stderr } = await space.run("flow.excalidraw -o - --format svg", {
    env: { HOME: space.path("home"), TMPDIR: space.path("tmp"), ...env },
  });
  expect([status, stderr]).toEqual([0, ""]);
  return space.list().filter((name) => name !== "flow.excalidraw");
}

test("compiled code is kept in a folder of the user's own, and not in the temporary one", async () => {
  const space = workspace();
  const files = await cachedBy(space);
  expect(files).not.toEqual([]);
  expect(files.filter((name) => !name.startsWith("home/.cache/excaledge/"))).toEqual([]);
  expect(statSync(space.path("home/.cache/excaledge")).mode & 0o777).toBe(0o700);
});

test.each([
  ["home/.cache/excaledge", 0o777],
  ["home/.cache/excaledge", 0o1777],
  ["home", 0o777],
])("no code is kept when others can write to %s", async (folder, mode) => {
  const space = workspace();
  mkdirSync(space.path(folder), { recursive: true });
  chmodSync(space.path(folder), mode);
  expect(await cachedBy(space)).toEqual([]);
});

test("NODE_DISABLE_COMPILE_CACHE is obeyed", async () => {
  expect(await cachedBy(workspace(), { NODE_DISABLE_COMPILE_CACHE: "1" })).toEqual([]);
});

test.each(["run.cjs", "library.cjs"])("%s starts without what few runs need", (entry) => {
  const loaded = new Set(CHUNKS.filter(({ fileName }) => fileName === entry));
  for (const { imports } of loaded) for (const chunk of CHUNKS) if (imports.includes(chunk.fileName)) loaded.add(chunk);
  const modules = [...loaded].flatMap(({ moduleIds }) => moduleIds);
  expect(modules.filter((id) => /shared-render.errors/.test(id))).toHaveLength(1);
  expect(
    modules.filter((id) => /mathjax|modelcontextprotocol|modern-gif|hono|\?raw|node.server|cli.watch/.test(id)),
  ).toEqual([]);
});
