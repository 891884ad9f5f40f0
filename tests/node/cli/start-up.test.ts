import { chmodSync, mkdirSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { CHUNKS, workspace } from "./support.ts";

const CACHE = `tmp/excaledge-code-${process.getuid()}`;

function cachingWorkspace() {
  const space = workspace();
  mkdirSync(space.path("tmp"));
  const convert = async () => {
    const { stdout, ...rest } = await space.run("flow.excalidraw -o - --format svg", {
      env: { TMPDIR: space.path("tmp") },
    });
    return { ...rest, svg: String(stdout) };
  };
  const caches = () => readdirSync(space.path(CACHE)).map((name) => `${CACHE}/${name}`);
  return { ...space, convert, caches, inodes: () => caches().map((name) => statSync(space.path(name)).ino) };
}

test("the code cache is kept while it fits, and replaced when it is damaged or another file's", async () => {
  const space = cachingWorkspace();
  const first = await space.convert();
  expect(first).toMatchObject({ status: 0, stderr: "" });
  const inodes = space.inodes();
  expect(await space.convert()).toEqual(first);
  expect(space.inodes()).toEqual(inodes);

  const [flipped, emptied, swapped] = space.caches();
  writeFileSync(space.path(swapped), space.read(flipped));
  writeFileSync(space.path(flipped), space.read(flipped).fill(0xff, 100, 900));
  writeFileSync(space.path(emptied), "");
  expect(await space.convert()).toEqual(first);
  expect(space.inodes().map((inode, at) => inode !== inodes[at])).toEqual(inodes.map((_, at) => at < 3));
});

test("a folder that others can write to is not used", async () => {
  const space = cachingWorkspace();
  mkdirSync(space.path(CACHE));
  chmodSync(space.path(CACHE), 0o777);
  expect((await space.convert()).status).toBe(0);
  expect(space.caches()).toEqual([]);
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
