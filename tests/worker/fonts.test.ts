import { env } from "cloudflare:workers";
import { expect, test } from "vitest";
import { loadFontShard } from "../../worker/fonts.ts";
import { Services } from "../../worker/services.ts";
import { ORIGIN, ownKeySpace, Service } from "./support/service.ts";

const fail = () => Promise.reject(new Error("out of order"));

async function load(bindings) {
  const { options } = new Service();
  const services = new Services(options, bindings, { baseUrl: ORIGIN });
  const shard = await loadFontShard(services, options.fontManifest.typefaces.Excalifont[0].file);
  await services.finish();
  return { shard, tolerated: Object.keys(services.notes.tolerated ?? {}) };
}

test("an empty namespace fills itself from the static assets, and then serves without them", async () => {
  const FONTS = ownKeySpace(env.FONTS);
  const fromAssets = await load({ FONTS, ASSETS: env.ASSETS });
  expect(fromAssets.shard.length).toBeGreaterThan(100);
  expect(await load({ FONTS, ASSETS: { fetch: fail } })).toEqual(fromAssets);
});

test("a namespace that fails costs only a note in the log", async () => {
  const { shard } = await load({ ASSETS: env.ASSETS });
  const outcome = await load({ FONTS: { get: fail, put: fail }, ASSETS: env.ASSETS });
  expect(outcome).toEqual({ shard, tolerated: ["font read", "font write"] });
});
