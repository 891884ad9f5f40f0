import type { Bindings } from "../bindings.ts";
import type { Task } from "../task.ts";

/** Reads a shard from KV. A new namespace is empty, so a miss is filled from the static assets. */
export async function loadFontShard(
  { FONTS, ASSETS }: Pick<Bindings, "FONTS" | "ASSETS">,
  task: Task,
  file: string,
): Promise<Uint8Array> {
  const stored = FONTS && (await task.tolerate("font read", () => FONTS.get(file, "arrayBuffer")));
  if (stored) return new Uint8Array(stored);

  // The assets binding ignores the host.
  const response = await ASSETS.fetch(`https://assets.invalid/fonts/${file}`);
  if (!response.ok) throw new Error(`The static assets lack fonts/${file} (status ${response.status}).`);
  const shard = new Uint8Array(await response.arrayBuffer());
  if (FONTS) task.defer(task.tolerate("font write", () => FONTS.put(file, shard)));
  return shard;
}
