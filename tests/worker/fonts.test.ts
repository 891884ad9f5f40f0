import { env } from "cloudflare:workers";
import { expect, test } from "vitest";
import { loadFontShard } from "../../worker/storage/fonts.ts";
import { Task } from "../../worker/task.ts";
import { ownKeySpace, Service } from "./support/service.ts";

const fail = () => Promise.reject(new Error("out of order"));

async function load(bindings) {
  const { options } = new Service();
  const task = new Task(options);
  const shard = await loadFontShard(bindings, task, options.fontManifest.typefaces.Excalifont[0].file);
  await task.finish();
  return { shard, tolerated: Object.keys(task.notes.tolerated ?? {}) };
}

test.each(["STORE", "FONTS"])(
  "an empty %s fills itself from the static assets, and then serves without them",
  async (name) => {
    const namespaces = { STORE: { get: fail, put: fail }, [name]: ownKeySpace(env.STORE) };
    const fromAssets = await load({ ...namespaces, ASSETS: env.ASSETS });
    expect(fromAssets.shard.length).toBeGreaterThan(100);
    expect(await load({ ...namespaces, ASSETS: { fetch: fail } })).toEqual(fromAssets);
  },
);

test("a namespace that fails costs only a note in the log", async () => {
  const { shard } = await load({ ASSETS: env.ASSETS });
  const outcome = await load({ FONTS: { get: fail, put: fail }, ASSETS: env.ASSETS });
  expect(outcome).toEqual({ shard, tolerated: ["font read", "font write"] });
});
