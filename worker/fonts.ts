import type { Services } from "./services.ts";

/** Reads a shard from KV. A new namespace is empty, so a miss is filled from the static assets. */
export async function loadFontShard(services: Services, file: string): Promise<Uint8Array> {
  const { FONTS, ASSETS } = services.env;
  const stored = FONTS && (await services.tolerate("font read", () => FONTS.get(file, "arrayBuffer")));
  if (stored) return new Uint8Array(stored);

  // The assets binding ignores the host.
  const response = await ASSETS.fetch(`https://assets.invalid/fonts/${file}`);
  if (!response.ok) throw new Error(`The static assets lack fonts/${file} (status ${response.status}).`);
  const shard = new Uint8Array(await response.arrayBuffer());
  if (FONTS) services.defer(services.tolerate("font write", () => FONTS.put(file, shard)));
  return shard;
}
