import { env } from "cloudflare:workers";
import { expect, test } from "vitest";
import { loadFontShard } from "../../worker/fonts.ts";
import { Services } from "../../worker/services.ts";
import { ORIGIN, ownKeySpace, Service } from "./support/service.ts";

test("an empty namespace fills itself from the static assets, and then serves without them", async () => {
  const FONTS = ownKeySpace(env.FONTS);
  const { options } = new Service();
  const { file } = options.fontManifest.typefaces.Excalifont[0];
  const load = async (ASSETS) => {
    const services = new Services(options, { FONTS, ASSETS }, { baseUrl: ORIGIN });
    const shard = await loadFontShard(services, file);
    await services.finish();
    return shard;
  };
  const fromAssets = await load(env.ASSETS);
  expect(fromAssets.length).toBeGreaterThan(100);
  expect(await load({ fetch: () => Promise.reject(new Error("KV should have had it")) })).toEqual(fromAssets);
});
