import { inflateSync } from "node:zlib";
import { loadFontShard } from "../fonts.ts";
import type { Services } from "../services.ts";

/** Excalifont's Latin letters, from the shard that the renderer has anyway. */
export async function headingFont(services: Services): Promise<Uint8Array> {
  const [latin] = services.options.fontManifest.typefaces.Excalifont;
  return inflateSync(await loadFontShard(services, latin.file));
}
